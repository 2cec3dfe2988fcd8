"""The rig fails a program that passes on Berkeley DB's advice, and no other."""

import unittest

from crash.rig import Process, Rig


class Advice(unittest.TestCase):
    def setUp(self):
        self.rig = self.enterContext(Rig(shim=False))

    def print_under_the_rig(self, text):
        return Process(self.rig, ["cat"], feed=text).wait().output

    def test_advice_is_a_failure(self):
        for text in ("BDB0060 PANIC: fatal region error\n",
                     "reply=AAAA\nreason=DB_RUNRECOVERY\n",
                     "r=BDB0060%20PANIC&s=-----BEGIN%20PGP%20SIGNATURE-----%0aAAAA"):
            with self.subTest(text), self.assertRaises(AssertionError):
                self.print_under_the_rig(text)

    def test_a_word_that_base64_spells_by_chance_is_not(self):
        for text in ("[action-document]\nreply-signature=4tbLPAnICXn+/A==\n",
                     "r=text&s=-----BEGIN%20PGP%20SIGNATURE-----%0a4tbLPAnICXn"):
            with self.subTest(text):
                self.assertEqual(self.print_under_the_rig(text), text)
