"""A one-shot request pays nothing for prices and tables that are not used, and little for a large
table that is."""

import re

import harness
from harness import labels, postgresql


class RecordingRelay(postgresql.Relay):
    sent = b""

    def pass_on(self, data, server):
        self.sent += data
        return super().pass_on(data, server)


class StoreReads(labels.Case):
    """On PostgreSQL, where the key of each read can be seen on its way."""

    registry_class = postgresql.Registry

    def sent_for(self, command, name):
        self.relay.sent = b""
        self.registry.srrp(command, domain_name=name, expect=200)
        return self.relay.sent

    def test_only_a_registry_with_prices_and_tables_looks_for_them(self):
        registry = self.start()
        self.relay = RecordingRelay(registry.cluster.port)
        self.addCleanup(self.relay.close)
        registry.configure(database=registry.uri(self.relay.port))
        self.addCleanup(registry.configure, database=registry.uri())

        for command in ("CHECK DOMAIN", "CREATE DOMAIN"):
            sent = self.sent_for(command, "fuss.example")
            self.assertIn(b"fuss", sent)
            self.assertNotRegex(sent, b"price|xn--")

        registry.admin("price", "set", "gold.example", "600")
        self.use(labels.GERMAN)
        sent = self.sent_for("CHECK DOMAIN", "mass.example")
        self.assertIn(b"name-price", sent)
        self.assertIn(b"xn--", sent)


class TracedRegistry(harness.Registry):
    """Writes the files that each request opens to the file `trace`."""

    def command(self, program, *arguments):
        tracer = ["strace", "-e", "trace=/^open", "-s", "4096", "-o", str(self.folder / "trace")]
        return (tracer if program == "srrpd" else []) + super().command(program, *arguments)

    def environment(self, **variables):
        """The leak check does not work under a tracer."""
        return super().environment(LSAN_OPTIONS="detect_leaks=0", **variables)


class TableReads(labels.Case):
    registry_class = TracedRegistry

    def opened_by(self, command, name):
        self.registry.srrp(command, domain_name=labels.stored(name), expect=200)
        trace = (self.registry.folder / "trace").read_text()
        return set(re.findall(r'(table0|\.compiled)"', trace))

    def test_only_the_first_request_reads_a_large_table(self):
        self.start(labels.GERMAN + "".join(f"U+{point:X}\n" for point in range(0x4E00, 0x9FA6)))
        self.assertIn("table0", self.opened_by("CREATE DOMAIN", "中国.example"))
        self.assertEqual(self.opened_by("CREATE DOMAIN", "中文.example"), {".compiled"})
        self.assertEqual(self.opened_by("CHECK DOMAIN", "plain.example"), {".compiled"})
        self.assertEqual(self.opened_by("CHECK DOMAIN", "中国.example"), set())
        self.assertEqual(self.opened_by("QUERY DOMAIN", "中国.example"), set())
