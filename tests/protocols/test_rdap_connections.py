"""RDAP's connections: keep-alive, pipelining, limits on rates, failures of the server, signals."""

import time

import harness
from harness import rdap, rdap_case
from harness.rdap_case import KIWI
from harness.resident import wait_until

HELP = rdap.message("/help")


class ConnectionCase(rdap_case.Case):
    def statuses(self, connection, count):
        return [rdap.Answer(connection).status for _ in range(count)]

    def retry_after(self, answer):
        """A script on another site can read the header only if it is exposed."""
        self.assertEqual(answer.headers["access-control-expose-headers"], "Retry-After")
        self.assertRegex(answer.headers["retry-after"], r"\A[1-9]\d*\Z")
        return int(answer.headers["retry-after"])

    def assert_unavailable(self, answer):
        self.assert_error(answer, 503)
        self.retry_after(answer)
        self.assertNotIn(self.registry.folder.name, answer.text)


class Connections(ConnectionCase):
    def test_each_request_of_a_connection_sees_the_registry_as_it_is_then(self):
        self.start()
        connection = self.open()
        self.assertEqual(rdap.ask(connection, KIWI).status, 404)
        self.register("kiwi.example")
        self.registry.advance_clock(seconds=30)
        answer = rdap.ask(connection, KIWI)
        self.assertEqual((rdap_case.events(answer.json)["last update of RDAP database"],
                          answer.headers["date"]),
                         ("2030-01-15T12:00:30Z", "Tue, 15 Jan 2030 12:00:30 GMT"))
        self.admin("domain", "delete", "kiwi.example", "--reason", "a court's order")
        self.assertEqual(rdap.ask(connection, KIWI).status, 404)

    def test_pipelined_requests_are_answered_in_order_however_they_are_cut(self):
        self.start_with_kiwi()
        requests = [(KIWI, "GET", None), ("/domain/%", "GET", None), (KIWI, "HEAD", None),
                    (KIWI, "GET", rdap.BROWSER), ("/entity/alpha", "GET", None),
                    (KIWI, "OPTIONS", None), ("/domain/free.example", "GET", None)]
        alone = [repr(self.get(target, method, accept=accept))
                 for target, method, accept in requests]
        data = b"\r\n".join(rdap.message(target, method, accept=accept)
                            for target, method, accept in requests) * 3
        for size in len(data), 7:
            connection = self.open()
            for start in range(0, len(data), size):
                connection.send(data[start:start + size])
            connection.send(b"", half_close=True)
            self.assertEqual([repr(rdap.Answer(connection, method))
                              for _, method, _ in requests * 3], alone * 3)
            self.assertEqual(connection.read(), b"")

    def test_a_connection_ends_when_the_client_or_the_setting_says_so(self):
        self.start(registrars=())
        old = b"GET /help HTTP/1.0\r\n"

        def assert_one_answer(request):
            connection = self.open(request + HELP)
            answer = rdap.Answer(connection)
            self.assertEqual((answer.status, answer.headers["connection"], connection.read()),
                             (200, "close", b""))
        assert_one_answer(rdap.message("/help", connection="close"))
        assert_one_answer(rdap.message("/help", connection="TE, Close"))
        assert_one_answer(old + b"\r\n")
        connection = self.open((old + b"Connection: Keep-Alive\r\n\r\n") * 2)
        for _ in range(2):
            self.assertEqual(rdap.Answer(connection).headers["connection"], "keep-alive")
        self.configure(keep_alive_timeout=0)
        assert_one_answer(HELP)

    def test_an_idle_connection_is_closed_without_a_word(self):
        self.start(registrars=(), keep_alive_timeout=1)
        # Some clients send an empty line after a request.
        for connection in [self.open(HELP), self.open(HELP + b"\r\n")]:
            self.assertEqual((rdap.Answer(connection).status, connection.read()), (200, b""))

    def test_past_the_rate_limit_retry_after_says_when_to_come_back(self):
        self.start(registrars=(), peer_rate_limit=60)
        connection = self.open()
        answers = [rdap.ask(connection, KIWI)]
        while answers[-1].status == 404:
            answers.append(rdap.ask(connection, KIWI))
        self.assertGreater(len(answers), 60)
        self.assert_error(answers[-1], 429, "60 a minute; try again in 1 s")
        self.assertEqual(self.retry_after(answers[-1]), 1)
        time.sleep(1)
        self.assertEqual(rdap.ask(connection, KIWI).status, 404)

    def test_every_kind_of_request_counts_towards_the_rate(self):
        self.start(registrars=(), peer_rate_limit=3)
        connection = self.open(HELP + rdap.message("/nothing") + rdap.message(KIWI) + HELP)
        self.assertEqual(self.statuses(connection, 4), [200, 400, 404, 429])
        for method, accept in ("HEAD", None), ("GET", rdap.BROWSER):
            answer = rdap.ask(connection, KIWI, method, accept=accept)
            self.assertEqual(answer.status, 429)
            self.assertLessEqual(self.retry_after(answer), 20)

    def test_a_broken_store_is_503_and_a_damaged_record_500(self):
        self.start()
        self.registry.srrp("CREATE DOMAIN", domain_name="kiwi.example", expect=200)
        self.registry.take_store_away()
        for target in KIWI, "/nameserver/ns.a.test", "/entity/alpha", "/nameservers?ip=192.0.2.1":
            self.assert_unavailable(self.get(target))
        self.registry.bring_store_back()
        self.found(KIWI)
        self.registry.overwrite_record("registrar alpha", "nonsense")
        for target in KIWI, "/entity/alpha":
            self.assert_error(self.get(target), 500)
        self.found("/entity/beta")


class OneShot(ConnectionCase):
    def test_a_process_answers_100_requests(self):
        self.start(registrars=())
        connection = self.open(rdap.message(KIWI) * 105)
        self.assertEqual(self.statuses(connection, 99), [404] * 99)
        self.assert_last(connection, 404)

    def test_a_process_closes_after_a_minute(self):
        self.start(registrars=())
        connection = self.open()
        for seconds, expected in (0, "keep-alive"), (59, "keep-alive"), (1, "close"):
            self.registry.advance_clock(seconds=seconds)
            self.assertEqual(rdap.ask(connection, KIWI).headers["connection"], expected)
        self.assertEqual(connection.read(), b"")

    def test_a_broken_configuration_is_503_and_only_the_log_has_the_cause(self):
        self.start(registrars=())
        config, good = self.registry.config, self.registry.config.read_text()
        self.addCleanup(config.write_text, good)
        config.write_text(good + "misspelt = 1\n")
        for target in KIWI, "/help", "/?q=kiwi":
            answer = self.get(target)
            self.assert_unavailable(answer)
            self.assertNotIn("misspelt", answer.text)
            self.assertEqual(rdap.page(self.registry, target).status, 503)
        self.assertIn("misspelt", self.registry.log()[-1])
        config.unlink()
        self.assert_unavailable(self.get(KIWI))
        self.assertEqual(rdap.page(self.registry, "/?q=kiwi").status, 503)


class Resident(ConnectionCase):
    registry_class = rdap_case.ResidentRegistry

    def test_a_connection_has_no_limit_on_its_requests(self):
        self.start(registrars=())
        self.assertEqual(self.statuses(self.open(rdap.message(KIWI) * 300), 300), [404] * 300)

    def test_the_rate_is_by_address_across_connections_and_shared_with_whois(self):
        self.start(peer_rate_limit=2, proxy_from="127.0.0.3")
        self.assertIn("No match", self.whois("kiwi.example"))
        self.assertEqual([self.get(KIWI).status for _ in range(2)], [404, 429])
        self.assertIn("peer-rate-limit", self.whois("kiwi.example"))
        self.assertEqual(self.get(KIWI, x_forwarded_for="192.0.2.9").status, 429)
        self.assertEqual(self.statuses(self.open(HELP * 3, source="127.0.0.2"), 3), [200, 200, 429])
        for client, statuses in (("TCP4 192.0.2.7 192.0.2.1", [200, 200, 429]),
                                 ("TCP6 2001:db8::7 2001:db8::1", [200, 200, 429]),
                                 ("TCP6 2001:db8::8 2001:db8::1", [429] * 3)):
            connection = self.open(f"PROXY {client} 1 443\r\n".encode() + HELP * 3,
                                   source="127.0.0.3")
            self.assertEqual(self.statuses(connection, 3), statuses)
        self.registry.srrp("STATUS ACCOUNT", expect=200)

    def test_past_connection_limit_is_503(self):
        self.start(registrars=(), connection_limit=2)
        held = [self.open(HELP) for _ in range(2)]
        self.assertEqual([rdap.Answer(each).status for each in held], [200, 200])
        self.assert_unavailable(self.assert_last(self.open(), 503, "too many connections"))
        held[0].close()
        wait_until(lambda: self.get("/help").status == 200, "the place to be free")
        self.assertEqual(rdap.ask(held[1], "/help").status, 200)

    def test_large_unfinished_requests_share_a_budget_apart_from_the_registrars(self):
        self.start()
        large, small = rdap.message("/help", padding="a" * 16000), self.open(HELP[:-2])
        crowd = [self.open(large[:-2]) for _ in range(300)]
        wait_until(lambda: "code=503" in "".join(self.registry.log()), "the budget to be spent")
        request = self.registry.message("STATUS ACCOUNT")[:-1] + b"\r\n" * 30000 + b"\0"
        self.assertEqual(harness.Reply(self.registry.request(request)).code, 200)
        for connection in small, *crowd:
            connection.send(b"\r\n")
        self.assertEqual(rdap.Answer(small).status, 200)
        answers = {answer.status: answer for answer in map(rdap.Answer, crowd)}
        self.assertEqual(set(answers), {200, 503})
        self.assert_unavailable(answers[503])
        # The connections that are idle now hold none of it.
        self.assertEqual(rdap.Answer(self.open(large)).status, 200)

    def test_sighup_keeps_connections_and_gives_them_the_new_settings(self):
        self.start(registrars=(), url="https://old.test/", terms_of_use="Old terms.")
        idle, begun = self.open(HELP), self.open(HELP + HELP[:20])
        for connection in idle, begun:
            self.assertIn("Old terms.", rdap.Answer(connection).text)
        self.configure(url="https://new.test/", terms_of_use="New terms.")
        idle.send(HELP)
        begun.send(HELP[20:])
        for connection in idle, begun:
            text = rdap.Answer(connection).text
            self.assertRegex(text, "new.test.*New terms")
            self.assertNotRegex(text, "old.test|Old terms")

    def test_sigterm_lets_a_request_finish_and_ends_the_rest(self):
        self.start(registrars=())
        idle, late = self.open(HELP), self.open(HELP + HELP[:-2])
        self.assertEqual([rdap.Answer(each).status for each in (idle, late)], [200, 200])
        self.registry.server.process.terminate()
        self.assertEqual(idle.read(), b"")
        late.send(b"\r\n")
        answer = rdap.Answer(late)
        self.assertEqual((answer.status, answer.headers["connection"], late.read()),
                         (200, "close", b""))
        self.assertEqual(self.registry.server.process.wait(harness.PATIENCE), 0)
