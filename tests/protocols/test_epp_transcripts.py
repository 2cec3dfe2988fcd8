"""EPP's transcripts, on each engine and in each mode.

`make test` plays all of them through one-shot processes on Berkeley DB, and those of the session
on a resident server on PostgreSQL.
"""

import unittest

import harness
from harness import epp, postgresql, resident, transcript

FOLDER = transcript.FOLDER / "epp"
PATHS = list(FOLDER.glob("*.txt"))

globals().update(transcript.test_classes(__name__, "epp"))


@harness.long_run
@harness.variant
class Resident(transcript.base_class(PATHS, resident.Crowded)):
    pass


@harness.long_run
@harness.variant
class PostgreSQL(transcript.base_class(PATHS, postgresql.Registry)):
    pass


@harness.variant
class ResidentPostgreSQL(transcript.base_class(PATHS, postgresql.ResidentRegistry,
                                               quick=FOLDER / "session.txt")):
    pass


@unittest.skipUnless(epp.SCHEMA.exists(), "without ../shared, no EPP frame is validated")
class Validity(harness.TestCase):
    def test_a_frame_that_breaks_the_schemas_would_be_noticed(self):
        with epp.Client(self.make_registry()) as client:
            greeting = client.greeting.xml
        self.assertEqual(epp.validity_errors([greeting]), "")
        broken = greeting.replace(b">1.0<", b">2<")
        self.assertIn("version", epp.validity_errors([greeting, broken]))
