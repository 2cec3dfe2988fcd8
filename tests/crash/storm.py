"""Mixed load on a registry, while its processes are killed at random."""

import collections
import concurrent.futures
import contextlib
import datetime
import itertools
import random
import re
import shutil
import threading
import time
from pathlib import Path

from crash import epp_client, srs_client
from crash.rig import TIMEOUT, Rig, parse_dump
from harness import srs, xml_pattern
from model.state import add_months

CLIENTS, EPP_CLIENTS = 4, 2
# What a name should be. `charges` counts its entries in the ledger, and `events` its events.
Domain = collections.namedtuple("Domain", "status expires charges events")
FREE = Domain(None, None, 0, 0)
ACKNOWLEDGED = "200 "  # stands for the reply to an SRS write, which always comes in the end


def in_years(years):
    return f"{datetime.date.today().year + years}-06-01"


def holds_gate(process):
    with contextlib.suppress(OSError):
        return any("FLOCK" in path.read_text()
                   for path in Path(f"/proc/{process.child.pid}/fdinfo").iterdir()
                   if (path.parent.parent / "fd" / path.name).readlink().name == "gate")
    return False


class Client:
    """One registrar's program. It has names of its own, and reads each before it changes it."""

    def __init__(self, storm, number):
        self.storm, self.rig, self.number = storm, storm.rig, number
        self.chance = random.Random(f"{storm.seed} {number}")
        self.registrar = ("alpha", "beta")[number % 2]
        self.possible = {}  # by name; two states after a request that had no reply
        self.contacts = {}  # by domain: the id of its registrant
        self.action_ids, self.made_by_srs = [], set()

    def srrp(self, command, name, *attributes):
        return self.send(self.rig.text(command, f"domain-name={name}", *attributes,
                                       registrar=self.registrar))

    def send(self, request):
        if self.storm.resident and self.chance.random() < 0.5:
            return self.storm.ask_resident(request)
        return self.storm.run("srrpd", feed=request).output

    def rrp(self, command, name, *attributes):
        secret = self.rig.secrets[self.registrar]
        lines = ["session", f"-Id:{self.registrar}", f"-Password:{secret}",
                 ".", command, "EntityName:Domain", f"DomainName:{name}", *attributes, ".", ""]
        result = self.storm.run("srrpd", "--protocol", "rrp", feed="\r\n".join(lines))
        replies = result.output.split("\r\n.\r\n")[1:] + ["", ""]
        assert replies[0][:4] in ("200 ", "") and (replies[1] or result.status == -9), result
        self.storm.count("RRP requests")
        return replies[1]

    def srs(self, write, name, **attributes):
        """Repeats the write until it is acknowledged, and at times after that. Returns the date
        that the domain is then billed until."""
        action_id = f"{name} {len(self.action_ids)}"
        request = self.storm.srs.message(write(name, ActionId=action_id, **attributes),
                                         self.registrar).decode()
        answers = []
        while not answers or self.chance.random() < 0.1:
            if self.storm.resident and self.chance.random() < 0.5:
                output = self.storm.ask_resident(request, protocol="srs")
            else:
                output = self.storm.run(*srs_client.ONE_SHOT, feed=request).output
            if output:
                answers.append(srs_client.acknowledged(self.storm.srs, output)[action_id])
            else:
                self.storm.count("SRS writes repeated after a kill")
        assert len({tuple(xml_pattern.show(answer)) for answer in answers}) == 1, name
        self.action_ids.append(action_id)
        self.storm.count("acknowledged SRS writes")
        return xml_pattern.attributes_of(answers[0].find("BilledUntil"))["time"]

    def read(self, name):
        while not (reply := self.srrp("QUERY DOMAIN", name)):
            pass
        assert reply[:4] in ("200 ", "401 "), f"{name}: {reply}"
        found = dict(re.findall(r"(?m)^([a-z-]+)=(.*)\r$", reply))
        return self.settle(name, found.get("status"), found.get("expire-date"))

    def settle(self, name, status, expires):
        states = [state for state in self.possible[name] if state[:2] == (status, expires)]
        assert states, f"{name} is {status}, {expires}; it should be {self.possible[name]}"
        self.possible[name] = states
        return states[0]

    def write(self, name, new, reply):
        assert reply[:4] in ("200 ", ""), f"{name}: {reply}"
        self.possible[name] = [new] if reply else [*self.possible[name], new]
        if reply:
            self.storm.count("acknowledged writes")

    def change(self, name, old):
        choice, old = self.chance.random(), old._replace(events=old.events + 1)
        if choice < 0.12 and old.charges < 5:
            expires = str(add_months(datetime.date.fromisoformat(old.expires), 12))
            assert self.srs(srs.update, name, Renew=1) == expires, f"{name} is not due {expires}"
            return old._replace(expires=expires, charges=old.charges + 1), ACKNOWLEDGED
        if choice < 0.3 and old.charges < 5:
            new = old._replace(expires=in_years(old.charges + 2), charges=old.charges + 1)
            return new, self.srrp("SET EXPIRE", name, f"expire-date={new.expires}")
        new = old._replace(status="inactive" if old.status == "active" else "active")
        if choice < 0.65:
            return new, self.srrp("SET STATUS", name, f"status={new.status}")
        return new, self.rrp("mod", name, "Status:REGISTRAR-HOLD" + "=" * (new.status == "active"))

    def make_contact(self, name):
        """With a request-id, so that it can be repeated until there is a reply."""
        contact = name.partition(".")[0]
        request = self.rig.contact(contact, self.registrar) + f"request-id={contact}\n"
        while not (reply := self.send(request)):
            pass
        assert reply.startswith("200 "), f"{contact}: {reply}"
        self.storm.count("acknowledged writes")
        self.contacts[name] = contact
        return contact

    def create(self, name):
        if self.chance.random() < 0.15:
            self.made_by_srs.add(name)
            return Domain("active", self.srs(srs.creation, name), 1, 1), ACKNOWLEDGED
        registrant = [f"registrant={self.make_contact(name)}"] if self.chance.random() < 0.4 else []
        return Domain("active", in_years(2), 1, 1), self.srrp(
            "CREATE DOMAIN", name, f"expire-date={in_years(2)}", f"ns1-name=ns.{name}",
            "ns1-address=192.0.2.1", *registrant)

    def live(self, name):
        """The life of one name."""
        self.possible[name], stays = [FREE], self.chance.random() < 0.5
        self.write(name, *self.create(name))
        if (state := self.read(name)) == FREE:
            return
        if stays:
            self.storm.lasting.append(name)
        for _ in range(self.chance.randrange(4)):
            self.write(name, *self.change(name, state))
            state = self.read(name)
        if not stays:
            by_rrp = state.status == "active" and self.chance.random() < 0.5
            self.write(name, Domain(None, None, state.charges, state.events + 1),
                       self.rrp("del", name) if by_rrp else self.srrp("DELETE DOMAIN", name))

    def work(self):
        for number in itertools.count():
            if self.storm.over.is_set():
                return
            self.live(f"c{self.number}-{number}.example")


class Storm:
    """run_for raises an AssertionError if anything is lost, or a survivor fails."""

    def __init__(self, rig, seed, resident):
        self.rig, self.seed, self.resident = rig, seed, resident
        self.counts, self.progress = collections.Counter(), threading.Condition()
        self.over = threading.Event()
        self.targets, self.dying = [], collections.deque(maxlen=64)
        self.lasting = []  # acknowledged, and never to be deleted
        self.srs = srs_client.enable(rig)
        self.epp_clients = [epp_client.Client(self, number) for number in range(EPP_CLIENTS)]
        rig.add_listener("epp")
        self.server, self.server_lock = resident and rig.listen(), threading.Lock()

    def count(self, what):
        with self.progress:
            self.counts[what] += 1
            self.progress.notify_all()

    def run(self, program, *arguments, mortal=True, **options):
        process = self.rig.start(program, *arguments, **options)
        if mortal:
            self.targets.append(process)
        result = process.wait()
        if mortal:
            self.targets.remove(process)
        if result.status != -9:
            assert result.status == 0 and result.output + result.errors, f"{arguments}: {result}"
            self.count("survivors")
        return result

    def ask_resident(self, request, is_whole=bool, **options):
        with self.server_lock:
            server = self.server
        reply = self.rig.ask_resident(request, **options)
        with self.server_lock:
            assert is_whole(reply) or self.server is not server, f"a living server gave {reply!r}"
        if is_whole(reply):
            self.count("survivors")
            self.count("resident replies")
        return reply

    def import_zone(self, number, mortal):
        names = [f"i{number}-{each}.example" for each in range(20)]
        (self.rig.folder / "zone").write_text(
            "".join(f"{name}. 60 IN NS ns.example.net.\n" for name in names))
        if self.run("srrpadm", "import-zone", "zone", "--zone", "example", "--registrar", "prober",
                    mortal=mortal).status == 0:
            self.lasting += names

    def back_up(self, mortal):
        promised, folder = set(self.lasting), self.rig.folder / "backup"
        shutil.rmtree(folder, ignore_errors=True)
        if self.run("srrpadm", "backup", folder, mortal=mortal).status == 0:
            with Rig(create=False) as other:
                other.admin("restore", folder)
                assert not promised - other.domains(), "the backup lacks acknowledged domains"
            self.count("backups restored")

    def run_jobs(self):
        """Jobs keep their handles between turns. In every other round they may be killed too."""
        (self.rig.folder / "names").write_text("".join(f"b{n}.example\n" for n in range(1500)))
        for number in itertools.count():
            mortal, start = number % 2 == 1, time.monotonic()
            self.import_zone(number, mortal)
            self.back_up(mortal)
            self.run("srrpadm", "block", "import", "names", mortal=mortal)
            self.run("srrpadm", "check", mortal=mortal)
            if self.over.wait(time.monotonic() - start):
                return

    def kill_one(self, chance):
        """The victim is stopped first, so that it is known for sure where it died."""
        targets = [target for target in self.targets if target not in self.dying]
        targets += [self.server] * bool(self.resident and chance.random() < 0.5)
        if chance.random() < 0.5:
            targets = list(filter(holds_gate, targets))
        if not targets or not (victim := chance.choice(targets)).stop():
            return False
        self.counts["kills"] += 1
        self.counts["kills inside the gate"] += holds_gate(victim)
        if victim is not self.server:
            self.dying.append(victim)
            victim.child.kill()
            return True
        self.counts["kills of the resident server"] += 1
        with self.server_lock:
            victim.kill()
            self.server = self.rig.listen()
        return True

    def kill_next(self, chance):
        """Pacing by the work done gives a slow machine the same mix as a fast one."""
        goal = self.counts["survivors"] + chance.randrange(3)
        with self.progress:
            assert self.progress.wait_for(
                lambda: self.counts["survivors"] >= goal or self.over.is_set(), TIMEOUT)
        while not self.over.wait(chance.uniform(0, 0.008)) and not self.kill_one(chance):
            pass

    def run_for(self, kills, quotas):
        """Where a kill lands is chance, so it makes up to ten times as many to fill `quotas`."""
        def kills_wanted():
            filled = all(self.counts[what] >= quota for what, quota in quotas.items())
            return kills if filled else 10 * kills
        clients = [Client(self, number) for number in range(CLIENTS)]
        chance = random.Random(self.seed)
        works = [self.run_jobs, *(client.work for client in clients + self.epp_clients)]
        with concurrent.futures.ThreadPoolExecutor(len(works)) as pool:
            tasks = [pool.submit(work) for work in works]
            for task in tasks:
                task.add_done_callback(lambda _: (self.over.set(), self.count("tasks")))
            try:
                while self.counts["kills"] < kills_wanted() and not self.over.is_set():
                    self.kill_next(chance)
            finally:
                self.over.set()
        for task in tasks:
            task.result()
        del self.counts["tasks"]
        self.audit(clients)
        return self.counts

    def audit(self, clients):
        self.rig.admin("check")
        dump = self.rig.admin("dump")
        self.rig.check_metrics(dump)
        records = [(table, dict(pairs)) for table, pairs in parse_dump(dump)]
        domains = {found["domain-name"]: found for table, found in records if table == "domain"}
        charges = collections.Counter(found.get("domain-name")
                                      for table, found in records if table == "ledger")
        events = collections.Counter((found["type"], found["name"])
                                     for table, found in records if table == "event")
        assert not set(self.lasting) - set(domains), set(self.lasting) - set(domains)
        stored = sorted(found["action-id"] for table, found in records if table == "action")
        assert stored == sorted(each for client in clients for each in client.action_ids), stored
        for client in self.epp_clients:
            client.audit(records)
        for client in clients:
            for name in client.possible:
                found = domains.get(name, {})
                state = client.settle(name, found.get("status"), found.get("expire-date"))
                assert charges[name] == state.charges, f"{name}: {charges[name]} charges, {state}"
                assert events["domain", name] == state.events, f"{name}: events, {state}"
                if name in client.made_by_srs:
                    assert not found or found.get("registrant"), found
                else:
                    assert not found or found.get("registrant") == client.contacts.get(name), found
            for contact in client.contacts.values():
                assert events["contact", contact] == 1, f"{contact} is lost, or was made twice"
