"""The SRS's transcripts, on each engine and in each mode.

A request costs a run of gpg each way, so `make test` plays all of them only
through one-shot processes on Berkeley DB, and a few on a resident server on PostgreSQL.
"""

import unittest

import harness
from harness import postgresql, resident, srs, transcript

FOLDER = transcript.FOLDER / "srs"
PATHS = list(FOLDER.glob("*.txt"))

globals().update(transcript.test_classes(__name__, "srs"))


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
                                               quick=FOLDER / "protocols.txt")):
    pass


@unittest.skipUnless(srs.DTD.exists(), "without ../shared, no SRS reply is validated by its DTD")
class Validity(harness.TestCase):
    def test_a_reply_that_breaks_the_dtd_would_be_noticed(self):
        service = srs.Service(self.make_registry())
        service.enrol("alpha", 500)
        reply = service.do('<Whois DomainName="a.example"/>').document
        self.assertEqual(srs.validity_errors(reply), "")
        self.assertIn("Status", srs.validity_errors(reply.replace(b"Available", b"Free")))
