"""What idle EPP connections cost a resident server."""

import resource
import sys
import unittest

import harness
from harness import epp, resident

sys.path.append(str(harness.SOURCE / "bench"))
from epp_workload import idle_memory  # noqa: E402

MOST_FILES = resource.getrlimit(resource.RLIMIT_NOFILE)[1]


@harness.long_run
class Idle(harness.TestCase):
    registry_class = resident.Registry

    def setUp(self):
        self.addCleanup(resource.setrlimit, resource.RLIMIT_NOFILE,
                        resource.getrlimit(resource.RLIMIT_NOFILE))
        resource.setrlimit(resource.RLIMIT_NOFILE, (MOST_FILES, MOST_FILES))

    @unittest.skipIf("sanitized" in harness.BUILD.name, "ASan keeps freed memory")
    def test_a_thousand_sessions_take_under_8_mebibytes(self):
        registrars = [f"registrar-{number}" for number in range(4)]
        registry = self.make_registry(registrars=registrars, session_limit=300)
        sessions = [(each, registry.secrets[each], f"{each}.example") for each in registrars]
        for registrar, _, domain in sessions:
            registry.srrp("CREATE DOMAIN", domain_name=domain, registrar=registrar, expect=200)
        server = registry.server
        self.assertLess(idle_memory(server.process.pid, server.ports["epp"], sessions), 8)

    @unittest.skipIf(MOST_FILES < 18000, "too few files may be open")
    def test_their_empty_buffers_do_not_use_up_the_budget_of_unfinished_requests(self):
        """Each keeps a buffer of nearly 1 KiB, and the budget is 8 MiB."""
        registry = self.make_registry()
        hello = epp.frame(epp.document("<hello/>").ljust(880))
        for _ in range(8500):
            connection = self.enterContext(registry.connect("epp"))
            connection.send(hello)
            connection.read(b"</epp>")
            connection.read(b"</epp>")
        with epp.Client(registry) as client:
            # The server takes this in two reads.
            self.assertIsNone(client.ask(epp.document("<hello/>").ljust(20000)).code)
