"""The benchmark of the SRS counts no reply but the right one."""

import sys
import unittest
from pathlib import Path
from urllib.parse import urlencode

sys.path.append(str(Path(__file__).resolve().parents[2] / "bench"))
from srs_workload import Request, read_reply, sandbox  # noqa: E402

REQUEST = Request("a.example", 1, "", "")
DOCUMENT = ('<NZSRSResponse><Response><Domain DomainName="a.example" Status="Active">'
            "<NameServers/></Domain></Response></NZSRSResponse>")


def reply(status=200, **fields):
    return f"HTTP/1.1 {status} OK\r\n\r\n{urlencode(fields)}"


class Replies(unittest.TestCase):
    def test_the_right_one(self):
        self.assertEqual(read_reply(REQUEST, reply(r=DOCUMENT, s="x")), (DOCUMENT, "x"))

    def test_wrong_ones(self):
        changes = [("a.example", "b.example"), ("Active", "Available"),
                   ("</Response>", "<Error/></Response>")]
        for wrong in ["", reply(r=DOCUMENT), reply(503, r=DOCUMENT, s="x"),
                      *(reply(r=DOCUMENT.replace(*change), s="x") for change in changes)]:
            with self.subTest(wrong), self.assertRaisesRegex(sandbox.SandboxError, "wrong reply"):
                read_reply(REQUEST, wrong)
