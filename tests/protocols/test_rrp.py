"""RRP: its transcripts, the codes that each command may give, and what takes real time."""

import fcntl
import random
import re

import harness
from harness import resident, transcript
from harness.deployment import Deployment

globals().update(transcript.test_classes(__name__, "rrp"))
globals().update(transcript.test_classes(__name__, "mixed"))

END = b"\r\n.\r\n"
REPLY = re.compile(rb"\d{3} [ -~]+\r\n([A-Za-z][A-Za-z ]*:[!-~][ -~]*\r\n)*\.\r\n")
# RFC 2832 section 5.2, as RFC 3632 amends it.
EVERY = {220, 420, 421, 500, 507, 520, 547, 549}
ENTITY = EVERY | {502, 503, 504, 505, 508, 541}
ALLOWED = {
    "add": ENTITY | {200, 510, 531, 535, 540, 545, 546, 550, 554},
    "check": ENTITY | {210, 211, 212, 213},
    "del": ENTITY | {200, 531, 532, 533, 544, 545, 551, 552, 553, 557},
    "describe": EVERY | {200, 501, 506, 509},
    "mod": ENTITY | {200, 510, 531, 535, 540, 542, 543, 544, 545, 550, 551, 552, 553, 557},
    "quit": EVERY,
    "renew": ENTITY | {200, 531, 545, 546, 548, 552, 553, 555, 556},
    "session": EVERY | {200, 501, 506, 508, 509, 521, 530, 531},
    "status": ENTITY | {200, 501, 506, 531, 545},
    "transfer": ENTITY | {200, 501, 506, 531, 534, 536, 544, 545, 546, 552, 553},
}


def ask(connection, verb, *lines):
    """The reply's code. Its form must be what client libraries need, and its code allowed."""
    connection.send("\r\n".join([verb, *lines]).encode() + END)
    reply = connection.read(END)
    assert REPLY.fullmatch(reply), (verb, lines, reply)
    assert int(reply[:3]) in ALLOWED[verb], (verb, lines, reply)
    return int(reply[:3])


def domain(name):
    return "EntityName:Domain", f"DomainName:{name}"


def host(name):
    return "EntityName:NameServer", f"NameServer:{name}"


class RrpCase(harness.TestCase):
    def connect(self, registry):
        connection = self.enterContext(registry.connect("rrp"))
        self.assertIn(b" RRP Server version ", connection.read(END))
        return connection

    def log_in(self, registry, registrar="alpha"):
        connection = self.connect(registry)
        self.assertEqual(ask(connection, "session", f"-Id:{registrar}",
                             f"-Password:{registry.secrets[registrar]}"), 200)
        return connection


class Codes(RrpCase):
    DOMAINS = ["a.example", "b.example", "c.example"]
    HOSTS = ["ns1.a.example", "ns2.a.example", "ns1.b.example", "ns.host.test"]
    ADDRESSES = ["198.41.1.1", "198.41.1.2", "2600::1", "10.0.0.1"]
    STRAYS = ["Colour:blue", "-Colour:blue", "no colon", "-Period:five", "-Period:99", "-Id:\x07",
              "-Approve:Perhaps", "Registrar:beta", "DomainName:", "EntityName:Contact",
              "NameServer:xn--a.a.example", "-Target:Weather"]

    def test_the_transcripts_have_every_code_and_none_that_is_forbidden(self):
        seen = {421}  # in Connections, below
        for path in (transcript.FOLDER / "rrp").glob("*.txt"):
            for verb, code in re.findall(r"(?m)^\w+> (\w+)\n(?:\w+> .*\n)*\w+< (\d{3}) ",
                                         path.read_text(encoding="utf-8")):
                self.assertIn(int(code), ALLOWED.get(verb.lower(), {500}), (path, verb))
                seen.add(int(code))
        self.assertEqual(seen, set().union(*ALLOWED.values()))

    def random_request(self, chance):
        def edit(name, values):
            return f"{name}:{chance.choice(values)}{chance.choice(['', '='])}"

        name, server = domain(chance.choice(self.DOMAINS)), host(chance.choice(self.HOSTS))
        request = chance.choice([
            ["add", *name], ["add", *name, f"NameServer:{chance.choice(self.HOSTS)}"],
            ["add", *server, f"IPAddress:{chance.choice(self.ADDRESSES)}"], ["add", *server],
            ["mod", *name, edit("NameServer", self.HOSTS)],
            ["mod", *name, edit("Status", ["REGISTRAR-LOCK", "REGISTRAR-HOLD", "ACTIVE"])],
            ["mod", *name, "Status:REGISTRAR-LOCK="], ["mod", *name, "Status:REGISTRAR-HOLD="],
            ["mod", *server, edit("IPAddress", self.ADDRESSES)],
            ["mod", *server, f"NewNameServer:{chance.choice(self.HOSTS)}"],
            ["renew", *name, "-Period:3", f"-CurrentExpirationYear:{chance.randint(2030, 2034)}"],
            ["transfer", *name], ["transfer", *name, f"-Approve:{chance.choice(['Yes', 'No'])}"],
            [chance.choice(["check", "del", "status"]), *chance.choice([name, server])],
            ["describe"], ["session", "-Id:alpha", "-Password:wrong"]])
        if chance.random() < 0.15:
            request[chance.randint(1, len(request)):] = [chance.choice(self.STRAYS)]
        return request

    def test_random_requests_get_no_forbidden_code_and_no_server_error(self):
        registry = self.make_registry(clock=transcript.START)
        connections = [self.log_in(registry, registrar) for registrar in registry.secrets]
        chance, codes = random.Random(2832), set()
        for _ in range(800):
            codes.add(ask(chance.choice(connections), *self.random_request(chance)))
        # 549 also stands in for a result that has no code allowed to the command.
        self.assertEqual(codes & {420, 421, 549}, set())
        self.assertGreater(len(codes), 25)


class Connections(RrpCase):
    def test_an_idle_connection_gets_520_before_and_after_login(self):
        registry = self.make_registry(idle_timeout=2)
        for connection in self.connect(registry), self.log_in(registry):
            self.assertRegex(connection.read(), rb"\A520 .*; idle for 2 s\r\n\.\r\n\Z")

    def test_blank_lines_between_requests_leave_a_connection_idle(self):
        for registry_class in harness.Registry, resident.Registry:
            registry = self.enterContext(registry_class(request_timeout=1, idle_timeout=3))
            before_login, with_the_dot, later = (
                self.connect(registry), self.log_in(registry), self.log_in(registry))
            before_login.send(b"\r\n")
            with_the_dot.send(b"describe" + END + b"\r\n \t\n\r")
            self.assertRegex(with_the_dot.read(END), b"^200 ")
            later.send(b"\r\n" * 100)
            for connection in before_login, with_the_dot, later:
                self.assertRegex(connection.read(), rb"\A520 .*; idle for 3 s\r\n\.\r\n\Z")

    def test_an_unfinished_request_is_never_run(self):
        registry = self.make_registry(request_timeout=1)
        for hang_up, code in (False, b"520"), (True, b"507"):
            connection = self.log_in(registry)
            connection.send(b"add\r\nEntityName:Domain\r\nDomainName:a.example\r\n", hang_up)
            self.assertEqual(connection.read()[:3], code)
        registry.configure(request_timeout=30)
        registry.srrp("QUERY DOMAIN", domain_name="a.example", expect=401)

    def test_an_idle_connection_holds_nothing_and_survives_a_restore(self):
        registry = self.make_registry()
        connection = self.log_in(registry)
        registry.admin("backup", "copy")
        self.assertEqual(ask(connection, "add", *domain("a.example")), 200)
        with open(registry.folder / "db/gate") as gate:
            fcntl.flock(gate, fcntl.LOCK_EX | fcntl.LOCK_NB)
        registry.admin("restore", "copy", "--force")
        self.assertEqual(ask(connection, "check", *domain("a.example")), 210)

    def test_a_failing_store_is_421_and_the_session_goes_on(self):
        registry = self.make_registry()
        connection = self.log_in(registry)
        registry.take_store_away()
        self.assertEqual(ask(connection, "check", *domain("a.example")), 421)
        registry.bring_store_back()
        self.assertEqual(ask(connection, "check", *domain("a.example")), 210)

    def test_a_killed_connection_frees_its_seat(self):
        registry = self.make_registry(session_limit=1)
        first = self.log_in(registry)
        process, first.process = first.process, None
        process.kill()
        process.wait()
        self.log_in(registry)


class Deployed(harness.TestCase):
    def test_a_dialogue_through_xinetd_and_stunnel(self):
        service = self.enterContext(Deployment())
        secret = re.search("registrar-auth=(.+)", service.credentials().read_text())[1]
        self.assertGreater(len(secret), 16)
        connection = self.enterContext(harness.Connection(service.connect("rrp")))
        self.assertIn(b" RRP Server version ", connection.read(END))
        for code, *request in [
                (530, "session", "-Id:alpha", "-Password:wrong"),
                (200, "session", "-Id:alpha", f"-Password:{secret}"),
                (200, "describe"), (210, "check", *domain("a.example")),
                (200, "add", *domain("a.example")),
                (200, "add", *host("ns1.a.example"), "IPAddress:198.41.1.1"),
                (200, "mod", *domain("a.example"), "NameServer:ns1.a.example"),
                (200, "renew", *domain("a.example")), (200, "status", *domain("a.example")),
                (534, "transfer", *domain("a.example"), "-Approve:Yes"),
                (200, "del", *domain("a.example")), (220, "quit")]:
            self.assertEqual(ask(connection, *request), code, request)
        self.assertEqual(connection.read(), b"")
