"""The PostgreSQL back end: loading it, writers at once, lost connections, and moving."""

import collections
import re
import shutil
import subprocess
import unittest
from concurrent.futures import ThreadPoolExecutor

import harness
from harness import postgresql, resident
from harness.deployment import sandbox

GOV_ZONE = harness.SOURCE / "../shared/data/gov.zone"
PRICED = {"example": {"price": "10.00"}}


def in_parallel(function, items, workers=8):
    with ThreadPoolExecutor(workers) as pool:
        return list(pool.map(function, items))


def without_serial(zone):
    return re.sub(r"(\sSOA\s+\S+ \S+) \d+", r"\1", zone, count=1)


class Module(harness.TestCase):
    def libraries(self, registry):
        registry.srrp("STATUS ACCOUNT", expect=200)
        with open(f"/proc/{registry.server.process.pid}/maps") as maps:
            return set(re.findall(r"/(libpq|srrpd-postgresql)\.so", maps.read()))

    def test_libpq_is_loaded_only_when_configured(self):
        self.assertEqual(self.libraries(self.enterContext(resident.Registry())), set())
        self.assertEqual(self.libraries(self.enterContext(postgresql.ResidentRegistry())),
                         {"libpq", "srrpd-postgresql"})

    def test_a_build_without_it_needs_nothing_of_postgresql(self):
        def plan(choice):
            return sandbox.run("env", "-u", "MAKEFLAGS", "make", "-snBC", harness.SOURCE, "all",
                               f"POSTGRESQL={choice}")
        self.assertIn("-lpq", plan("yes"))
        self.assertNotRegex(plan("no"), "-lpq|postgresql")

    def test_without_the_module_berkeley_db_works_and_a_uri_is_explained(self):
        registry = self.make_registry()
        alone = shutil.copy(harness.BUILD / "srrpd", registry.folder)

        def ask():
            return subprocess.run([alone, "-c", registry.config], capture_output=True,
                                  input=registry.message("STATUS ACCOUNT")).stdout[:3]
        self.assertEqual(ask(), b"200")
        registry.configure(database="postgresql://127.0.0.1:1/none")
        self.assertEqual(ask(), b"300")
        self.assertIn("PostgreSQL support is not installed", registry.log()[-1])
        registry.configure(database="db")


class Base(harness.TestCase):
    registry_class = postgresql.Registry

    def make_priced(self, registrars=("alpha", "beta"), **options):
        registry = self.make_registry(zones=PRICED, registrars=(), **options)
        for registrar in registrars:
            registry.add_registrar(registrar, "--credit-limit", "unlimited")
        return registry

    def serve(self, registry):
        server = resident.Server(registry)
        self.addCleanup(server.stop)
        return server

    def relay(self, registry, **settings):
        """Returns a resident server that reaches the database through a relay, and the relay."""
        relay = postgresql.Relay(registry.cluster.port)
        registry.configure(database=registry.uri(relay.port), **settings)
        server = self.serve(registry)
        self.addCleanup(relay.close)
        registry.configure(database=registry.uri(), store_timeout=60)
        return server, relay

    def registration(self, registry, name, *lines, registrar="alpha"):
        return registry.message("CREATE DOMAIN", f"domain-name={name}", f"ns1-name=ns.{name}",
                                "ns1-address=192.0.2.1", *lines, registrar=registrar)

    def assert_charges(self, registry, counts):
        for registrar, count in counts.items():
            balance = registry.srrp("STATUS ACCOUNT", registrar=registrar)["balance"]
            self.assertEqual(float(balance), -10 * count, registrar)


class Writers(Base):
    def test_two_servers_race_for_the_same_names(self):
        registry = self.make_priced()
        servers = {"alpha": self.serve(registry), "beta": self.serve(registry)}
        winners = collections.Counter(dict.fromkeys(servers, 0))
        for number in range(100):
            connections = {registrar: server.connect() for registrar, server in servers.items()}
            for registrar in sorted(servers, reverse=number % 2):
                connections[registrar].send(self.registration(registry, f"n{number}.example",
                                                              registrar=registrar))
            codes = {}
            for registrar, connection in connections.items():
                with connection:
                    codes[harness.Reply(connection.read()).code] = registrar
            self.assertEqual(set(codes), {200, 400})
            winners[codes[200]] += 1
        self.assert_charges(registry, winners)

    def write_at_once(self, registrars):
        registry = self.make_priced(registrars)
        servers = [self.serve(registry) for _ in range(8)]
        replies = in_parallel(lambda number: servers[number % 8].ask(self.registration(
            registry, f"n{number}.example", f"request-id={number}",
            registrar=registrars[number % len(registrars)])), range(240), 16)
        self.assertEqual({reply.code for reply in replies}, {200}, registry.log()[-3:])
        self.assertEqual(len({reply["cluster-id"] for reply in replies}), 240)
        self.assert_charges(registry, dict.fromkeys(registrars, 240 // len(registrars)))

    def test_many_writers_of_one_registrar_all_succeed(self):
        self.write_at_once(["alpha"])

    def test_writers_of_many_registrars_all_succeed(self):
        self.write_at_once([f"registrar{number}" for number in range(8)])

    def test_the_credit_limit_holds_among_servers(self):
        registry = self.make_priced(["alpha"])
        registry.admin("registrar", "set", "alpha", "--credit-limit", "50")
        replies = in_parallel(registry.request, [self.registration(registry, f"n{number}.example")
                                                 for number in range(16)])
        self.assertEqual(sorted(reply[:3] for reply in replies), [b"200"] * 5 + [b"410"] * 11)

    def test_an_open_write_does_not_hold_up_another_registrar(self):
        registry = self.make_priced()
        server, relay = self.relay(registry, store_timeout=600)
        relay.next_commit = "hold"
        held = self.enterContext(server.connect())
        held.send(self.registration(registry, "held.example", "request-id=held"))
        self.assertTrue(relay.holding.wait(harness.PATIENCE))
        resident.wait_until(lambda: registry.sql(
            "SELECT count(*) FROM pg_locks WHERE relation = 'srrpd_journal'::regclass"
            " AND mode = 'RowExclusiveLock'") == "1", "the held write's locks")
        for name in ("a.example", "z.example"):
            self.assertEqual(registry.request(self.registration(
                registry, name, f"request-id={name}", registrar="beta"))[:3], b"200")
        relay.released.set()
        self.assertEqual(harness.Reply(held.read()).code, 200)
        self.assert_charges(registry, {"alpha": 1, "beta": 2})

    def test_maintain_and_zone_on_two_machines_at_once(self):
        registry = self.make_priced(clock="2030-01-15", on_expiry="renew")
        server = self.serve(registry)
        for number in range(150):
            server.ask(self.registration(registry, f"n{number}.example"))
        registry.advance_clock(days=400)
        in_parallel(lambda words: registry.admin(*words), [
            ["maintain"], ["zone", "example", "-o", "one"],
            ["maintain"], ["zone", "example", "-o", "two"]])
        self.assert_charges(registry, {"alpha": 300})
        one, two = ((registry.folder / name).read_text() for name in ("one", "two"))
        self.assertEqual(without_serial(one), without_serial(two))
        self.assertEqual(len(re.findall(r"\sNS\s+ns\.n", one)), 150)


class Failures(Base):
    def test_a_commit_whose_answer_is_lost_is_not_repeated(self):
        registry = self.make_priced()
        server, relay = self.relay(registry)
        server.ask(registry.message("STATUS ACCOUNT"))
        relay.next_commit, relay.commits = "lose", 0
        message = self.registration(registry, "once.example", "request-id=once")
        self.assertEqual((server.ask(message).code, relay.commits), (300, 1))
        self.assert_charges(registry, {"alpha": 1})
        self.assertEqual(server.ask(message).code, 200)
        self.assert_charges(registry, {"alpha": 1})

    def test_a_payment_whose_answer_is_lost_is_booked_once(self):
        registry = self.make_priced()
        _, relay = self.relay(registry)
        registry.configure(database=registry.uri(relay.port))
        relay.next_commit = "lose"
        registry.admin("registrar", "credit", "alpha", "10", status=1)
        registry.configure(database=registry.uri())
        self.assert_charges(registry, {"alpha": -1})

    def test_a_database_that_does_not_answer_is_300(self):
        registry = self.make_priced()
        server, relay = self.relay(registry, store_timeout=2)
        relay.next_commit = "hold"
        self.assertEqual(server.ask(registry.message("STATUS ACCOUNT")).code, 300)
        self.assertIn("store-timeout", registry.log()[-1])
        resident.wait_until(lambda: server.ask(registry.message("STATUS ACCOUNT")).code == 200,
                            "a new connection")

    def test_a_server_that_is_lost_inside_a_write_does_not_keep_its_locks(self):
        registry = self.make_priced()
        server, relay = self.relay(registry, store_timeout=2)
        relay.next_commit = "stall"
        self.assertEqual(server.ask(self.registration(registry, "lost.example")).code, 300)
        self.assertTrue(relay.holding.is_set())
        registry.sql("LOCK srrpd_writers")
        self.assertEqual(registry.request(self.registration(registry, "next.example"))[:3], b"200")
        self.assert_charges(registry, {"alpha": 1})

    def test_a_resident_server_outlives_a_restart_of_the_database(self):
        registry = self.make_priced()
        server, status = self.serve(registry), registry.message("STATUS ACCOUNT")
        self.assertEqual(server.ask(status).code, 200)
        registry.cluster.stop()
        registry.cluster.start()
        self.assertEqual(server.ask(self.registration(registry, "a.example")).code, 200)
        registry.cluster.stop()
        codes = [server.ask(status).code for _ in range(2)]
        registry.cluster.start()
        self.assertEqual(codes + [server.ask(status).code], [300, 300, 200])

    def test_no_message_has_the_password(self):
        registry = self.make_priced()
        port, hidden = registry.cluster.port, "Qz9Qz9"
        here = f"127.0.0.1:{port}/{registry.database}"
        for uri, cause in ((f"srrpd:{hidden}@{here}", "authentication failed"),
                           (f"srrpd@{here}?password={hidden}", "authentication failed"),
                           (f"srrpd:{hidden}@{here}?sslmod=require", "not a URI"),
                           (f"srrpd:{hidden}%zz@{here}", "not a URI"),
                           (f"srrpd:a@{hidden}@{here}", "%40"),
                           (f"srrpd:{hidden}/{hidden}@{here}", "%2F"),
                           (f"srrpd:{hidden}@[::1/none", "not a URI")):
            registry.configure(database=f"postgresql://{uri}")
            reply = registry.srrp("STATUS ACCOUNT", expect=300)
            self.assertIn(cause, registry.log()[-1])
            said = [registry.admin(*words, status=1) for words in (["init"], ["check"], ["dump"])]
            self.assertNotIn(hidden, f"{reply}{registry.log()}{said}")
        registry.configure(database=registry.uri())
        said = [registry.admin(*words, status=None) for words in (["init"], ["check"])]
        self.assertNotIn(registry.cluster.password, str(said))

    def test_a_mistyped_line_does_not_show_the_password(self):
        registry, hidden, here = self.make_registry(), "Qz9Qz9", "127.0.0.1:1/none"
        self.addCleanup(registry.configure)
        for line in ("database postgresql://", "databse = postgresql://",
                     "database = postgresq://"):
            registry.config.write_text(f"[registry]\nlog = srrpd.log\n{line}srrpd:{hidden}@{here}\n"
                                       "[zone example]\n")
            reply = registry.srrp("STATUS ACCOUNT", expect=300)
            said = registry.admin("check", status=1)
            self.assertNotIn(hidden, f"{reply}{registry.log()[-1]}{said}", line)


class Operator(Base):
    def move(self, source, kind):
        """A new registry of that kind, filled by srrpadm dump | srrpadm load."""
        target = self.enterContext(kind(zones=source.zones, registrars=(), clock=source.now))
        target.secrets = source.secrets
        with subprocess.Popen(source.command("srrpadm", "dump"), stdout=subprocess.PIPE,
                              env=source.environment()) as dump:
            subprocess.run(target.command("srrpadm", "load"), stdin=dump.stdout, check=True,
                           capture_output=True, env=target.environment())
        self.assertEqual(dump.returncode, 0)
        return target

    def there_and_back(self, first, zone):
        second = self.move(first, postgresql.Registry)
        registries = [first, second, self.move(second, harness.Registry)]
        for words in (["dump"], ["zone", zone]):
            texts = {registry.admin(*words).stdout for registry in registries}
            self.assertEqual(len(texts), 1, words)
        return registries

    def test_a_registry_moves_there_and_back(self):
        first = self.enterContext(harness.Registry(zones=PRICED, clock="2030-01-15"))
        first.admin("registrar", "credit", "alpha", "100", "--reason", "Zoë's \\x00 '); --")
        for name in ("a.example", "bücher.example", "a-b.example"):
            first.request(self.registration(first, name, f"request-id={len(name)}"))
        first.srrp("DELETE DOMAIN", domain_name="a-b.example", expect=200)
        first.admin("block", "add", *(f"n{number}.example" for number in range(1100)))
        for registry in self.there_and_back(first, "example"):
            reply = harness.Reply(registry.request(self.registration(first, "new.example")))
            self.assertEqual(reply["cluster-id"], "4")

    @harness.long_run
    @unittest.skipUnless(GOV_ZONE.exists(), "../shared/data/gov.zone is not there")
    def test_the_gov_zone_moves_there_and_back(self):
        first = self.enterContext(harness.Registry(zones={"gov": {}}, clock="2030-01-15"))
        first.admin("import-zone", GOV_ZONE, "--zone", "gov", "--registrar", "alpha")
        self.assertGreater(first.admin("dump").stdout.count("[domain]"), 1000)
        self.there_and_back(first, "gov")

    def test_a_dump_that_is_read_slowly_shows_one_state(self):
        registry = self.make_priced()
        registry.admin("block", "add", *(f"{'x' * 50}{number}.example" for number in range(3000)))
        before = registry.admin("dump").stdout
        registry.configure(store_timeout=1)
        with subprocess.Popen(registry.command("srrpadm", "dump"), stdout=subprocess.PIPE,
                              text=True, env=registry.environment()) as dump:
            start = dump.stdout.readline()
            registry.configure(store_timeout=60)
            self.assertEqual(registry.request(self.registration(registry, "a.example"))[:3], b"200")
            resident.wait_until(lambda: registry.sql(
                "SELECT count(*) FROM pg_stat_activity WHERE state = 'idle in transaction'"
                " AND state_change < now() - interval '1.5 s'") == "1", "the dump to stand still")
            self.assertEqual(start + dump.stdout.read(), before)

    def test_check_names_a_missing_record(self):
        registry = self.make_priced()
        registry.request(self.registration(registry, "a.example"))
        registry.sql("DELETE FROM srrpd_state WHERE key LIKE 'cluster %'")
        registry.check_at_close = False
        self.assertRegex(registry.admin("check", status=1).stdout, "fault: domain .*cluster")

    def test_backup_and_restore_name_postgresqls_tools(self):
        registry = self.make_priced()
        for command in ("backup", "restore"):
            self.assertIn("pg_basebackup", registry.admin(command, "copy", status=1).stderr)
        self.assertFalse((registry.folder / "copy").exists())

    def test_init_and_load_leave_a_registry_as_it_is(self):
        registry = self.make_priced()
        before = registry.admin("dump").stdout
        self.assertIn("already", registry.admin("init", status=1).stderr)
        registry.admin("load", feed=before, status=1)
        self.assertEqual(registry.admin("dump").stdout, before)
