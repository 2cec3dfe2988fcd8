"""A kill, a power loss, a full disk and I/O errors, at the steps of each kind of work.

Each kind gets a sample of them, and every one with CRASH_STEPS=all. CRASH_SEED chooses the sample,
and what a power loss spares.
"""

import itertools
import os
import random
import unittest

import harness
from crash import epp_writes, scenarios
from crash.rig import Rig
from crash.trial import FAULTS, Trials

EVERY_STEP = os.environ.get("CRASH_STEPS") == "all"
SEED = int(os.environ.get("CRASH_SEED", "1"))


class Steps(unittest.TestCase):
    def interrupt(self, work, sample=2, always=lambda fault, step: False, **options):
        with Rig() as rig:
            trials = Trials(work(rig, **options), SEED)
            if issubclass(work, scenarios.RequestAtBrink):
                self.assertTrue(any(map(trials.scenario.critical, trials.steps)))
            pairs = list(itertools.product(FAULTS, trials.distinct_steps()))
            if sample and not EVERY_STEP:
                pairs = random.Random(f"{SEED} {work.__name__}").sample(pairs, sample) + [
                    (fault, at) for fault, at in pairs
                    if at < len(trials.steps) and always(fault, trials.steps[at])]
            for fault, at in pairs:
                with self.subTest(work=work.__name__, fault=fault, at=trials.describe(at),
                                  **options):
                    trials.run(fault, at)
            self.assertLess(len(trials.missed), len(pairs) / 2, "the faults did not strike")
            return trials.steps


class Requests(Steps):
    def test_request(self):
        self.interrupt(scenarios.Request, sample=None)

    def test_request_that_starts_a_log_file(self):
        self.interrupt(scenarios.LogSwitch)

    def test_request_that_writes_a_checkpoint(self):
        self.interrupt(scenarios.Checkpoint, always=lambda fault, step: (
            (fault, step.call, step.path.name) == ("full disk", "sync", "journal.db")))

    def test_resident_batch(self):
        steps = self.interrupt(scenarios.ResidentBatch, always=lambda fault, step: (
            fault == "power loss" and step.path.name != "gate"))
        self.assertEqual(sum(scenarios.is_log(step, "sync") for step in steps), 1)


class SrsRequests(Steps):
    def test_a_sample(self):
        self.interrupt(scenarios.SrsWrites, sample=4)

    @harness.long_run
    @harness.sanitized_in_ci
    def test_a_kill_and_a_power_loss_at_each_step(self):
        self.interrupt(scenarios.SrsWrites, sample=10,
                       always=lambda fault, step: fault in ("kill", "power loss"))


class EppRequests(Steps):
    def test_a_sample(self):
        self.interrupt(scenarios.EppWrite, kind="domain transfer approve")

    @harness.long_run
    @harness.sanitized_in_ci
    def test_a_kill_and_a_power_loss_at_each_step_of_each_kind(self):
        for kind in epp_writes.KINDS:
            self.interrupt(scenarios.EppWrite, kind=kind,
                           always=lambda fault, step: fault in ("kill", "power loss"))


class Recoveries(Steps):
    def test_after_a_request(self):
        self.interrupt(scenarios.Recovery, always=lambda fault, step: (
            (fault, step.call, step.path.name) == ("power loss", "sync", "journal.db")))

    def test_after_half_a_checkpoint(self):
        self.interrupt(scenarios.RecoveryOfCheckpoint)


class Commands(Steps):
    def test_transactions(self):
        for kind in (scenarios.RegistrarAdd, scenarios.Credit, scenarios.Transfer,
                     scenarios.Erasure):
            self.interrupt(kind)

    def test_jobs(self):
        for kind in (scenarios.BlockImport, scenarios.ImportZone, scenarios.Maintain):
            self.interrupt(kind)

    def test_a_move_killed_at_each_commit(self):
        self.interrupt(scenarios.MoveDomains, always=lambda fault, step: (
            fault == "kill" and scenarios.is_log(step, "sync")))

    def test_work_on_the_whole_store(self):
        for kind in (scenarios.Init, scenarios.Backup, scenarios.Restore, scenarios.Load):
            self.interrupt(kind)


@harness.long_run
@harness.sanitized_in_ci
class Upgrade(Steps):
    def test_killed_at_each_step(self):
        self.interrupt(scenarios.Upgrade, sample=4, always=lambda fault, step: fault == "kill")


class TheTrialsCanFail(unittest.TestCase):
    def test_a_disk_that_ignores_syncs_is_noticed(self):
        with Rig() as rig:
            trials = Trials(scenarios.Request(rig), SEED, honest=False)
            with self.assertRaisesRegex(AssertionError, "acknowledged, and is lost"):
                trials.run("power loss", len(trials.steps))

    def test_a_reboot_that_goes_unseen_is_noticed(self):
        with Rig() as rig:
            trials = Trials(scenarios.Request(rig), SEED)
            rig.reboot = lambda: None
            with self.assertRaisesRegex(AssertionError, "acknowledged, and is lost"):
                trials.run("power loss", len(trials.steps))
