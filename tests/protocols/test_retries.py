"""request-id: a write that is sent again gets its first reply, and is not done again."""

import contextlib
import socket
import threading
from concurrent.futures import ThreadPoolExecutor

import harness
from harness.deployment import run

CREATE = "CREATE DOMAIN"
PASSWORD = "SET PASSWORD"


def records(registry, table):
    """The records of one table in a dump, each as a dictionary."""
    return [dict(line.split("=", 1) for line in paragraph.splitlines()[1:-1])
            for paragraph in registry.admin("dump").stdout.split("\n\n")
            if paragraph.startswith(f"[{table}]\n")]


class Case(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(zones={"example": {"price": "10.00"}},
                                           clock="2030-01-15 12:00:00", request_id_retention=2)
        self.srrp = self.registry.srrp
        for registrar in ("alpha", "beta"):
            self.registry.admin("registrar", "credit", registrar, "20.00")

    def create(self, name="a.example", request_id="first", **attributes):
        return self.srrp(CREATE, domain_name=name, request_id=request_id, **attributes)

    def balance(self):
        return self.srrp("STATUS ACCOUNT", expect=200)["balance"]

    def rotate(self, *options):
        printed = self.registry.admin("registrar", "reset-auth", "alpha", *options).stdout
        self.registry.secrets["alpha"] = printed.partition("registrar-auth=")[2].strip()


class Replay(Case):
    def test_every_write_is_done_once(self):
        self.registry.configure(redemption_period=30)
        name = {"domain_name": "a.example"}
        cluster = {"cluster_id": self.srrp("CREATE CLUSTER", ns1_name="ns.a.net")["cluster-id"]}
        spare = {"cluster_id": self.srrp("CREATE CLUSTER", ns1_name="ns.b.net")["cluster-id"]}
        writes = [(CREATE, {**name, "ns1_name": "ns.c.net"}),
                  ("CREATE CLUSTER", {"ns1_name": "ns.d.net"}),
                  ("SET EXPIRE", {**name, "expire_date": "2032-01-15"}),
                  ("SET CLUSTER", {**name, **cluster}),
                  ("SET NAMESERVERS", {**cluster, "ns1_name": "ns.e.net"}),
                  ("SET STATUS", {**name, "status": "inactive"}),
                  ("SET DNSSEC", {**name, "ds": f"1 13 2 {'0' * 64}"}),
                  ("DELETE CLUSTER", spare), ("DELETE DOMAIN", name), ("RESTORE DOMAIN", name),
                  (PASSWORD, {**name, "domain_auth": "key"}),
                  ("TRANSFER DOMAIN", {**name, "domain_auth": "key", "registrar": "beta"})]

        def send_all():
            return [self.srrp(command, request_id=number, expect=200, **attributes).raw
                    for number, (command, attributes) in enumerate(writes)]
        replies, dump = send_all(), self.registry.admin("dump").stdout
        self.assertEqual(send_all(), replies)
        self.assertEqual(self.registry.admin("dump").stdout, dump)

    def test_the_order_and_case_of_lines_do_not_matter(self):
        first = self.create(status="inactive")
        again = self.srrp("create domain", "STATUS=inactive", "Request-Id=first",
                          "domain-name=a.example")
        self.assertEqual((again.code, again.raw), (200, first.raw))

    def test_a_refusal_is_remembered(self):
        self.create("b.example", "other", expire_date="2032-01-15")
        refusal = self.create()
        self.registry.admin("registrar", "credit", "alpha", "10.00")
        self.assertEqual((refusal.code, self.create().raw), (410, refusal.raw))
        self.create(request_id="second", expect=200)

    def test_a_failure_is_not_remembered(self):
        self.registry.take_store_away()
        self.create(expect=300)
        self.registry.bring_store_back()
        self.create(expect=200)

    def test_the_id_with_another_request_is_404(self):
        first = self.create(domain_auth="one")
        others = [self.create("b.example", domain_auth="one"), self.create(domain_auth="two"),
                  self.create(), self.create(domain_auth="one", status="inactive"),
                  self.srrp(PASSWORD, domain_name="a.example", domain_auth="one",
                            request_id="first")]
        for reply in others:
            self.assertEqual(reply.code, 404)
            self.assertIn("request-id", reply["text"])
        self.assertEqual((self.create(domain_auth="one").raw, self.balance()), (first.raw, "10.00"))

    def test_each_registrar_has_its_own_ids(self):
        self.create(expect=200)
        self.create(registrar="beta", expect=400)
        self.create("b.example", "second", registrar="beta", expect=200)
        self.create("c.example", "second", expect=200)

    def test_a_replay_needs_the_credentials(self):
        self.create(expect=200)
        self.registry.admin("registrar", "suspend", "alpha")
        self.create(expect=411)
        self.registry.secrets["alpha"] = "wrong"
        self.create(expect=412)

    def test_a_wrong_secret_does_not_use_up_an_id(self):
        request = self.registry.message(CREATE, domain_name="b.example", request_id="first")
        self.assertEqual(self.registry.request(request.replace(b"auth=", b"auth=x"))[:3], b"412")
        self.create(expect=200)

    def test_bad_ids(self):
        for request_id in ("", "a b", "x" * 65, "é"):
            self.create(request_id=request_id, expect=404)
        self.srrp("STATUS DEFAULTS", request_id="read", expect=403)
        self.create(request_id="aZ9-_.:".ljust(64, "x"), expect=200)

    def test_racing_duplicates(self):
        request = self.registry.message(CREATE, domain_name="a.example", ns1_name="ns.a.net",
                                        request_id="race")
        with contextlib.ExitStack() as stack, ThreadPoolExecutor(12) as pool:
            connections = [stack.enter_context(self.registry.connect()) for _ in range(12)]
            list(pool.map(lambda connection: connection.send(request), connections))
            replies = {connection.read() for connection in connections}
        self.assertEqual([harness.Reply(reply).code for reply in replies], [200])
        self.assertEqual((self.balance(), len(records(self.registry, "cluster"))), ("10.00", 1))


class Keeping(Case):
    def test_an_id_is_kept_for_the_stated_time(self):
        first = self.create()
        self.registry.advance_clock(days=2, seconds=-1)
        self.registry.admin("maintain")
        self.assertEqual(self.create().raw, first.raw)
        self.registry.advance_clock(seconds=2)
        self.create("b.example", expect=200)

    def test_old_ids_go_with_no_cron_job(self):
        for round_number in range(3):
            for number in range(4):
                self.srrp("DELETE DOMAIN", domain_name="a.example", expect=401,
                          request_id=f"{round_number}.{number}")
            self.registry.advance_clock(days=3)
        self.assertEqual({receipt["request-id"] for receipt in records(self.registry, "receipt")},
                         {"2.0", "2.1", "2.2", "2.3"})

    def test_a_retry_may_have_the_new_secret(self):
        first = self.create(domain_auth="key")
        for options in (["--keep-old-auth"], []):
            self.rotate(*options)
            self.assertEqual(self.create(domain_auth="key").raw, first.raw)
            self.create("b.example", domain_auth="key", expect=404)
        self.assertEqual(self.balance(), "10.00")

    def test_ids_survive_dump_and_load(self):
        first = self.create(domain_auth="key")
        copy = self.make_registry(registrars=(), clock=self.registry.now)
        copy.admin("load", feed=self.registry.admin("dump").stdout)
        copy.secrets = self.registry.secrets
        self.assertEqual(copy.srrp(CREATE, domain_name="a.example", domain_auth="key",
                                   request_id="first").raw, first.raw)

    def test_no_secret_is_stored_or_logged(self):
        self.create(domain_auth="a-weak-key", expect=200)
        kept = b"".join(path.read_bytes() for path in self.registry.folder.rglob("*")
                        if path.is_file())
        kept += self.registry.admin("dump").stdout.encode()
        self.assertIn(b"request-id=first", kept)
        for secret in (b"a-weak-key", self.registry.secrets["alpha"].encode()):
            self.assertFalse(secret in kept, secret)

    def test_a_guess_at_domain_auth_cannot_be_tried_against_a_receipt(self):
        """What varies with domain-auth must vary with the registrar's secret too."""
        def receipt(domain_auth):
            self.registry.advance_clock(days=3)
            self.srrp(PASSWORD, domain_name="none.example", domain_auth=domain_auth,
                      request_id="first", expect=401)
            [found] = records(self.registry, "receipt")
            return {**found, "time": None}
        one, other = receipt("one"), receipt("other")
        self.assertEqual(receipt("one"), one)
        self.rotate()
        rotated = receipt("one")
        telling = [name for name in one if one[name] != other[name]]
        self.assertTrue(telling)
        for name in telling:
            self.assertNotEqual(one[name], rotated[name])


class LostReply(Case):
    def through_proxy(self, spoil, *arguments):
        """Runs srrp through a proxy that passes the first reply through `spoil`."""
        requests = []

        def serve():
            with contextlib.suppress(OSError):
                while True:
                    with harness.Connection(listener.accept()[0]) as client:
                        requests.append(client.read(b"\0"))
                        reply = self.registry.request(requests[-1])
                        client.send(spoil(reply) if len(requests) == 1 else reply)
        with socket.create_server(("127.0.0.1", 0)) as listener:
            proxy = threading.Thread(target=serve)
            proxy.start()
            try:
                return run(harness.BUILD / "srrp", "--plain", *arguments, environment={
                    "SRRP_SERVER": f"127.0.0.1:{listener.getsockname()[1]}",
                    "SRRP_REGISTRAR_ID": "alpha",
                    "SRRP_REGISTRAR_AUTH": self.registry.secrets["alpha"]}), requests
            finally:
                listener.shutdown(socket.SHUT_RDWR)
                proxy.join()

    def assert_retried(self, spoil):
        done, requests = self.through_proxy(spoil, "create", "domain", "domain-name=a.example")
        self.assertEqual((done.returncode, requests), (0, [requests[0]] * 2), done)
        self.assertIn("\nexpire-date=2031-01-15\n", done.stdout)
        self.assertEqual(self.balance(), "10.00")

    def test_no_reply(self):
        self.assert_retried(lambda reply: b"")

    def test_a_reply_cut_between_lines(self):
        self.assert_retried(lambda reply: reply.splitlines(True)[0])

    def test_300_for_a_change_that_was_made(self):
        self.assert_retried(lambda reply: b"300 Internal server error\r\n\0")
