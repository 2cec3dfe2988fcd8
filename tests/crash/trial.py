"""Runs a scenario again and again, with a fault at a different step each time."""

import errno
import itertools
import random

from crash.disk import Disk, develop
from crash.rig import KILL

# For each fault: the verdict on its step, and whether later steps that need space fail too.
FAULTS = {
    "kill": (KILL, False),
    "power loss": (KILL, False),
    "full disk": (errno.ENOSPC, True),
    "one I/O error": (errno.EIO, False),
    "I/O errors": (errno.EIO, True),
}


class Trials:
    """With `honest` false, the disk says yes to syncs and ignores them."""

    def __init__(self, scenario, seed, honest=True):
        self.scenario, self.rig, self.seed, self.honest = scenario, scenario.rig, seed, honest
        self.rewind = self.rig.bookmark()
        if not scenario.starts_empty:
            scenario.before = scenario.state()
        self.steps, self.missed = [], set()
        self.rewind()
        scenario.lead_in(lambda step: None)
        assert scenario.run(self.steps.append), "the work fails with no fault"
        scenario.resume(True, None)
        scenario.after = scenario.state()
        assert scenario.after != scenario.before and self.steps, "the work does nothing"

    def distinct_steps(self):
        """The steps to strike at, and the moment after the last.

        A checkpoint writes one file hundreds of times in a row. Where the same call on the same
        file repeats so, only the first, the middle and the last of those calls are taken.
        """
        numbers = {len(self.steps)}
        for _, run in itertools.groupby(range(len(self.steps)), lambda at: self.steps[at][1:]):
            run = list(run)
            numbers |= {run[0], run[len(run) // 2], run[-1]}
        return sorted(numbers)

    def describe(self, number):
        if number == len(self.steps):
            return "after the last step"
        step = self.steps[number]
        return f"step {number}: {step.call} {step.path.relative_to(self.rig.disk)}"

    def watcher(self, disk, fault=None, at=None):
        verdict, lasting = FAULTS.get(fault, (None, False))

        def watch(step):
            number = next(numbers)
            if fault and step.call != "forget" and (
                    number == at or lasting and number > at and step.call != "remove"):
                self.missed.discard((fault, at))
                if step.call == "sync" and verdict != KILL:
                    disk.fail_sync(step.path)
                return verdict
            if step.call == "write":
                disk.write(step.path)
            if step.call == "forget":
                disk.forget(step.path)
            if step.call == "sync" and self.honest:
                disk.sync(step.path)
            return None
        numbers = itertools.count()
        return watch

    def lose_power(self, disk, share, seed):
        """`share` of what was not synced has reached the disk."""
        chance = random.Random(f"{self.seed} {seed}")
        return disk.lose_power(lambda: chance.random() < share)

    def boot(self, image, acknowledged, probe=None):
        develop(image, self.rig.disk)
        self.rig.restamp()  # a power loss can keep the gate and the ctime of one moment
        self.rig.reboot()
        self.scenario.resume(acknowledged, None)
        self.rig.probe()
        self.scenario.judge(self.scenario.state(probe), acknowledged)

    def run(self, fault, at):
        scenario = self.scenario
        self.rewind()
        if at < len(self.steps) and self.steps[at].call != "forget":
            self.missed.add((fault, at))
        with Disk(self.rig.disk) as disk:
            scenario.lead_in(self.watcher(disk))
            acknowledged = scenario.run(self.watcher(disk, fault, at))
            if fault == "power loss":
                for image in [self.lose_power(disk, share, at) for share in (0, 0.5)]:
                    self.boot(image, acknowledged)
                return
            at_once = acknowledged and fault != "kill" and self.lose_power(disk, 0, at)
            # Whatever the fault left unsynced must not undo what is acknowledged after it.
            scenario.resume(acknowledged, self.watcher(disk))
            probe = self.rig.probe(watch=self.watcher(disk))
            image = self.lose_power(disk, 0.5 * ((at + self.seed) % 2), at)
        scenario.judge(scenario.state(probe), acknowledged)
        self.boot(image, acknowledged, probe)
        if at_once and at < len(self.steps):
            self.boot(at_once, acknowledged)
