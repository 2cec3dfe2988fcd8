"""The files of examples/postgresql, running: a primary, a standby, two servers and pgbouncer."""

import itertools
import re
import shutil
import signal
import subprocess
import tempfile
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import harness
from harness import postgresql, resident
from harness.deployment import run, sandbox
from harness.resident import wait_until
from protocols.test_rrp import END, ask

EXAMPLES = harness.SOURCE / "examples/postgresql"
CLIENTS = 6


class Example(unittest.TestCase):
    """Follows docs/postgresql.md. Only hosts, ports and paths are filled in."""

    SETTINGS = {}  # of both clusters
    STORE_TIMEOUT = 10

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="srrpd-")))
        self.primary = self.enterContext(postgresql.Cluster(settings=self.SETTINGS))
        self.ports = {"db1": self.primary.port}
        password = self.primary.password
        self.make_secrets(password)
        self.primary.sql(f"DROP ROLE {postgresql.ROLE}")
        self.run_sql(self.primary, "setup.sql", "-v", f"srrpd_password={password}",
                     "-v", f"replicator_password={password}")
        self.primary.stop()
        with open(self.primary.data / "postgresql.conf", "a") as settings:
            settings.write(self.fill("postgresql.conf"))
        (self.primary.data / "pg_hba.conf").write_text(
            "host all postgres 127.0.0.1/32 scram-sha-256\n" + self.fill("pg_hba.conf"))
        self.primary.start()
        self.standby = self.enterContext(postgresql.Cluster(
            settings=self.SETTINGS, primary=self.primary,
            login="user=replicator application_name=db2"))
        self.ports["db2"] = self.standby.port
        wait_until(lambda: self.primary.sql("SELECT sync_state FROM pg_stat_replication") == "sync",
                   "the standby")
        self.registry = self.make_registry()

    def make_secrets(self, password):
        tls = self.folder / "tls"
        tls.mkdir()
        sandbox.make_certificate(tls / "database-ca", "/CN=database authority")
        sandbox.make_certificate(tls / "server", "/CN=db", tls / "database-ca", "DNS:localhost")
        (self.folder / "pgbouncer").mkdir()
        shutil.copy(tls / "database-ca.pem", self.folder / "pgbouncer")
        for name, line in (("pgpass", f"*:*:srrpd:srrpd:{password}"),
                           ("pgbouncer/userlist.txt", f'"srrpd" "{password}"')):
            (self.folder / name).touch(0o600)
            (self.folder / name).write_text(line + "\n")
        sandbox.hand_over(self.folder)

    def fill(self, name):
        text = (EXAMPLES / name).read_text()
        text = re.sub(r"(db\d)\.example(:| port=)5432",
                      lambda old: f"localhost{old[2]}{self.ports[old[1]]}", text)
        if name != "srrpd.conf":  # only the user srrpd can enter /etc/srrpd
            text = text.replace("/etc/srrpd", f"{self.folder}/out-of-reach")
        text = text.replace("/etc/pgbouncer", f"{self.folder}/pgbouncer")
        text = re.sub(r"/etc/(srrpd|postgresql)|/run/postgresql", str(self.folder), text)
        return text.replace("192.0.2.0/24", "127.0.0.1/32")

    def run_sql(self, cluster, name, *options):
        cluster.run("psql", "-X", "-v", "ON_ERROR_STOP=1", *options, "-f", EXAMPLES / name)

    def make_registry(self):
        text = self.fill("srrpd.conf").replace(
            "[registry]", f"[registry]\nlog = srrpd.log\nstore-timeout = {self.STORE_TIMEOUT}")

        class Registry(harness.Registry):
            def write_config(self, zones, settings):
                self.config.write_text(text)
        registry = self.enterContext(Registry(registrars=()))
        for number in range(CLIENTS):
            registry.add_registrar(f"client{number}", "--credit-limit", "unlimited")
        return registry

    def fail_over(self):
        self.primary.kill()
        self.run_sql(self.standby, "promote.sql")

    def cut_off_waiting_commit(self, function="pg_terminate_backend"):
        wait_until(lambda: self.primary.sql(f"SELECT {function}(pid) FROM pg_stat_activity"
                                            " WHERE wait_event = 'SyncRep'"), "COMMIT")

    def holdings(self, registrar):
        """Its domains, which must be what it has paid for."""
        names = self.registry.srrp("LIST DOMAINS", limit=1000, registrar=registrar).all("domain")
        balance = self.registry.srrp("STATUS ACCOUNT", registrar=registrar)["balance"]
        self.assertEqual(float(balance), -10 * len(names))
        return {name.split()[0] for name in names}


@harness.long_run
class Failover(Example):
    def register(self, number):
        """Registers names one by one until told to stop. Each is retried until it is answered."""
        registrar, names = f"client{number}", self.acknowledged[number]
        servers = itertools.cycle(self.servers[::1 if number % 2 else -1])
        while not self.stopping.is_set() and len(names) < 990:
            name = f"n{len(names)}-{registrar}.example"
            message = self.registry.message("CREATE DOMAIN", registrar=registrar, domain_name=name,
                                            request_id=name)
            while (code := next(servers).ask(message).code) == 300:
                self.failures += 1
                if self.abandoned.wait(0.05):
                    return
            self.assertEqual(code, 200)
            names.add(name)

    def await_progress(self, clients):
        goals = [len(names) + 10 for names in self.acknowledged]
        wait_until(lambda: any(client.done() for client in clients) or all(
            len(names) >= goal for names, goal in zip(self.acknowledged, goals)), "more writes")

    def test_the_primary_is_lost_under_load(self):
        self.servers = [resident.Server(self.registry) for _ in range(2)]
        for server in self.servers:
            self.addCleanup(server.stop)
        self.acknowledged, self.failures = [set() for _ in range(CLIENTS)], 0
        self.stopping, self.abandoned = threading.Event(), threading.Event()
        pool = self.enterContext(ThreadPoolExecutor(CLIENTS))
        self.addCleanup(self.abandoned.set)
        self.addCleanup(self.stopping.set)
        clients = [pool.submit(self.register, number) for number in range(CLIENTS)]
        self.await_progress(clients)
        self.fail_over()
        self.await_progress(clients)
        self.stopping.set()
        for number, client in enumerate(clients):
            client.result(harness.PATIENCE)
            self.assertEqual(self.holdings(f"client{number}"), self.acknowledged[number])
        self.assertGreater(self.failures, 0)
        self.assert_srrp_finds_a_server()

    def assert_srrp_finds_a_server(self):
        """Each server still takes writes, and the client goes on to the second."""
        servers = [f"--server=127.0.0.1:{server.ports['srrp']}" for server in self.servers]
        for name in ("first.example", "second.example"):
            done = run(harness.BUILD / "srrp", "--plain", "--retries=0", *servers, "create",
                       "domain", f"domain-name={name}",
                       environment={"SRRP_REGISTRAR_ID": "client0",
                                    "SRRP_REGISTRAR_AUTH": self.registry.secrets["client0"]})
            self.assertEqual(done.returncode, 0, done)
            self.servers[0].stop()

    def test_the_operator_is_told_of_a_commit_whose_outcome_is_unknown(self):
        self.standby.stop()
        with ThreadPoolExecutor(1) as pool:
            credit = pool.submit(self.registry.admin, "registrar", "credit", "client0", "500",
                                 status=1)
            self.cut_off_waiting_commit()
        self.assertIn("may have been made", credit.result().stderr)
        self.assertIn("balance=500.00", self.registry.admin("registrar", "show", "client0").stdout)
        self.assertNotIn("may have been made", self.registry.admin(
            "registrar", "credit", "nobody", "500", status=1).stderr)
        self.standby.start()

    def test_a_commit_whose_wait_is_cancelled_is_not_acknowledged(self):
        self.primary.sql("ALTER ROLE srrpd SET client_min_messages = error")
        server = resident.Server(self.registry)
        self.addCleanup(server.stop)
        self.standby.stop()
        for name, connect in ("a", self.registry.connect), ("b", server.connect):
            with connect() as connection:
                connection.send(self.registry.message("CREATE DOMAIN", registrar="client0",
                                                      domain_name=f"{name}.example"))
                self.cut_off_waiting_commit("pg_cancel_backend")
                self.assertEqual(harness.Reply(connection.read()).code, 300)
        with ThreadPoolExecutor(1) as pool:
            credit = pool.submit(self.registry.admin, "registrar", "credit", "client0", "500",
                                 status=1)
            self.cut_off_waiting_commit("pg_cancel_backend")
        self.assertRegex(credit.result().stderr, "standby.*may have been made")
        self.fail_over_to_stopped_standby()
        self.assertEqual(self.holdings("client0"), set())

    def fail_over_to_stopped_standby(self):
        self.primary.kill()
        self.standby.start()
        self.run_sql(self.standby, "promote.sql")

    def test_nothing_is_acknowledged_that_the_standby_lacks(self):
        self.standby.stop()
        message = self.registry.message("CREATE DOMAIN", registrar="client0",
                                        domain_name="a.example", request_id="a")
        with self.registry.connect() as connection:
            connection.send(message)
            wait_until(lambda: self.primary.sql("SELECT count(*) FROM pg_stat_activity"
                                                " WHERE wait_event = 'SyncRep'") == "1", "COMMIT")
            self.primary.kill()
            self.assertEqual(harness.Reply(connection.read()).code, 300)
        self.standby.start()
        self.run_sql(self.standby, "promote.sql")
        self.assertEqual(self.holdings("client0"), set())
        self.assertEqual(harness.Reply(self.registry.request(message)).code, 200)
        self.assertEqual(self.holdings("client0"), {"a.example"})

    def test_nor_is_a_repeat_that_finds_its_change_on_the_primary_alone(self):
        self.standby.stop()
        for _ in range(2):
            with self.registry.connect() as connection:
                connection.send(self.registry.message("CREATE DOMAIN", registrar="client0",
                                                      domain_name="a.example", request_id="a"))
                self.cut_off_waiting_commit()
                self.assertEqual(harness.Reply(connection.read()).code, 300)
            self.assertEqual(self.holdings("client0"), {"a.example"})
        self.standby.start()


@harness.long_run
class StandbyAway(Example):
    """PostgreSQL has seven connections for srrpd."""

    SETTINGS = {"max_connections": 10}
    STORE_TIMEOUT = 3

    def setUp(self):
        super().setUp()
        self.assertEqual(self.register("old"), 200)
        self.registry.admin("zone", "example")
        self.standby.stop()

    def register(self, label, number=0, server=None):
        message = self.registry.message("CREATE DOMAIN", registrar=f"client{number % CLIENTS}",
                                        domain_name=f"{label}.example")
        return server.ask(message).code if server else int(self.registry.request(message)[:3])

    def backends(self):
        return int(self.primary.sql("SELECT count(*) FROM pg_stat_activity"
                                    " WHERE usename = 'srrpd'"))

    def assert_reads_go_on(self):
        self.assertEqual(self.holdings("client0"), {"old.example"})
        self.assertIn(b"Domain Name: old.example",
                      self.registry.request(b"old.example\r\n", "whois"))
        for job in "registrar list", "check", "zone example", "maintain":
            self.assertNotIn("could not be recorded", self.registry.admin(*job.split()).stderr)

    def assert_writes_resume(self, server=None):
        self.standby.start()
        wait_until(lambda: not self.primary.sql(
            "SELECT pid FROM pg_stat_activity WHERE wait_event = 'SyncRep'"), "the standby")
        self.assertEqual(self.register("new", server=server), 200)

    def test_logins_and_jobs_with_nothing_to_change_are_reads(self):
        for _ in range(8):
            with self.registry.connect("rrp") as rrp:
                rrp.read(END)
                self.assertEqual(ask(rrp, "session", "-Id:client0",
                                     f"-Password:{self.registry.secrets['client0']}"), 200)
        self.assert_reads_go_on()
        wait_until(lambda: self.backends() == 0, "the end of the connections")

    def test_once_a_write_has_waited_in_vain_the_next_are_refused_before_they_write(self):
        server = resident.Server(self.registry)
        self.addCleanup(server.stop)
        self.assertEqual(self.register("first", 1, server), 300)
        for number in range(10):
            self.assertEqual(self.register(f"n{number}", number, server if number % 2 else None),
                             300)
            self.assertIn("nothing was written", self.registry.log()[-1])
        self.assertIn("nothing was written", self.registry.admin(
            "registrar", "credit", "client0", "5", status=1).stderr)
        self.assertEqual(server.ask(self.registry.message("LIST DOMAINS",
                                                          registrar="client0")).code, 200)
        self.assert_reads_go_on()
        self.assert_writes_resume(server)

    def test_a_burst_of_writes_leaves_connections_for_reads(self):
        with ThreadPoolExecutor(12) as pool:
            codes = pool.map(lambda number: self.register(f"n{number}", 1 + number % 5), range(12))
            self.assertEqual(set(codes), {300})
        wait_until(lambda: not self.primary.sql(
            "SELECT pid FROM pg_stat_activity WHERE usename = 'srrpd'"
            " AND wait_event IS DISTINCT FROM 'SyncRep'"), "those that wait for a lock to end")
        self.assertLessEqual(self.backends(), 4)
        self.assert_reads_go_on()
        self.assert_writes_resume()

    def hold_writes_up(self, count):
        """An open transaction holds each write up, as a commit that waits for the standby does."""
        holder = self.enterContext(subprocess.Popen(
            [postgresql.program("psql"), "-XAtq", "-d", "srrpd"], env=self.primary.environment(),
            stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        holder.stdin.write(b"BEGIN; LOCK srrpd_writers; SELECT 'held';\n")
        holder.stdin.flush()
        holder.stdout.readline()
        self.registry.config.write_text(self.registry.config.read_text().replace(
            f"store-timeout = {self.STORE_TIMEOUT}", "store-timeout = 60"))
        for _ in range(count):
            self.enterContext(self.registry.connect()).send(self.registry.message(
                "CREATE DOMAIN", registrar="client1", domain_name="old.example"))
        self.addCleanup(holder.stdin.close)  # first, since the others wait for the writes
        wait_until(lambda: self.backends() == count and self.primary.sql(
            "SELECT count(*) FROM pg_locks WHERE NOT granted") == str(count), "the waiting writes")

    def test_with_no_synchronous_standby_writes_may_take_more(self):
        self.primary.sql("ALTER SYSTEM SET synchronous_standby_names = ''")
        self.primary.sql("SELECT pg_reload_conf()")
        wait_until(lambda: self.primary.sql("SHOW synchronous_standby_names") == "", "the reload")
        self.hold_writes_up(5)
        self.assertEqual(self.holdings("client0"), {"old.example"})

    def test_as_many_writes_as_there_are_connections_do_not_take_them_all(self):
        self.hold_writes_up(4)
        self.assertEqual(self.register("fifth", 1), 300)
        self.assertIn("two thirds", self.registry.log()[-1])
        self.assertEqual(self.holdings("client0"), {"old.example"})


class InheritedHome(Example):
    def test_a_home_that_the_user_cannot_enter_is_not_libpqs(self):
        """As under xinetd, which changes the user and keeps root's environment."""
        home = self.folder / "home"
        home.mkdir(0)
        self.addCleanup(home.chmod, 0o700)
        sandbox.hand_over(self.registry.folder)
        for name in "srrpd", "srrpd-postgresql.so":
            Path(shutil.copy(harness.BUILD / name, self.folder)).chmod(0o755)
        done = subprocess.run([self.folder / "srrpd", "-c", self.registry.config],
                              input=self.registry.message("STATUS ACCOUNT", registrar="client0"),
                              capture_output=True, env=self.registry.environment(HOME=str(home)),
                              **postgresql.unprivileged())
        self.assertEqual(done.stdout[:3], b"200", self.registry.log()[-1:])


class Pgbouncer(Example):
    def setUp(self):
        super().setUp()
        self.pgbouncer = self.start_pgbouncer()
        config, direct = self.registry.config, self.registry.config.read_text()
        self.addCleanup(config.write_text, direct)
        config.write_text(re.sub(r"(?m)^database.*", "", direct).replace(";database", "database"))

    def start_pgbouncer(self):
        config = self.folder / "pgbouncer.ini"
        config.write_text(self.fill("pgbouncer.ini"))
        config.chmod(0o644)
        with open(self.folder / "pgbouncer.log", "wb") as log:
            process = subprocess.Popen([shutil.which("pgbouncer") or "/usr/sbin/pgbouncer", config],
                                       stdout=log, stderr=log, **postgresql.unprivileged())
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        wait_until(lambda: "process up" in (self.folder / "pgbouncer.log").read_text(), "pgbouncer")
        return process

    def register(self, number):
        return self.registry.srrp("CREATE DOMAIN", registrar="client0", request_id=number,
                                  domain_name=f"n{number}.example").code

    def sessions(self):
        return set(self.primary.sql("SELECT pid FROM pg_stat_activity"
                                    " WHERE usename = 'srrpd'").split())

    def test_every_job_leaves_its_connection_fit_for_the_next(self):
        """pgbouncer drops one that is left in a transaction, and clears prepared statements."""
        wait_until(lambda: not self.sessions(), "the end of the direct connections")
        self.assertEqual(self.register(0), 200)
        pooled = self.sessions()
        self.assertTrue(pooled)
        for job, status in (("check", 0), ("dump", 0), ("zone example", 0), ("maintain", 0),
                            ("init", 1), ("registrar show nobody", 1), ("check", 0)):
            self.registry.admin(*job.split(), status=status)
            pooled, before = self.sessions(), pooled
            self.assertLessEqual(before, pooled, job)

    def test_one_shot_processes_share_its_connections_before_and_after_a_failover(self):
        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(set(pool.map(self.register, range(40))), {200})
        self.assertIn(len(self.sessions()), range(1, 21))
        self.fail_over()
        self.ports["db1"] = self.standby.port
        (self.folder / "pgbouncer.ini").write_text(self.fill("pgbouncer.ini"))
        self.pgbouncer.send_signal(signal.SIGHUP)
        wait_until(lambda: self.register(40) == 200, "the new primary")
        self.assertEqual(len(self.holdings("client0")), 41)

    def test_a_request_before_the_promotion_does_not_leave_it_read_only(self):
        self.primary.kill()
        self.ports["db1"] = self.standby.port
        (self.folder / "pgbouncer.ini").write_text(self.fill("pgbouncer.ini"))
        self.pgbouncer.send_signal(signal.SIGHUP)
        wait_until(lambda: self.register(0) == 300 and self.standby.sql(
            "SELECT pid FROM pg_stat_activity WHERE usename = 'srrpd'"), "a request to the standby")
        self.run_sql(self.standby, "promote.sql")
        self.assertEqual(self.register(0), 200, self.registry.log()[-1])
