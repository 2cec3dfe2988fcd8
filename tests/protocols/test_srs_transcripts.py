"""The SRS's transcripts, on each engine and in each mode.

A request costs a run of gpg each way, so `make test` plays all of them only
through one-shot processes on Berkeley DB, and a few on a resident server on PostgreSQL.
"""

import unittest

import harness
from harness import postgresql, resident, srs, transcript

QUICK = ("postgresql_resident_srs_protocols",)
OTHERS = {"resident_": resident.Crowded, "postgresql_": postgresql.Registry,
          "postgresql_resident_": postgresql.ResidentRegistry}

globals().update(transcript.test_classes(__name__, "srs"))
globals().update({
    name: tests if name in QUICK else harness.long_run(tests)
    for prefix, registry_class in OTHERS.items()
    for name, tests in transcript.test_classes(__name__, "srs", registry_class, prefix).items()})


@unittest.skipUnless(srs.DTD.exists(), "without ../shared, no SRS reply is validated by its DTD")
class Validity(harness.TestCase):
    def test_a_reply_that_breaks_the_dtd_would_be_noticed(self):
        service = srs.Service(self.make_registry())
        service.enrol("alpha", 500)
        reply = service.do('<Whois DomainName="a.example"/>').document
        self.assertEqual(srs.validity_errors(reply), "")
        self.assertIn("Status", srs.validity_errors(reply.replace(b"Available", b"Free")))
