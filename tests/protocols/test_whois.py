"""WHOIS: its transcripts, and a client that never finishes. test_dns.py has Debian's client."""

import harness
from harness import transcript

globals().update(transcript.test_classes(__name__, "whois"))


class Timeout(harness.TestCase):
    def test_half_a_query_is_not_looked_up(self):
        reply = self.make_registry(request_timeout=1).request(b"a.exam", "whois", half_close=False)
        self.assertEqual(reply, b"Error: the query did not arrive in time.\r\n")
