"""An EPP client in a storm. It reads after each write, and repeats one that has left nothing."""

import collections
import itertools
import random

from crash import epp_writes
from crash.epp_writes import is_whole


class Client:
    """It has registrars of its own, so that it knows their passwords and their messages."""

    def __init__(self, storm, number):
        self.storm, self.rig, self.number = storm, storm.rig, number
        self.chance = random.Random(f"{storm.seed} EPP {number}")
        self.registrars = [f"{role}-{number}" for role in ("losing", "gaining", "rekeyed")]
        self.lives = []
        for registrar in self.registrars:
            self.rig.add_registrar(registrar)

    def goes_to_resident(self):
        return self.storm.resident and self.chance.random() < 0.5

    def send(self, request, to_resident, **options):
        if to_resident:
            return self.storm.ask_resident(request, is_whole, protocol="epp")
        result = self.storm.run(*epp_writes.ONE_SHOT, feed=request, **options)
        assert is_whole(result.output) or result.status == -9, result
        return result.output

    def ask(self, registrar, *documents):
        request = epp_writes.session(registrar, self.rig.secrets[registrar], *documents)
        while not is_whole(output := self.send(request, self.goes_to_resident(), mortal=False)):
            pass
        return epp_writes.responses(output)

    def has_password(self, write):
        """Returns whether the new password works. Either that or the old one must."""
        codes = [epp_writes.responses(self.send(epp_writes.session(write.registrar, secret), False,
                                                mortal=False))[0].code
                 for secret in (self.rig.secrets[write.registrar], write.password)]
        assert sorted(codes) == [1000, 2200], f"{write}: the logins got {codes}"
        return codes[1] == 1000

    def is_there(self, life, write):
        if write.password:
            return self.has_password(write)
        seen, after = life.look(write.reader, self.ask), life.view_after(write)
        assert seen in (life.view(write.reader), after), f"half of {write}: {seen}, not {after}"
        return seen == after

    def attempt(self, life, write):
        """Returns whether the write is there."""
        to_resident = self.goes_to_resident() and not write.redemption
        # Some are spared, since one that computes a slow hash would hardly ever get to its reply.
        output = self.send(life.request(write, self.rig.secrets), to_resident,
                           mortal=self.chance.random() < 0.8, config=write.config(self.rig))
        code, is_there = write.code_in(output), self.is_there(life, write)
        if code is None:
            self.storm.count("EPP writes with no reply")
            if is_there:
                self.storm.count("EPP writes with no reply that were there")
            return is_there
        assert code in (1000, 1001), f"{write}: {output}"
        assert is_there, f"{write} was acknowledged, and is lost"
        self.storm.count("acknowledged EPP writes")
        if to_resident:
            self.storm.count("acknowledged EPP writes by the resident server")
        return True

    def work(self):
        queues = dict.fromkeys(self.registrars, 0)
        for number in itertools.count():
            life = epp_writes.Life(f"e{self.number}-{number}", *self.registrars, queues)
            self.lives.append(life)
            for write in life.writes():
                while not self.attempt(life, write):
                    pass
                life.apply(write, self.rig.secrets)
                self.storm.count(f"EPP writes done: {write.kind}")
                if self.storm.over.is_set():
                    return

    def audit(self, records):
        """Each write has its events and its charge once, also after all later kills."""
        events = collections.Counter(
            (found["client-transaction"], found["type"], found["name"]) for table, found in records
            if table == "event" and " write " in found.get("client-transaction", ""))
        assert set(events.values()) <= {1}, f"written twice: {events.most_common(1)}"
        transactions = {transaction for transaction, _, _ in events}
        charges = collections.Counter(found.get("domain-name")
                                      for table, found in records if table == "ledger")
        for life in self.lives:
            for number, write in enumerate(life.done):
                assert not write.changes or life.transaction(number) in transactions, write
            assert charges[life.domain[1]] == sum(write.charges for write in life.done), life.label
        for registrar in self.registrars:
            request = epp_writes.session(registrar, self.rig.secrets[registrar])
            assert is_whole(self.send(request, False)), f"{registrar}'s password is lost"
