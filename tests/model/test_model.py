"""Random commands in SRRP, RRP, the SRS and EPP, and from the operator, against the model.

For another way of serving or another store, subclass Model and set registry_class. MODEL_SEED and
MODEL_STEPS in the environment choose another or a longer run.
"""

import os

import harness
from model import trial

SEED = int(os.environ.get("MODEL_SEED", 4))
STEPS = int(os.environ.get("MODEL_STEPS", 600))


class Model(harness.TestCase):
    protocols = ("srrp", "rrp", "srs", "epp")

    def test_every_reply_is_the_models(self):
        lacking = trial.goals(self.protocols)
        trial.Trial(self, SEED, lacking, "2031-01-31", has_redemption=False).run(STEPS)
        second = trial.Trial(self, SEED, lacking, "2032-02-29", has_redemption=True)
        second.run(STEPS, until_done=True)
        self.assertEqual(dict(lacking), {}, "what did not happen often enough")
