"""The poll queue under several sessions, with very many messages, damaged, and from format 1."""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import harness
from compat.test_format1 import Format1Case
from harness import epp, postgresql
from harness.poll import REQUEST, PollCase, acknowledgement, drain, summary


class QueueCase(PollCase):
    def import_domains(self, names):
        (self.registry.folder / "old.zone").write_text(
            "$TTL 60\n@ SOA ns.host.test. root.host.test. 1 1 1 1 1\n@ NS ns.host.test.\n" +
            "".join(f"d{name} NS ns.host.test.\n" for name in names))
        self.registry.admin("import-zone", "old.zone", "--zone", "example", "--registrar", "alpha")


class Sessions(QueueCase):
    def test_each_message_is_acknowledged_once_while_more_arrive(self):
        def work(_):
            taken = []
            with epp.Client(self.registry, "alpha") as client:
                while (response := client.do(REQUEST)).code == 1301:
                    code = client.do(acknowledgement(response)).code
                    self.assertIn(code, (1000, 2303))
                    if code == 1000:
                        taken.append(response.text("domain:name"))
            self.assertEqual(response.code, 1300)
            return taken
        self.import_domains(range(40))
        with ThreadPoolExecutor() as pool:
            sessions = pool.map(work, range(3))
            self.import_domains(range(40, 60))
            names = sum(sessions, []) + work(None)
        self.assertCountEqual(names, [f"d{name}.example" for name in range(60)])


class SessionsOnPostgresql(Sessions):
    registry_class = postgresql.Registry


class Size(QueueCase):
    def test_new_messages_clear_away_old_ones_without_maintain(self):
        self.import_domains(range(15))
        self.registry.advance_clock(days=90)
        self.import_domains(range(20, 25))
        self.expect(alpha=[f"d{name}.example create after by operator" for name in range(20, 25)])

    @harness.long_run
    def test_a_poll_does_not_read_a_long_queue(self):
        """The queue is some times larger than the cache, so a scan would have to read the file."""
        def bytes_read(client):
            counters = Path(f"/proc/{client.connection.process.pid}/io").read_text()
            return int(re.search(r"rchar: (\d+)", counters)[1])
        self.registry = self.make_registry(cache_size=1)
        for start in range(0, 20000, 1000):
            self.import_domains(range(start, start + 1000))
        with epp.Client(self.registry, "alpha") as client:
            before = bytes_read(client)
            self.assertEqual(client.do(REQUEST, 1301).find("msgQ").get("count"), "20000")
            self.assertLess(bytes_read(client) - before, 256 * 1024)


class Damage(QueueCase):
    def test_a_lost_event_or_version_holds_nothing_up(self):
        def damage(dump):
            records = dump.split("\n\n")
            [lock] = [record for record in records if "operation=lock" in record]
            return dump.replace(lock + "\n\n", "").replace("before=registry-hold=", "before=term=")
        self.create("a.example")
        for command in ("lock", "hold", "unhold"):
            self.operator("domain", command, "a.example")
        self.use_stored(damage)
        self.registry.check_at_close = False
        first, second, third = map(summary, drain(self.registry, "alpha"))
        self.assertRegex(first, "^a.example: this message cannot be read; tell ")
        self.assertEqual(second, "a.example: HOLD DOMAIN by operator: sealed order")
        self.assertEqual(third, "a.example update after by operator")

    def damage_first_message(self):
        self.registry.overwrite_record("poll-message alpha 000000000001", "nonsense\n",
                                       "journal.db")

    def test_a_damaged_message_can_be_acknowledged(self):
        self.import_domains(range(2))
        self.damage_first_message()
        first, second = map(summary, drain(self.registry, "alpha"))
        self.assertRegex(first, "^this message cannot be read; tell ")
        self.assertEqual(second, "d1.example create after by operator")
        self.registry.admin("check")

    def test_a_damaged_message_expires_with_the_next(self):
        self.import_domains(range(2))
        self.damage_first_message()
        self.maintain("2030-06-01")
        self.expect()
        self.registry.admin("check")

    def test_a_dump_keeps_what_has_been_acknowledged_and_check_verifies_the_queue(self):
        self.import_domains(range(3))
        with epp.Client(self.registry, "alpha") as client:
            client.do(acknowledgement(client.do(REQUEST)), 1000)
        with self.registry.edited_copy(lambda dump: dump.replace("count=2", "count=3").replace(
                "last-message=3", "last-message=2")) as copy:
            copy.check_at_close = False
            faults = copy.admin("check", status=1)
        self.assertRegex(faults.stdout + faults.stderr,
                         "(?s)its count is 3, but it has 2 messages.*past the queue's last-message")
        self.use_stored(lambda dump: dump)
        self.expect(alpha=[f"d{name}.example create after by operator" for name in (1, 2)])


class Format1(Format1Case):
    def test_its_messages_are_queued_as_text_but_for_the_own_steps_of_transfers(self):
        self.use_old_store()
        self.registry.admin("upgrade")
        own = 0
        for registrar in ("alpha", "beta"):
            listed = [re.sub(r"\S+ \S+ (\S+)", r"\1:", message.replace(r"\u00eb", "ë"), count=1)
                      for message in
                      self.registry.srrp("LIST MESSAGES", registrar=registrar).all("message")]
            news = [text for text in listed if not text.endswith(f"by registrar {registrar}")]
            own += len(listed) - len(news)
            self.assertTrue(news)
            self.assertEqual(list(map(summary, drain(self.registry, registrar))), news)
        self.assertGreater(own, 0)
