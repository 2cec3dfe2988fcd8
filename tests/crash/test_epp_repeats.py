"""What docs/durability.md says of an EPP write that is sent again after it was applied."""

import functools
import unittest

from crash import epp_writes
from crash.rig import Rig

REPEATED = {"new password": {2200}, "create": {2302}, "contact update": {1000},
            "domain update": {2306}, "host update": {2303}, "renew": {2306}, "request": {2300},
            "reject": {2301}, "cancel": {2301}, "approve": {2201, 2301}, "acknowledge": {2303},
            "delete": {2303, 2304}, "restore": {1000, 2304}}


class Repeats(unittest.TestCase):
    def test_a_repeated_write_changes_nothing(self):
        rig = self.enterContext(Rig(shim=False))
        rig.add_registrar("gamma")
        life = epp_writes.Life("epp", "alpha", "beta", "gamma")
        for write in life.writes():
            request = life.request(write, rig.secrets)
            self.assertIn(write.code_in(epp_writes.send(rig, request, config=write.config(rig))),
                          (1000, 1001), write)
            life.apply(write, rig.secrets)
            before = rig.admin("dump")
            self.assertIn(write.code_in(epp_writes.send(rig, request, config=write.config(rig))),
                          REPEATED.get(write.kind) or REPEATED[write.kind.split()[-1]], write)
            self.assertEqual(rig.admin("dump"), before, write)
            self.assertEqual(life.look(write.reader, functools.partial(epp_writes.ask, rig)),
                             life.view(write.reader))
