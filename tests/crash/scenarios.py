"""Pieces of work to be interrupted, and what each may leave behind."""

import functools
import re
import signal
import time

from compat import format1
from crash import epp_writes, srs_client
from crash.rig import KILL, parse_dump, read_reply
from harness import srs


def is_log(step, call):
    return step.call == call and step.path.name.startswith("log.")


class Scenario:
    """One srrpadm command that is applied wholly or not at all."""

    arguments, feed = (), ""
    before = after = None
    starts_empty = False

    def __init__(self, rig):
        self.rig = rig
        self.prepare()

    def prepare(self):
        """Runs once. Every trial starts from the files that it leaves."""
        self.rig.do(self.rig.registration("old.example"))

    def lead_in(self, watch):
        """Runs at the start of each trial."""

    def run(self, watch):
        """Returns what was acknowledged."""
        result = self.rig.attempt(*self.arguments, feed=self.feed, watch=watch)
        assert result.status != 1 or result.errors.startswith("srrpadm: "), result
        return result.status == 0

    def resume(self, acknowledged, watch):
        """What the operator must do before the registry serves. Mostly, nothing."""

    def state(self, probe=None):
        return self.rig.state(probe)

    def judge(self, state, acknowledged):
        assert state in (self.before, self.after), f"half applied: {state ^ self.before}"
        assert state == self.after or not acknowledged, "it was acknowledged, and is lost"


class Request(Scenario):
    def run(self, watch):
        reply = self.rig.ask(self.rig.registration("new.example"), watch=watch)
        assert reply[:4] in ("", "200 ", "300 "), reply
        return reply.startswith("200 ")


class RequestAtBrink(Request):
    """The log is filled until the request is the one that takes the `critical` step."""

    def prepare(self):
        super().prepare()
        count = 1024
        while count:
            rewind, steps = self.rig.bookmark(), []
            self.rig.churn(count, watch=steps.append)
            if any(map(self.critical, steps)):
                rewind()
                count //= 2
        # A payment logs less than the request, so what is left is filled with those.
        while not any(map(self.critical, self.try_payment())):
            pass

    def try_payment(self):
        """Books a payment, and takes it back if it took the critical step. Returns its steps."""
        rewind, steps = self.rig.bookmark(), []
        self.rig.admin("registrar", "credit", "prober", "1", watch=steps.append)
        if any(map(self.critical, steps)):
            rewind()
        return steps


class LogSwitch(RequestAtBrink):
    def critical(self, step):
        return is_log(step, "create")


class Checkpoint(RequestAtBrink):
    def critical(self, step):
        return is_log(step, "remove")


class Recovery(Request):
    """The work is the recovery that a reader runs, after a writer was killed at `fatal`."""

    def fatal(self, step):
        return is_log(step, "sync")

    def lead_in(self, watch):
        super().run(lambda step: KILL if self.fatal(step) else watch(step))
        assert self.rig.is_marked_inside()

    def run(self, watch):
        """To have seen the domain is as good as to have been told that it is registered."""
        reply = self.rig.ask(self.rig.text("QUERY DOMAIN", "domain-name=new.example"), watch=watch)
        assert reply[:4] in ("", "200 ", "300 "), reply
        return reply.startswith("200 ")


class RecoveryOfCheckpoint(Recovery, Checkpoint):
    def critical(self, step):
        return step.call == "sync" and step.path.name == "registry.db"

    fatal = critical


class ResidentBatch(Scenario):
    """A resident server finds several requests waiting, and commits them with one flush."""

    NAMES = [f"batch-{number}.example" for number in range(6)]

    def lead_in(self, watch):
        self.watch = watch
        self.server = self.rig.listen(watch=lambda step: self.watch(step), frozen=True)
        assert self.rig.ask_resident(self.rig.text("STATUS ACCOUNT")).startswith("200 ")

    def run(self, watch):
        assert self.server.stop()
        self.watch = watch
        connections = [self.rig.connect() for _ in self.NAMES]
        for connection, name in zip(connections, self.NAMES):
            connection.sendall(self.rig.registration(name).encode() + b"\0")
        self.server.child.send_signal(signal.SIGCONT)
        replies = [read_reply(connection) for connection in connections]
        self.server.kill()
        assert all(reply[:4] in ("", "200 ", "300 ") for reply in replies), replies
        return {name for name, reply in zip(self.NAMES, replies) if reply.startswith("200 ")}

    def judge(self, state, acknowledged):
        def names(table, attribute, *having):
            found = {dict(record[1:]).get(attribute, "") for record in state
                     if record[0] == table and set(having) <= set(record)}
            return {name.removeprefix("ns.") for name in found}
        domains = names("domain", "domain-name")
        assert domains >= {"old.example", *acknowledged}, "it was acknowledged, and is lost"
        assert (domains == names("ledger", "domain-name") == names("host", "host-name")
                == names("event", "name", ("type", "domain"))
                == names("event", "name", ("type", "host"))), f"half applied: {state}"


class SrsWrites(Scenario):
    """One signed request with two writes. Each is stored with its ActionId, or not at all."""

    def prepare(self):
        super().prepare()
        self.service = srs_client.enable(self.rig)
        self.request = self.service.message(
            srs.creation("new.example", ActionId="make") +
            srs.update("old.example", ActionId="renew", Renew=1)).decode()

    def run(self, watch):
        output = self.rig.start(*srs_client.ONE_SHOT, feed=self.request, watch=watch).wait().output
        return srs_client.acknowledged(self.service, output)

    def state(self, probe=None):
        """The ActionIds that are stored, and the domain of each charge."""
        records = [(table, dict(pairs)) for table, *pairs in super().state(probe)]
        return (sorted(found["action-id"] for table, found in records if table == "action"),
                sorted(found["domain-name"] for table, found in records if table == "ledger"))

    def judge(self, state, acknowledged):
        ids, charges = state
        assert set(acknowledged) <= set(ids), "it was acknowledged, and is lost"
        due = ["new.example"] * ids.count("make") + ["old.example"] * (1 + ids.count("renew"))
        assert charges == due, f"half applied: {state}"
        repeated = self.run(None)
        assert self.state() == self.after, "the repeat did not run each write exactly once"
        assert sorted(repeated) == self.after[0], f"the repeat was answered with {repeated}"
        for action_id, domain in acknowledged.items():
            assert repeated[action_id].attrib == domain.attrib, "the repeat got another reply"


class EppWrite(Scenario):
    """The first write of a kind in an epp_writes.Life, after all that come before it."""

    def __init__(self, rig, kind):
        self.kind = kind
        super().__init__(rig)

    def prepare(self):
        self.rig.add_registrar("gamma")
        self.life = epp_writes.Life("epp", "alpha", "beta", "gamma")
        for self.write in self.life.writes():
            if self.write.kind == self.kind:
                return
            assert self.run(None), self.write
            self.life.apply(self.write, self.rig.secrets)
            self.life.look(self.write.reader, functools.partial(epp_writes.ask, self.rig))

    def run(self, watch):
        output = epp_writes.send(self.rig, self.life.request(self.write, self.rig.secrets),
                                 watch=watch, config=self.write.config(self.rig))
        code = self.write.code_in(output)
        assert code in (None, 1000, 1001, 2400, 2500), output
        return code in (1000, 1001)

    def state(self, probe=None):
        """The dump's hashes differ from run to run, so it also has whether a password works."""
        state = super().state(probe)
        if self.write.password:
            state.add(("login", epp_writes.ask(self.rig, self.write.registrar)[0].code))
        return state


class RegistrarAdd(Scenario):
    arguments = ("registrar", "add", "gamma")


class Credit(Scenario):
    arguments = ("registrar", "credit", "alpha", "25.00")


class Transfer(Scenario):
    """It copies a cluster and a contact, and writes events and messages."""

    arguments = ("domain", "transfer", "old.example", "--registrar", "beta", "--reason", "order")

    def prepare(self):
        self.rig.do(self.rig.contact("ann"))
        self.rig.do(self.rig.registration("old.example") + "registrant=ann\n")


class Erasure(Transfer):
    """It rewrites a contact, its copy, and their earlier versions."""

    arguments = ("contact", "erase", "ann", "--reason", "request")

    def prepare(self):
        super().prepare()
        self.rig.do(self.rig.text("SET CONTACT", "contact-id=ann", "city=Bergen"))
        self.rig.admin(*Transfer.arguments)


class Restore(Scenario):
    arguments = ("restore", "disk/backup", "--force")

    def prepare(self):
        super().prepare()
        self.rig.admin("backup", "disk/backup")
        self.rig.do(self.rig.registration("later.example"))


class Backup(Scenario):
    """The registry is untouched. The backup is whole, or it is refused."""

    arguments = ("backup", "disk/backup")

    def state(self, probe=None):
        state = super().state(probe)
        restored = self.rig.attempt("restore", "disk/backup", "--force").status == 0
        assert not restored or super().state() == state
        return state | {("backup",)} if restored else state


class Job(Scenario):
    """Work in several transactions. Running it again completes it."""

    def judge(self, state, acknowledged):
        if not acknowledged and state != self.after:
            self.rig.admin(*self.arguments)
            state = self.state()
        assert state == self.after, f"lost, or applied twice: {state ^ self.after}"


class BlockImport(Job):
    arguments = ("block", "import", "names")

    def prepare(self):
        (self.rig.folder / "names").write_text("".join(f"n{n}.example\n" for n in range(1100)))


class ImportZone(Job):
    arguments = ("import-zone", "zone", "--zone", "example", "--registrar", "beta")

    def prepare(self):
        (self.rig.folder / "zone").write_text("".join(
            f"d{number}.example. 60 IN NS ns{number % 3}.example.net.\n" for number in range(260)))


class Maintain(Job):
    arguments = ("maintain",)

    def prepare(self):
        """Three domains have just expired."""
        for number in range(3):
            self.rig.do(self.rig.registration(f"due-{number}.example"))
        yesterday = time.strftime("%Y-%m-%d", time.gmtime(time.time() - 86400))
        dump = re.sub(r"(?m)^(expire-date|paid-until)=.*", rf"\1={yesterday}",
                      self.rig.admin("dump"))
        self.rig.remove_store()
        self.rig.admin("init")
        self.rig.admin("load", "--edited", feed=dump)


class MoveDomains(Job):
    """Two batches of domains, which share a cluster and a contact."""

    arguments = ("registrar", "move-domains", "alpha", "beta", "--reason", "closed")

    def prepare(self):
        self.rig.do(self.rig.contact("ann"))
        (self.rig.folder / "zone").write_text("".join(
            f"d{number}.example. 60 IN NS ns.example.net.\n" for number in range(100, 202)))
        self.rig.admin("import-zone", "zone", "--zone", "example", "--registrar", "alpha")
        for name in "d100.example", "d201.example":
            self.rig.do(self.rig.text("SET CONTACTS", f"domain-name={name}", "registrant=ann"))

    def state(self, probe=None):
        """Each run sends its own messages, and a copy's id depends on the prober's events."""
        records = [(table, dict(pairs)) for table, *pairs in super().state(probe)]
        copies = {found["contact-id"] for table, found in records if table == "contact"} - {"ann"}
        return {("copies", len(copies))} | {
            (table, *((name, "copy" if value in copies else value)
                      for name, value in found.items() if name != "before"))
            for table, found in records
            if table in ("domain", "host", "cluster", "contact", "event", "ledger")}


class Load(Scenario):
    """An unfinished load serves nobody, and is run again."""

    arguments = ("load",)
    starts_empty = True

    def prepare(self):
        BlockImport(self.rig).run(None)
        self.feed = self.rig.admin("dump")
        self.rig.remove_store()
        self.rig.admin("init")

    def resume(self, acknowledged, watch):
        if acknowledged:
            return
        reply = self.rig.ask(self.rig.text("STATUS ACCOUNT"), watch=watch)
        assert reply[:4] in ("200 ", "300 ", "412 "), reply
        if not reply.startswith("200 "):
            self.rig.admin("load", feed=self.feed, watch=watch)

    def judge(self, state, acknowledged):
        assert state == self.after, f"half loaded: {len(state)} records"


class Init(Load):
    """There is an empty registry, or init makes one when it is run again."""

    arguments = ("init",)

    def prepare(self):
        self.dump = self.rig.admin("dump")
        self.rig.remove_store()

    def resume(self, acknowledged, watch):
        if not acknowledged:
            result = self.rig.attempt("init", watch=watch)
            assert result.status == 0 or "holds a registry already" in result.errors, result
        result = self.rig.attempt("load", feed=self.dump, watch=watch)
        assert result.status == 0 or "is not empty" in result.errors, result


class Upgrade(Scenario):
    """An unfinished upgrade serves nobody. Run again, it gives the very same dump."""

    arguments = ("upgrade",)
    starts_empty = True

    def prepare(self):
        self.rig.remove_store()
        format1.unpack_as_store(self.rig.database)
        self.rig.secrets = format1.load("secrets.json")

    def resume(self, acknowledged, watch):
        if acknowledged:
            return
        reply = self.rig.ask(self.rig.text("STATUS ACCOUNT"), watch=watch)
        assert reply[:4] in ("200 ", "300 "), reply
        if reply.startswith("300 "):
            self.rig.admin("upgrade", watch=watch)

    def state(self, probe=None):
        """Unlike the other states, it has every value, since none may depend on the run."""
        super().state(probe)
        return {(table, *attributes) for table, attributes in parse_dump(self.rig.admin("dump"))
                if not any("prober" in value for _, value in attributes)}

    def judge(self, state, acknowledged):
        assert state == self.after, f"not as if left alone: {state ^ self.after}"
