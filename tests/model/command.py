"""What the commands of all protocols in the model have in common."""


class Refused(Exception):
    """Ends a command, after a refusal that leaves nothing more to check."""


class WrongGuess(Exception):
    """The one refusal that leaves a mark."""


class Command:
    """One registrar's command on a registry, which is thrown away if there is any refusal.

    The specifications seldom say which of two faults is reported, so all are collected. Each method
    of a subclass is a command, and returns the reply's attributes as a list of pairs.
    """

    SUCCESS, WRONG_GUESS = 200, 412

    def __init__(self, registry, who):
        self.registry = registry
        self.who = registry.actor = who
        self.code = self.SUCCESS
        self.refusals = set()

    def refuse(self, code, condition=True):
        if condition:
            self.refusals.add(code)

    def stop(self, code, condition=True):
        if condition:
            self.refusals.add(code)
            raise Refused

    def settle(self):
        """What has been refused so far comes before all that follows."""
        if self.refusals:
            raise Refused
