"""One process a connection: what reaches the client, the log and the disk."""

import re
import socket
import struct
import subprocess

import harness

LINE = (r"2030-01-15T12:00:00Z srrpd\[\d+\]: peer=(\S+) protocol=srrp registrar=(\S+) "
        r'command="(.*)" object=(\S+) code=(\d+) ms=\d+\.\d+(.*)')


class Log(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(clock="2030-01-15 12:00:00")

    def fields(self):
        return [re.fullmatch(LINE, line).groups() for line in self.registry.log()]

    def test_each_request_makes_one_line(self):
        registry = self.registry
        registry.srrp("create domain", domain_name="Bücher.example.")
        cluster = registry.srrp("CREATE CLUSTER", ns1_name="ns.example.net")["cluster-id"]
        registry.srrp("QUERY CLUSTER", cluster_id=cluster)
        registry.request(registry.message("STATUS SERVER", registrar="beta"),
                         REMOTE_HOST="2001:db8::7")
        registry.secrets.update(alpha="wrong", nobody="wrong")
        registry.srrp("STATUS SERVER")
        registry.srrp("STATUS SERVER", registrar="nobody")
        self.assertEqual(self.fields(), [
            ("127.0.0.1", "alpha", "CREATE DOMAIN", "xn--bcher-kva.example", "200", ""),
            ("127.0.0.1", "alpha", "CREATE CLUSTER", cluster, "200", ""),
            ("127.0.0.1", "alpha", "QUERY CLUSTER", cluster, "200", ""),
            ("2001:db8::7", "beta", "STATUS SERVER", "-", "200", ""),
            ("127.0.0.1", "alpha", "STATUS SERVER", "-", "412", " login=failed"),
            ("127.0.0.1", "-", "STATUS SERVER", "-", "412", " login=failed")])

    def test_a_clients_text_cannot_pass_for_a_field(self):
        self.registry.srrp('"%s%n code=200', expect=403)
        self.registry.srrp("QUERY DOMAIN", domain_name="a code=200 login=failed", expect=404)
        self.assertEqual([fields[4:] for fields in self.fields()], [("403", ""), ("404", "")])
        for line in self.registry.log():
            self.assertEqual(re.sub(r'"(\\.|[^"\\])*"', "", line).count("code="), 1)

    def test_no_secret_is_in_a_reply_the_log_or_the_store(self):
        registry = self.registry
        registry.admin("registrar", "add", "gamma", "--auth-stdin", feed="hush-phrase\n")
        registry.secrets.update({"gamma": "hush-phrase", "hush-id": "hush-unknown"})
        name = {"domain_name": "garden.example"}
        replies = [
            registry.srrp("CREATE DOMAIN", domain_auth="hush-1", request_id=1, **name, expect=200),
            registry.srrp("SET PASSWORD", domain_auth="hush-2", **name, expect=200),
            registry.srrp("QUERY DOMAIN", **name, expect=200),
            registry.srrp("TRANSFER DOMAIN", registrar="beta", domain_auth="hush-3", request_id=2,
                          **name, expect=412),
            registry.srrp("TRANSFER DOMAIN", registrar="gamma", domain_auth="hush-2", **name,
                          expect=200),
            # Slips: a secret in the place of the id, with no equals sign, and with a bad byte.
            registry.srrp("STATUS SERVER", registrar="hush-id", expect=412),
            registry.srrp("SET PASSWORD", "domain-auth: hush-4", **name, expect=403),
            registry.srrp("SET PASSWORD", domain_auth="hush-5\a", **name, expect=404)]
        kept = b"".join([*(reply.raw for reply in replies), registry.admin("dump").stdout.encode(),
                         *(path.read_bytes() for path in registry.folder.rglob("*")
                           if path.is_file())]).lower()
        self.assertTrue(b"domain example.garden." in kept, "the store's files were not read")
        for secret in ("hush-", registry.secrets["alpha"], registry.secrets["beta"]):
            self.assertFalse(secret.lower().encode() in kept, secret)


class Socket(harness.TestCase):
    """The harness connects standard error to the client, and Reply takes nothing but a reply."""

    def setUp(self):
        self.registry = self.make_registry()
        self.create = self.registry.message("CREATE DOMAIN", domain_name="garden.example")

    def test_the_librarys_complaints_do_not_reach_the_client(self):
        table = self.registry.folder / "db/registry.db"
        table.write_bytes(b"\xa5" * table.stat().st_size)
        for region in table.parent.glob("__db.*"):
            region.unlink()
        self.registry.check_at_close = False
        self.assertNotRegex(self.registry.srrp("STATUS SERVER", expect=300).raw, b"BDB|registry.db")
        self.assertIn("registry.db", self.registry.log()[-1])

    def test_a_wrong_command_line_does_not_reach_the_client(self):
        with self.registry.connect("gopher") as connection:
            self.assertEqual(connection.read(), b"")
            self.assertEqual(connection.process.wait(harness.PATIENCE), 2)

    def test_pipes_serve_as_well_as_a_socket(self):
        done = subprocess.run(self.registry.command("srrpd"), input=self.create,
                              capture_output=True, env=self.registry.environment(), check=True)
        self.assertEqual((harness.Reply(done.stdout).code, done.stderr), (200, b""))

    def test_a_request_may_come_a_byte_at_a_time(self):
        with self.registry.connect() as connection:
            connection.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            for byte in b"\xef\xbb\xbf" + self.create:
                connection.send(bytes([byte]))
            self.assertEqual(harness.Reply(connection.read()).code, 200)

    def test_a_request_that_does_not_end_in_time_does_nothing(self):
        self.registry.configure(request_timeout=2)
        reply = harness.Reply(self.registry.request(self.create[:-1], half_close=False))
        self.assertEqual(reply.code, 404)
        self.assertIn("2 s", reply["text"])
        self.assertEqual(self.registry.admin("domain", "list", "--json").stdout.count("garden"), 0)

    def test_a_reset_is_not_the_end_of_a_request(self):
        with self.registry.connect() as connection:
            connection.send(self.create[:-1])
            connection.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER,
                                         struct.pack("ii", 1, 0))
        self.registry.srrp("QUERY DOMAIN", domain_name="garden.example", expect=401)
