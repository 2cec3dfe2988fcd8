"""Sends each random step to a real registry and to the model, and compares."""

import collections
import copy
import itertools
import json
import random
import re

import harness
from crash.rig import parse_dump
from harness import srs
from model import admin, epp_steps, messages, srs_messages, state
from model.command import Refused, WrongGuess
from model.epp import CLIENT_STATUSES, Epp
from model.epp_sessions import EppSessions
from model.registry import Registry
from model.rrp import Rrp
from model.srrp import Srrp
from model.srs import NEW_UDAI, Srs
from model.steps import Step, Steps

LIMITS = {"alpha": 15000, "beta": 5000, "gamma": 0}
COMMANDS = {"srrp": Srrp, "rrp": Rrp, "srs": Srs, "epp": Epp, "operator": admin.Operator}
AUDIT_EVERY = 200
# All but those for a failed store (300, 301, 420, 421, 549) and for too many connections (521).
CODES = {200, *range(400, 416), *range(210, 214), 220, *range(500, 511), 520, *range(530, 537),
         *range(540, 549), *range(550, 558)}
SUSPENDED = {"srrp": 411, "rrp": 520, "srs": "PERMISSION_DENIED", "epp": 2501}
EPP_CODES = {1000, 1001, 1300, 1301, 2104, 2106, 2201, 2202, 2300, 2301, 2302, 2303, 2304, 2305,
             2306}
EPP_SUCCESSES = {f"EPP's {what}" for what in [
    *(f"{verb} {word}" for verb in ("add", "rem") for word in CLIENT_STATUSES),
    "renaming of a host", "transfer approved by its time-out", "transfer that added a period"]}


def goals(protocols):
    """How often each thing must happen: every code, each kind of success in EPP, and a change by
    each protocol to a domain that each of the others made."""
    crossings = [f"{changer} changes what {maker} made"
                 for changer, maker in itertools.permutations(protocols, 2)]
    return collections.Counter([*CODES, *EPP_CODES, *EPP_SUCCESSES, *crossings,
                                *[f"EPP's {command}" for command in epp_steps.WEIGHTS] * 3])


class Trial:
    def __init__(self, test, seed, lacking, day, has_redemption):
        """What happens is taken off `lacking`, which starts as goals() gives it."""
        self.test, self.lacking = test, lacking
        self.random = random.Random(seed)
        self.steps = Steps(self.random, test.protocols, lacking)
        self.real = test.make_registry(
            zones={zone: {"labels": f"1-{terms['labels']}", "price": state.money(terms["price"]),
                          "restore-price": state.money(state.RESTORE_PRICE), "shrink-limit": 100}
                   for zone, terms in state.ZONES.items()},
            registrars=(), clock=f"{day} 12:00:00", maximum_ns=state.MAXIMUM_NS,
            maximum_period=state.MAXIMUM_MONTHS, guess_limit=state.GUESS_LIMIT,
            total_guess_limit=1000, redemption_period=3650 * has_redemption,
            transfer_timeout=state.TRANSFER_TIMEOUT.days, message_retention=3650,
            contact_retention=0)
        for name, limit in LIMITS.items():
            self.real.add_registrar(name, "--credit-limit", state.money(limit))
        self.model = Registry(self.real.now.replace(tzinfo=None), LIMITS, has_redemption)
        if "srs" in test.protocols:
            self.srs = srs.Service(self.real)
            for name, number in state.NUMBERS.items():
                self.srs.enrol(name, number)
                self.model.queue_message(name, name)
        self.real.admin("block", "add", state.BLOCKED)
        self.connections = {}
        self.makers = {}
        self.trail = collections.deque(maxlen=12)
        self.epp = EppSessions(self.real, self.random, self.trail)

    def run(self, count, until_done=False):
        """Takes `count` steps, or up to ten times as many `until_done` with the goals."""
        try:
            for number in range(1, 10 * count + 1):
                step = self.steps.next(self.model)
                self.trail.append(f"{number}: {step}")
                self.take(step)
                if number >= count and not (until_done and self.lacking):
                    break
                if number % AUDIT_EVERY == 0:
                    self.audit()
            self.audit()
        except AssertionError as failure:
            failure.add_note("\n".join(["The last steps:", *self.trail, "The model:", *map(
                str, [*self.model.domains.values(), self.model.hosts])]))
            raise
        finally:
            for connection in self.connections.values():
                connection.close()
            self.epp.close()

    def expect(self, code, allowed):
        self.test.assertIn(code, allowed)
        self.reach(code)

    def reach(self, *goals):
        self.lacking -= collections.Counter(goals)

    def take(self, step):
        suspended = self.model.registrars[step.who].suspended
        if step.protocol == "rrp" and not self.log_in(step.who, suspended):
            return
        if step.protocol == "epp" and not self.log_in_to_epp(step.who, suspended):
            return
        self.learn_automatic_sponsors(step)
        if step.protocol == "operator":
            self.real.advance_clock(minutes=step.values.get("minutes", 0))
            code = self.real.admin(*admin.command_line(step), status=None).returncode or 200
            self.compare(step, code, [])
        elif suspended:
            code, _ = self.send(step)
            self.expect(code, [SUSPENDED[step.protocol]])
            if code == 520:
                self.connections.pop(step.who).close()
        else:
            if step.protocol in ("srrp", "rrp") and self.random.random() < 0.04:
                self.send_mistake(step)
            self.compare(step, *self.send(step))

    def ask(self, connection, *lines):
        connection.send("".join(f"{line}\r\n" for line in [*lines, "."]).encode())
        reply = connection.read(b"\r\n.\r\n").decode("ascii")
        self.trail[-1] += f" -> {reply!r}"
        self.test.assertRegex(reply, r"\A\d{3} [ -~]+\r\n([\w ]+:[!-~][ -~]*\r\n)*\.\r\n\Z")
        return int(reply[:3]), [tuple(line.split(":", 1)) for line in reply.splitlines()[1:-1]]

    def log_in(self, who, suspended):
        """Connections stay open for a while, so that they meet suspensions."""
        if who in self.connections and self.random.random() < 0.03:
            with self.connections.pop(who) as connection:
                self.expect(self.ask(connection, "quit")[0], [220])
        if who not in self.connections:
            connection = self.connections[who] = self.real.connect("rrp")
            connection.read(b"\r\n.\r\n")
            lines, code = self.random.choice(messages.LOGIN_MISTAKES)
            self.expect(self.ask(connection, *[line.format(who) for line in lines])[0], [code])
            code, _ = self.ask(connection, "session", f"-Id:{who}",
                               f"-Password:{self.real.secrets[who]}")
            self.expect(code, [531 if suspended else 200])
            if suspended:
                self.connections.pop(who).close()
        return who in self.connections

    def log_in_to_epp(self, who, suspended):
        if who not in self.epp.clients:
            self.expect(self.epp.log_in(who), [2200 if suspended else 1000])
        return who in self.epp.clients

    def srrp_message(self, step):
        command, lines = messages.srrp_request(step, self.random)
        return self.real.message(command, *lines, registrar=step.who)

    def send_srs(self, step):
        reply = self.srs.ask(srs_messages.action(step, self.random), step.who)
        self.trail[-1] += f" -> {reply}"
        return reply.fault or reply.errors[0] or 200, [
            pair for domain in reply.all("Domain") for pair in srs_messages.attributes(domain)]

    def send(self, step):
        if step.protocol == "srs":
            return self.send_srs(step)
        if step.protocol == "epp":
            return self.epp.send(step)
        if step.protocol == "rrp":
            verb, lines = messages.rrp_request(step, self.random)
            code, pairs = self.ask(self.connections[step.who], verb, *lines)
            return code, messages.rrp_attributes(step, pairs)
        reply = harness.Reply(self.real.request(self.srrp_message(step)))
        self.trail[-1] += f" -> {reply}"
        self.test.assertTrue(reply.code == 200 or reply.all("text"), "a refusal with no cause")
        return reply.code, messages.srrp_attributes(reply.pairs)

    def send_mistake(self, step):
        """The model ignores it, so later steps show if it did anything."""
        if step.protocol == "srrp":
            old, new, code = self.random.choice(messages.SRRP_MISTAKES)
            spoiled = self.srrp_message(step).replace(old, new, 1)
            self.expect(harness.Reply(self.real.request(spoiled)).code, [code])
            return
        for lines, code in self.random.sample(messages.RRP_MISTAKES, 5):
            self.expect(self.ask(self.connections[step.who], *lines)[0], [code])

    def compare(self, step, code, pairs):
        after = copy.deepcopy(self.model)
        command = COMMANDS[step.protocol](after, step.who)
        try:
            wanted = getattr(command, step.command)(**step.values) or []
        except Refused:
            pass
        except WrongGuess:
            command.refuse(command.WRONG_GUESS)
            self.model.registrars[step.who].guesses.append(step.values["name"])
        self.expect(code, command.refusals or [command.code])
        if command.refusals:
            self.test.assertEqual(pairs, [])
            return
        self.learn_cluster_ids(after, dict(pairs))
        self.learn_contact_ids(after)
        self.learn_udai(after, dict(pairs))
        wanted = [(name, getattr(value, "id", value)) for name, value in wanted]
        pairs = [(name, NEW_UDAI if name == "UDAI" else value) for name, value in pairs]
        self.test.assertEqual(sorted(pairs), sorted(wanted))
        self.note_crossing(step, after)
        self.note_epp_successes(step, after)
        self.model = after

    def note_epp_successes(self, step, after):
        done = []
        if step.protocol == "epp":
            added, removed = step.values.get("statuses", ((), ()))
            done += [step.command, *(f"add {word}" for word in added),
                     *(f"rem {word}" for word in removed),
                     *["renaming of a host"] * ("new_name" in step.values)]
        for name, domain in after.domains.items():
            if name in self.model.domains and self.model.domains[name].owner != domain.owner:
                done += ["transfer approved by its time-out"] * (step.command == "maintain")
                done += ["transfer that added a period"] * bool(domain.transfer.expiry)
        self.reach(*(f"EPP's {what}" for what in done))

    def note_crossing(self, step, after):
        name = step.values.get("name")
        if name not in self.model.domains:
            self.makers[name] = step.protocol
        elif name in after.domains and after.domains[name].history != (
                self.model.domains[name].history):
            self.reach(f"{step.protocol} changes what {self.makers[name]} made")

    def learn_automatic_sponsors(self, step):
        """The sponsor of a host that only delegations name may be any registrar that uses it."""
        sponsors = self.model.automatic_sponsors = {}
        for name in filter(None, map(step.values.get, ("name", "new_name"))):
            if self.model.is_automatic_outside_host(name):
                sponsors[name] = self.show("host", name)["registrar-id"]
                self.test.assertIn(sponsors[name],
                                   [domain.owner for domain in self.model.delegated_to(name)])

    def learn_udai(self, model, reply):
        for domain in model.domains.values():
            if domain.auth == NEW_UDAI:
                domain.auth = reply.get("UDAI")

    def show(self, kind, name):
        shown = self.real.admin(kind, "show", name).stdout
        return dict(line.split("=", 1) for line in shown.splitlines())

    def learn_contact_ids(self, model):
        for domain in model.domains.values():
            for role, contact in domain.contacts.items():
                if not contact.id:
                    learned = self.show("domain", domain.name)[messages.SRRP_NAMES[role]]
                    self.test.assertIsNone(model.contact(learned), "an id was reused")
                    contact.id = learned

    def learn_cluster_ids(self, model, reply):
        for cluster in [cluster for cluster in model.clusters if not cluster.id]:
            cluster.id = reply.get("cluster-id")
            if not cluster.id:
                cluster.id = self.show("domain", model.users(cluster)[0].name)["cluster-id"]
            if cluster.may_be and cluster.id == cluster.may_be.id:
                cluster.automatic = cluster.may_be.automatic
                model.clusters.remove(cluster.may_be)
            else:
                self.test.assertNotIn(cluster.id, self.steps.cluster_ids, "an id was reused")
                self.steps.cluster_ids.append(cluster.id)
            cluster.may_be = None
        model.drop_unused_clusters()

    def audit_histories(self):
        """Of every registration that a name has had, with the changes to its clusters."""
        for name in {*self.model.past, *self.model.domains}:
            rows = json.loads(self.real.admin("domain", "history", name, "--json").stdout)
            current = self.model.domains[name].history if name in self.model.domains else []
            self.test.assertEqual([row["by"].split()[-1] for row in rows],
                                  self.model.past.get(name, []) + current, name)

    def audit_dump(self):
        """Every delegation has its hosts, each contact its events, and no one erased is left."""
        dump, model = self.real.admin("dump").stdout, self.model
        records = [(table, dict(pairs)) for table, pairs in parse_dump(dump)]
        used = {name for domain in model.domains.values() for name in domain.servers}
        self.test.assertEqual({found["host-name"] for table, found in records if table == "host"},
                              {*model.hosts, *used})
        events = collections.defaultdict(list)
        for table, found in records:
            if table == "event" and found["type"] == "contact":
                events[found["name"]].append(found["operation"])
        self.test.assertEqual(events, {contact.id: contact.events for contact in model.contacts})
        self.test.assertEqual({int(number) for number in re.findall(r"(?i)person ?(\d+)", dump)},
                              {person for contact in model.contacts for person in contact.persons})

    def audit_messages(self):
        """Takes all messages by poll. SRRP's list must still have its own afterwards."""
        def take(protocol, command, **values):
            self.trail.append(f"audit: {who}'s {command}, with {self.model.registrars[who].queue}")
            self.take(Step(protocol, who, command, values))

        for who in [who for who, found in self.model.registrars.items() if not found.suspended]:
            while self.model.registrars[who].queue:
                take("epp", "poll")
                take("epp", "acknowledge", message="first")
            take("epp", "poll")
            take("srrp", "list_messages")

    def audit(self):
        self.audit_messages()
        self.audit_histories()
        self.audit_dump()
        for zone in state.ZONES:
            lines = self.real.admin("zone", zone).stdout.splitlines()
            records = [line.split(None, 4) for line in lines if not line.startswith(f"{zone}.\t")]
            self.test.assertEqual(sorted((name, kind, data) for name, _, _, kind, data in records),
                                  self.model.zone(zone))
        listed = json.loads(self.real.admin("registrar", "list", "--json").stdout)
        self.test.assertEqual({row["registrar-id"]: row["balance"] for row in listed},
                              {name: state.money(registrar.balance)
                               for name, registrar in self.model.registrars.items()})
        self.test.assertIn(f"domains: {len(self.model.domains)}, faults: 0",
                           self.real.admin("check").stdout)
