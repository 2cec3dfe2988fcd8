"""Random commands in SRRP, RRP and the SRS, and from the operator, against the model in model/.

For another way of serving or another store, subclass Model and set registry_class. MODEL_SEED and
MODEL_STEPS in the environment choose another or a longer run.
"""

import os

import harness
from model import trial

SEED = int(os.environ.get("MODEL_SEED", 1))
STEPS = int(os.environ.get("MODEL_STEPS", 600))


class Model(harness.TestCase):
    protocols = ("srrp", "rrp", "srs")

    def test_every_reply_is_the_models(self):
        goals = trial.goals(self.protocols)
        codes = trial.Trial(self, SEED, "2031-01-31", has_redemption=False).run(STEPS)
        second = trial.Trial(self, SEED, "2032-02-29", has_redemption=True)
        codes |= second.run(STEPS, wanted=goals - codes)
        self.assertEqual(goals - codes, set(), "codes that never came")
