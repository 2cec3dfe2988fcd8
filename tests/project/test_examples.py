"""Everything in examples/, and the cron jobs of inetd/."""

import datetime
import json
import os
import re
import tempfile
import unittest
from pathlib import Path

from harness.deployment import Deployment, run, sandbox

EXAMPLES = sandbox.SOURCE / "examples"
EXTENSIONS = ["check-domain", "list-domains", "list-clusters", "list-messages", "status-account",
              "set-dnssec", "restore-domain"]  # test_reports.py runs these
STORY = ["status-defaults", "status-server", "create-domain", "query-domain", "query-cluster",
         "create-cluster", "set-cluster", "set-nameservers", "delete-cluster", "set-expire",
         "set-status", "set-password", "create-contact", "set-contact", "set-contacts",
         "query-contact", "list-contacts", "transfer-domain", "delete-domain", "delete-contact"]


class Requests(unittest.TestCase):
    def setUp(self):
        self.service = self.enterContext(Deployment())

    def test_every_request_file(self):
        self.assertCountEqual(STORY + EXTENSIONS,
                              [path.stem for path in EXAMPLES.glob("requests/*.srrp")])
        date = f"{datetime.date.today().year + 3}-06-01"  # the file's own date will pass
        replies = {}
        for name in STORY:
            registrar = "beta" if name in ("transfer-domain", "delete-domain") else "alpha"
            done = self.service.srrp("--json", "--file", EXAMPLES / f"requests/{name}.srrp",
                                     *[f"expire-date={date}"] * (name == "set-expire"),
                                     credentials=self.service.credentials(registrar))
            self.assertEqual(done.returncode, 0, done)
            replies[name] = json.loads(done.stdout)["attributes"]
        self.assertEqual(replies["query-domain"]["domain-name"], "shop.example")
        self.assertEqual(replies["query-cluster"]["ns1-address"], ["192.0.2.1", "2001:db8::1"])
        self.assertEqual([replies["query-contact"][name] for name in ("email", "street")],
                         ["office@shop.example", ["1 Example Street"]])
        self.assertEqual(replies["list-contacts"]["contact"], ["holder-1"])
        done = self.service.srrp("--file", EXAMPLES / "requests/query-domain.srrp")
        self.assertEqual((done.returncode, done.stdout[:3]), (1, "401"))

    def test_a_repeated_request_id_gets_the_first_reply(self):
        request = ("--file", EXAMPLES / "requests/create-domain.srrp")
        first = self.service.srrp(*request, "request-id=order-1")
        self.assertEqual(first.stdout[:3], "200")
        self.assertEqual(self.service.srrp(*request, "request-id=order-1").stdout, first.stdout)
        self.assertEqual(self.service.srrp(*request).stdout[:3], "400")

    def test_printf_and_openssl(self):
        environment = {"SRRP_SERVER": f"localhost:{self.service.ports['srrp']}",
                       "SRRP_CA_FILE": self.service.ca_file,
                       "SRRP_CREDENTIALS": self.service.credentials()}
        done = run(EXAMPLES / "openssl-request", environment=environment)
        self.assertEqual((done.returncode, done.stdout[:3]), (0, "200"), done)
        done = run(EXAMPLES / "openssl-request",
                   environment={**environment, "SRRP_SERVER_NAME": "other.example"})
        self.assertEqual((done.returncode, done.stdout), (1, ""), done)


class Scripts(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.folder.chmod(0o755)
        self.environment = {"TMPDIR": self.folder, "SRRPD_BUILD": sandbox.BUILD}

    def sandbox(self, command):
        return run(EXAMPLES / "sandbox.py", command, self.folder / "link",
                   environment=self.environment)

    def test_the_demo_runs_and_leaves_nothing(self):
        done = run(EXAMPLES / "demo", environment=self.environment)
        self.assertEqual((done.returncode, done.stderr), (0, ""), done.stdout)
        self.assertRegex(done.stdout, r"(?si)> CREATE DOMAIN.*< registrar-id=alpha.*> TRANSFER.*"
                                      r"< registrar-id=beta.*<domain:creData.*"
                                      r"> <NZSRSRequest.*< <Domain [^>]*"
                                      r"shop\.example.*Domain Name: shop\.example.*\sSOA\s")
        self.assertRegex(done.stdout, r"(?s)<domain:create.*<domain:creData.*\$ srrp query.*"
                                      r"< domain-name=cafe\.example.*\sNS\s+ns\.example\.org")
        self.assertRegex(done.stdout, r'(?s)\$ curl http.*"ldhName": "shop\.example"')
        self.assertEqual(os.listdir(self.folder), [])

    def assert_the_page_shows_the_sample(self, printed):
        url, name = re.search(r"page is at (http://127\.0\.0\.1:\S+) and knows (\S+)\.\n",
                              printed).groups()
        done = run("curl", "--noproxy", "*", "--fail", "--location", "--header",
                   "Accept: text/html", f"{url}?q={name}")
        self.assertRegex(done.stdout, r"(?s)<html.*Sample Registrar.*</html>", done)

    def assert_trying_epp_works(self):
        """Runs that section of the README. Its poll has the transfer, and leaves no message."""
        section = (EXAMPLES / "README.md").read_text().partition("## Trying EPP\n\n")[2]
        script = re.sub(r"(?m)^ *make .*", "", section.partition("\n\n")[0])
        script = re.sub(r"(\.\./\.\./)?build/serving", str(self.folder / "link"), script)
        done = run("sh", "-ec", f'cd "$0"\n{script}\n../clients/epp_client.py epp-poll.xml',
                   sandbox.SOURCE)
        self.assertEqual(re.findall(r'result code="(\d+)"', done.stdout),
                         [*["1000"] * 4, "1001", "1301", "1000", "1000", "1300"], done)
        self.assertRegex(done.stdout, r'(?s)<msgQ count="1".*trStatus>pending<')

    def test_serving_prints_a_command_that_works(self):
        started = self.sandbox("start")
        self.addCleanup(self.sandbox, "stop")
        self.assertEqual(started.returncode, 0, started)
        done = run("sh", "-ec", started.stdout.partition("Try:")[2])
        self.assertEqual((done.returncode, done.stdout[:3]), (0, "200"), done)
        self.assertIn('DomainName="kiwi.example"', done.stdout)
        self.assertIn("<domain:name>tea.example<", done.stdout)
        self.assertIn('"ldhName": "hello.example"', done.stdout)
        self.assert_the_page_shows_the_sample(started.stdout)
        self.assert_trying_epp_works()
        self.assertIn("stop it first", self.sandbox("start").stderr)
        listener = int((self.folder / "link/listener.pid").read_text().split()[0])
        self.assertEqual(self.sandbox("stop").returncode, 0)
        self.assertEqual((sandbox.process_status(listener), os.listdir(self.folder)), ([], []))

    def test_stop_deletes_only_a_sandbox(self):
        (self.folder / "other").mkdir()
        (self.folder / "link").symlink_to(self.folder / "other")
        self.assertIn("not a sandbox", self.sandbox("stop").stderr)
        self.assertTrue((self.folder / "other").exists())


class Cron(unittest.TestCase):
    def setUp(self):
        self.service = self.enterContext(Deployment())

    def assert_silent(self, name):
        done = self.service.cron(name)
        self.assertEqual((done.returncode, done.stdout, done.stderr), (0, "", ""))

    def test_check(self):
        self.service.add_registrar("monitor")
        os.chown(self.service.credentials("monitor"), sandbox.USER.pw_uid, -1)
        done = self.service.cron("monitor")
        # A loaded machine may be slow enough for a warning.
        self.assertRegex(f"{done.returncode}{done.stdout}{done.stderr}",
                         r"\A(0|1SRRP WARNING .* 200 .*\n)\Z")
        self.service.stop()
        done = self.service.cron("monitor")
        self.assertEqual((done.returncode, done.stdout[:13]), (2, "SRRP CRITICAL"))

    def test_zone(self):
        self.service.srrp("--file", EXAMPLES / "requests/create-domain.srrp")
        self.assert_silent("zone")
        self.assertIn("2001:db8::1", (self.service.folder / "zones/example.zone").read_text())

    def test_maintain(self):
        self.assert_silent("maintain")

    def test_backup_keeps_fourteen_and_a_failure_removes_none(self):
        backups = self.service.folder / "backups"
        old = [f"200101{day:02}T032300Z" for day in range(1, 21)]
        for name in [*old, "partial/left-over", "mine"]:
            (backups / name).mkdir(parents=True)
        sandbox.hand_over(backups)
        self.assert_silent("backup")
        kept = sorted(path.name for path in backups.glob("*Z"))
        self.assertEqual((kept[:-1], len(kept)), (old[-13:], 14))
        self.assertTrue(os.listdir(backups / kept[-1]))
        self.assertTrue((backups / "mine").exists())
        self.service.config.write_text("nonsense\n")
        self.assertNotEqual(self.service.cron("backup").stderr, "")
        self.assertEqual(sorted(path.name for path in backups.glob("*Z")), kept)
