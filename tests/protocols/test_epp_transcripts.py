"""EPP's transcripts, on each engine and in each mode.

`make test` plays all of them through one-shot processes on Berkeley DB, and those of the session
on a resident server on PostgreSQL.
"""

import unittest

import harness
from harness import epp, postgresql, resident, transcript

QUICK = ("postgresql_resident_epp_session",)
OTHERS = {"resident_": resident.Crowded, "postgresql_": postgresql.Registry,
          "postgresql_resident_": postgresql.ResidentRegistry}

globals().update(transcript.test_classes(__name__, "epp"))
globals().update({
    name: tests if name in QUICK else harness.long_run(tests)
    for prefix, registry_class in OTHERS.items()
    for name, tests in transcript.test_classes(__name__, "epp", registry_class, prefix).items()})


@unittest.skipUnless(epp.SCHEMA.exists(), "without ../shared, no EPP frame is validated")
class Validity(harness.TestCase):
    def test_a_frame_that_breaks_the_schemas_would_be_noticed(self):
        with epp.Client(self.make_registry()) as client:
            greeting = client.greeting.xml
        self.assertEqual(epp.validity_errors([greeting]), "")
        broken = greeting.replace(b">1.0<", b">2<")
        self.assertIn("version", epp.validity_errors([greeting, broken]))
