"""examples/clients/ and the commands of docs/registrar.md, through xinetd and stunnel."""

import importlib.util
import re
import ssl
import unittest
from unittest import mock

from harness.deployment import Deployment, run, sandbox

CLIENTS = sandbox.SOURCE / "examples/clients"


class Clients(unittest.TestCase):
    def setUp(self):
        self.service = self.enterContext(Deployment())
        self.secret = self.service.secret()

    def call(self, *command, **changes):
        """In the environment that `make serve` gives."""
        self.service.write_environment("alpha")
        return run("sh", "-c", '. "$0"; exec env "$@"', self.service.folder / "environment",
                   *(f"{name}={value}" for name, value in changes.items()), *command)

    def test_the_guide(self):
        guide = (sandbox.SOURCE / "docs/registrar.md").read_text()
        commands = "".join(re.findall(r"(?ms)^```sh\n(.*?)^```", guide))
        done = self.call("sh", "-ec", commands)
        self.assertEqual(done.returncode, 0, done)
        self.assertEqual(re.findall(r"(?m)^\d{3}\b", done.stdout), ["200"] * commands.count("\n"))
        self.assertIn("domain=shop.example", done.stdout)

    def test_shell(self):
        order = ("shop.example", "a.example.net", "b.example.net")
        first = self.call(CLIENTS / "register.sh", "1", *order)
        self.assertRegex(first.stdout, r"^shop.example is registered until \d{4}-\d\d-\d\d\n$")
        self.assertIn("name-server=a.example.net\nname-server=b.example.net\n",
                      self.service.srrpadm("domain", "show", "shop.example"))
        self.assertEqual(self.call(CLIENTS / "register.sh", "1", *order).stdout, first.stdout)
        other = self.call(CLIENTS / "register.sh", "2", *order)
        self.assertEqual(other.returncode, 1)
        self.assertRegex(other.stderr, r"was refused: \w")

    def test_python(self):
        client = CLIENTS / "srrp_client.py"
        done = self.call(client, "create", "domain", "domain-name=Bücher.example")
        self.assertEqual(done.returncode, 0, done)
        self.assertEqual(self.call(client, "list", "domains").stdout,
                         "200\ndomain=xn--bcher-kva.example\n")
        self.service.credentials().write_text("registrar-id=alpha\r\nregistrar-auth=wrong\r\n")
        done = self.call(client, "list", "domains")
        self.assertEqual((done.returncode, done.stdout[:3]), (1, "412"))

    def test_python_sends_nothing_unsafe(self):
        create = (CLIENTS / "srrp_client.py", "create", "domain")
        self.assertIn("control character",
                      self.call(*create, "domain-name=a.example\nstatus=inactive").stderr)
        self.assertIn("a line 4 KiB", self.call(*create, "domain-auth=" + "x" * 5000).stderr)
        sandbox.make_certificate(self.service.folder / "other", "/CN=another authority")
        done = self.call(*create, "domain-name=a.example",
                         SRRP_CA_FILE=self.service.folder / "other.pem")
        self.assertIn("certificate verify failed", done.stderr)
        self.assertNotIn("a.example", self.service.srrpadm("domain", "list"))

    def test_python_retries_after_a_lost_reply(self):
        spec = importlib.util.spec_from_file_location("srrp_client", CLIENTS / "srrp_client.py")
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        client = module.Client("127.0.0.1", self.service.ports["srrp"], "alpha", self.secret,
                               ssl.create_default_context(cafile=self.service.ca_file))
        exchange, replies = client.exchange, []

        def lose_the_first(message):
            replies.append(exchange(message))
            if len(replies) == 1:
                raise ConnectionResetError()
            return replies[-1]
        with mock.patch.object(client, "exchange", lose_the_first):
            reply = client.request("CREATE DOMAIN", [("domain-name", "a.example")])
        self.assertEqual(reply[0], 200)
        self.assertEqual(replies, [reply, reply])
        with mock.patch.object(client, "exchange", side_effect=[TimeoutError(), (412, [])]):
            self.assertRaisesRegex(OSError, "try again with request-id=order-1", client.request,
                                   "DELETE DOMAIN", [("request-id", "order-1")])
