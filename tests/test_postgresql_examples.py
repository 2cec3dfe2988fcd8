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
import postgresql
import resident
from deployment import run, sandbox
from resident import wait_until

EXAMPLES = harness.SOURCE / "examples/postgresql"
CLIENTS = 6


class Example(unittest.TestCase):
    """Follows docs/postgresql.md. Only hosts, ports and paths are filled in."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="srrpd-")))
        self.primary = self.enterContext(postgresql.Cluster())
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
            primary=self.primary, login="user=replicator application_name=db2"))
        self.ports["db2"] = self.standby.port
        wait_until(lambda: self.primary.sql("SELECT sync_state FROM pg_stat_replication") == "sync",
                   "the standby")
        self.registry = self.make_registry()

    def make_secrets(self, password):
        tls = self.folder / "tls"
        tls.mkdir()
        sandbox.make_certificate(tls / "database-ca", "/CN=database authority")
        sandbox.make_certificate(tls / "server", "/CN=db", tls / "database-ca", "DNS:localhost")
        for name, line in (("pgpass", f"*:*:srrpd:srrpd:{password}"),
                           ("userlist.txt", f'"srrpd" "{password}"')):
            (self.folder / name).touch(0o600)
            (self.folder / name).write_text(line + "\n")
        sandbox.hand_over(self.folder)

    def fill(self, name):
        text = (EXAMPLES / name).read_text()
        text = re.sub(r"(db\d)\.example(:| port=)5432",
                      lambda old: f"localhost{old[2]}{self.ports[old[1]]}", text)
        text = re.sub(r"/etc/(srrpd|postgresql|pgbouncer)|/run/postgresql", str(self.folder), text)
        return text.replace("192.0.2.0/24", "127.0.0.1/32")

    def run_sql(self, cluster, name, *options):
        cluster.run("psql", "-X", "-v", "ON_ERROR_STOP=1", *options, "-f", EXAMPLES / name)

    def make_registry(self):
        text = self.fill("srrpd.conf").replace("[registry]", "[registry]\nlog = srrpd.log")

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

    def holdings(self, registrar):
        """Its domains, which must be what it has paid for."""
        names = self.registry.srrp("LIST DOMAINS", limit=1000, registrar=registrar).all("domain")
        balance = self.registry.srrp("STATUS ACCOUNT", registrar=registrar)["balance"]
        self.assertEqual(float(balance), -10 * len(names))
        return {name.split()[0] for name in names}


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

    def cut_off_waiting_commit(self):
        wait_until(lambda: self.primary.sql("SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
                                            " WHERE wait_event = 'SyncRep'"), "COMMIT")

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
