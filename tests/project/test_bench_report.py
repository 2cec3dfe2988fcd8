"""The benchmark's verdicts agree with the figures that it prints beside them."""

import sys
import unittest
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "bench"))
from report import goal_row  # noqa: E402


class Goals(unittest.TestCase):
    def test_a_narrow_miss_is_not_rounded_up_to_its_goal(self):
        self.assertEqual(goal_row("ratio", 0.598, 0.6), ["ratio", "0.59", "at least 0.6", "**no**"])

    def test_a_value_at_its_goal_is_shown_as_it_is(self):
        self.assertEqual(goal_row("ratio", 0.6, 0.6), ["ratio", "0.60", "at least 0.6", "yes"])

    def test_a_narrow_pass_is_not_rounded_up_to_its_limit(self):
        self.assertEqual(goal_row("MiB", 2.999, 3, False), ["MiB", "2.99", "under 3", "yes"])
        self.assertEqual(goal_row("MiB", 3, 3, False), ["MiB", "3.00", "under 3", "**no**"])
