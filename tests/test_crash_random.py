"""SIGKILL at random under mixed load. CRASH_KILLS is shared by the two tests; CRASH_SEED seeds."""

import os
import sys
import unittest

from crash.rig import Rig
from crash.storm import Storm

KILLS = int(os.environ.get("CRASH_KILLS", "120")) // 2
SEED = int(os.environ.get("CRASH_SEED", "1"))


class RandomKills(unittest.TestCase):
    def weather(self, resident):
        with Rig(shim=False) as rig:
            try:
                counts = Storm(rig, SEED, resident).run_for(KILLS)
            except AssertionError:
                print(*[line for line in rig.log().splitlines() if "code=300" in line][:5],
                      sep="\n", file=sys.stderr)
                raise
        if "CRASH_KILLS" in os.environ:
            print(*(f"\n{count:8} {what}" for what, count in sorted(counts.items())),
                  file=sys.stderr)
        self.assertGreaterEqual(counts["kills inside the gate"], KILLS // 10)
        for what in ("acknowledged writes", "RRP requests", "backups restored"):
            self.assertGreater(counts[what], 0, what)
        return counts

    def test_one_shot_processes(self):
        self.weather(resident=False)

    def test_resident_server_beside_one_shot_processes(self):
        counts = self.weather(resident=True)
        self.assertGreater(counts["resident replies"], 0)
        self.assertGreater(counts["kills of the resident server"], 0)
