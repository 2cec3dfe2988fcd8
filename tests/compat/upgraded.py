"""What must hold for the registry of story.py, however it came from format 1 to today's."""

import harness
from compat import story
from compat.corrections import ANSWERS
from srrpadm.test_zone import server_lines

CORRECTIONS = {answer.question: answer for answer in ANSWERS}


class UpgradedCase(harness.TestCase):
    maxDiff = None

    def make_empty(self, secrets, registry_class=harness.Registry):
        """A registry of today's, with the story's settings and clock."""
        registry = self.enterContext(registry_class(
            zones=story.ZONES, registrars=(), clock=story.END, on_expiry="lapse", **story.SETTINGS))
        registry.secrets = secrets
        return registry

    def assert_same_answer(self, question, old, new):
        if correction := CORRECTIONS.get(question):
            self.assertIn(correction.old, "\n".join(old))
            old = "\n".join(old).replace(correction.old, correction.new).split("\n")
        if " show " in question:
            # These print a record's attributes, in no promised order, and there are more now.
            self.assertEqual([line for line in old if line not in new], [])
        else:
            self.assertEqual(new, old)

    def assert_same_answers(self, registry, old_answers):
        new_answers = story.read(registry)
        self.assertEqual(list(new_answers), list(old_answers))
        self.assertLessEqual(set(CORRECTIONS), set(old_answers))
        for question, old in old_answers.items():
            with self.subTest(question):
                self.assert_same_answer(question, old, new_answers[question])

    def assert_life_goes_on(self, registry):
        """The rules of today bind what the release stored, and new ids meet none of the old."""
        def send(command, label, *lines, expect=200, **attributes):
            return registry.srrp(command, *lines, domain_name=f"{label}.example", expect=expect,
                                 **attributes)

        self.assertIn("faults: 0", registry.admin("check").stdout)
        cluster = send("QUERY DOMAIN", "zz-deleted")["cluster-id"]
        registry.srrp("SET NAMESERVERS", *server_lines("ns.other.test"), cluster_id=cluster,
                      expect=200)
        restored = send("RESTORE DOMAIN", "zz-deleted")["cluster-id"]
        self.assertEqual(registry.srrp("QUERY CLUSTER", cluster_id=restored)["ns1-name"],
                         story.OUTSIDE[0])

        send("TRANSFER DOMAIN", "renewed", domain_auth="sesame", registrar="beta")
        self.assertIn("automatic renewal from 2031-01-15 to 2032-01-15, taken over in a transfer",
                      registry.admin("registrar", "statement", "beta").stdout)

        send("SET STATUS", "own-lock", status="inactive", expect=411)
        registry.srrp("SET NAMESERVERS", *server_lines("ns.other.test"), expect=411,
                      cluster_id=send("QUERY DOMAIN", "own-lock")["cluster-id"])
        self.assertIn("number=123\n", registry.admin("registrar", "show", "123").stdout)
        send("CREATE DOMAIN", "after", *server_lines("ns.new.test"))
        self.assertIn("faults: 0", registry.admin("check").stdout)

    def assert_whole(self, registry, old_answers):
        self.assert_same_answers(registry, old_answers)
        self.assert_life_goes_on(registry)
