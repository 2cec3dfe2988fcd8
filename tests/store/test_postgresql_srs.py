"""An SRS write on PostgreSQL, when the answer to one of its request's commits is lost."""

import harness
from harness import postgresql, srs


@harness.long_run
class LostCommits(harness.TestCase):
    registry_class = postgresql.Registry

    def test_the_error_tells_if_the_write_may_have_run_and_a_repeat_runs_it_once(self):
        registry = self.make_registry()
        service = srs.Service(registry)
        service.enrol("alpha", 500)
        relay = postgresql.Relay(registry.cluster.port)
        self.addCleanup(relay.close)
        self.addCleanup(registry.configure, database=registry.uri())
        registry.configure(database=registry.uri(relay.port))
        service.do(srs.creation("counted.example"))
        errors = []
        for spared in range(relay.commits):
            name = f"n{spared}.example"
            request = service.message(srs.creation(name))
            relay.next_commit, relay.spared_commits = "lose", relay.commits + spared
            reply = service.send(request)
            self.assertIsNone(relay.next_commit)
            errors.append(reply.fault or reply.errors[0])
            self.assertIn((errors[-1], registry.srrp("QUERY DOMAIN", domain_name=name).code),
                          [("SYSTEM_ERROR", 401), ("UNDETERMINED_RESULT", 200), (None, 200)])
            udai = service.send(request).find("Domain").get("UDAI")
            valid = service.do(f'<UDAIValidQry DomainName="{name}" UDAI="{udai}"/>')
            self.assertEqual(valid.find("UDAIValid").get("Valid"), "1")
        self.assertIn("UNDETERMINED_RESULT", errors)
