"""SIGKILL at random under mixed load. CRASH_KILLS is shared by the two tests; CRASH_SEED seeds."""

import os
import sys
import unittest

from crash import epp_writes
from crash.rig import Rig
from crash.storm import Storm

KILLS = int(os.environ.get("CRASH_KILLS", "120")) // 2
SEED = int(os.environ.get("CRASH_SEED", "1"))


class RandomKills(unittest.TestCase):
    def weather(self, resident, *more):
        quotas = {"kills inside the gate": KILLS // 10, **dict.fromkeys(
            ["acknowledged writes", "RRP requests", "SRS writes repeated after a kill",
             "backups restored", "acknowledged EPP writes", "EPP writes with no reply",
             *(f"EPP writes done: {kind}" for kind in epp_writes.KINDS), *more], 1)}
        with Rig(shim=False) as rig:
            try:
                counts = Storm(rig, SEED, resident).run_for(KILLS, quotas)
            except AssertionError:
                print(*[line for line in rig.log().splitlines() if "code=300" in line][:5],
                      sep="\n", file=sys.stderr)
                raise
        if "CRASH_KILLS" in os.environ:
            print(*(f"\n{count:8} {what}" for what, count in sorted(counts.items())),
                  file=sys.stderr)
        for what, quota in quotas.items():
            self.assertGreaterEqual(counts[what], quota, what)

    def test_one_shot_processes(self):
        self.weather(False)

    def test_resident_server_beside_one_shot_processes(self):
        self.weather(True, "resident replies", "kills of the resident server",
                     "acknowledged EPP writes by the resident server")
