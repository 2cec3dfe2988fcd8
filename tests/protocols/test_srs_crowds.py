"""The SRS with many clients at once, and with many domains."""

import collections
import contextlib
import csv

import harness
from drivers.test_resident_store import has_reply
from harness import postgresql, resident, srs
from harness.srs import creation, update

RACERS = 8


class Case(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(zones={"example": {"price": "12.00"}},
                                           store_timeout=harness.PATIENCE)
        self.service = srs.Service(self.registry)
        self.service.enrol("alpha", 500)
        self.registry.admin("registrar", "set", "alpha", "--credit-limit", "unlimited")

    def import_domains(self, count):
        """Returns the names, in order."""
        names = [f"d{number:05}.example" for number in range(count)]
        (self.registry.folder / "zone").write_text(
            "".join(f"{name}. 60 IN NS ns.host.test.\n" for name in names))
        self.registry.admin("import-zone", "zone", "--zone", "example", "--registrar", "alpha")
        return names


class LargeRequests(Case):
    registry_class = resident.Registry

    def test_many_at_once_are_served_and_leave_srrp_its_own_room(self):
        request = self.service.message('<Whois DomainName="a.example"/>' + " " * 300000)
        status = self.registry.message("CHECK DOMAIN", domain_name="a" * 3000)
        with contextlib.ExitStack() as stack:
            uploads = [stack.enter_context(self.registry.connect("srs")) for _ in range(24)]
            for upload in uploads:
                upload.send(request[:-1])
            srrp = stack.enter_context(self.registry.connect())
            srrp.send(status[:-1])
            self.service.do('<Whois DomainName="a.example"/>')
            srrp.send(status[-1:])
            self.assertEqual(harness.Reply(srrp.read()).code, 404)
            for upload in uploads:
                upload.send(request[-1:])
                self.assertEqual(srs.Reply(upload.read()).errors, [None])


class Races(Case):
    def race(self, actions):
        """No request has its last byte before all have the rest. Returns the replies."""
        signed = {action: self.service.message(action) for action in set(actions)}
        with contextlib.ExitStack() as stack:
            racers = [(stack.enter_context(self.registry.connect("srs")), signed[action])
                      for action in actions]
            for connection, request in racers:
                connection.send(request[:-1])
            for connection, request in racers:
                connection.send(request[-1:])
            return [self.service.read(connection.read()) for connection, _ in racers]

    def charge_count(self):
        statement = self.registry.admin("registrar", "statement", "alpha", "--csv").stdout
        return len(list(csv.DictReader(statement.splitlines())))

    def test_one_action_id_runs_once(self):
        replies = self.race([creation("a.example", ActionId="make") +
                             update("a.example", ActionId="renew", Renew=1)] * RACERS)
        self.assertEqual({tuple(reply.errors) for reply in replies}, {(None, None)})
        self.assertEqual(len({reply.all("Domain")[0].get("UDAI") for reply in replies}), 1)
        self.assertEqual(self.charge_count(), 2)
        self.service.do('<ActionDetailsQry ActionId="make"/><ActionDetailsQry ActionId="renew"/>')

        replies = self.race([creation(f"n{number}.example", ActionId="same")
                             for number in range(RACERS)])
        self.assertEqual(collections.Counter(reply.errors[0] for reply in replies),
                         {None: 1, "ACTION_ID_ALREADY_USED": RACERS - 1})
        self.assertEqual(self.charge_count(), 3)
        self.assertEqual(len({reply.responses[0].get("FeSeq") for reply in replies}), RACERS)


class ResidentRaces(Races):
    registry_class = resident.Mixed
    long_run = True


class PostgresqlRaces(Races):
    registry_class = postgresql.Registry
    long_run = True


class ResidentPostgresqlRaces(Races):
    registry_class = postgresql.ResidentRegistry
    long_run = True


@harness.long_run
class ManyDomains(Case):
    def test_pages_and_the_most_that_one_update_changes(self):
        names = self.import_domains(1001)
        reply = self.service.do('<DomainDetailsQry/><DomainDetailsQry MaxResults="1000"/>'
                                '<DomainDetailsQry MaxResults="1000" SkipResults="1000"/>'
                                '<DomainDetailsQry CountResults="1"/>')
        self.assertEqual([[domain.get("DomainName") for domain in response.findall("Domain")]
                          for response in reply.responses],
                         [names[:100], names[:1000], names[1000:], []])
        self.assertEqual([response.get("MoreRowsAvailable") for response in reply.responses[:3]],
                         ["1", "1", "0"])
        self.assertEqual(reply.responses[3].get("Count"), "1001")
        self.assertLessEqual(
            len(self.service.ask('<DomainDetailsQry MaxResults="5000"/>').all("Domain")), 1000)

        before = self.service.state()
        self.assertIsNotNone(self.service.ask(update("*", Term=6)).errors[0])
        self.assertEqual(self.service.state(), before)
        reply = self.service.do(update("d00*.example", Term=6, FullResult=0) +
                                '<DomainDetailsQry Term="6" CountResults="1"/>')
        self.assertEqual((reply.responses[0].get("Rows"), reply.responses[1].get("Count")),
                         ("1000", "1000"))


@harness.long_run
class Walk(Case):
    DOMAINS = 30000

    def test_others_are_answered_while_a_filter_walks(self):
        """The order of the clusters' ids shows it. The request makes one before its query and one
        after, while another client makes one after the other."""
        self.import_domains(self.DOMAINS)
        servers = '<NameServers><Server FQDN="ns.own.invalid"/></NameServers>'
        query = ('<DomainDetailsQry CountResults="1"><NameServerFilter>'
                 '<ServerFilter FQDN="*.test"/></NameServerFilter></DomainDetailsQry>')
        made = []
        with self.registry.connect("srs") as connection:
            connection.send(self.service.message(
                creation("before.example", servers) + query + creation("after.example", servers)))
            while not has_reply(connection.socket):
                made.append(self.registry.srrp("CREATE CLUSTER", ns1_name="ns.host.test",
                                               registrar="beta")["cluster-id"])
            reply = self.service.read(connection.read())
        self.assertEqual(reply.responses[1].get("Count"), str(self.DOMAINS))
        before, after = (int(self.registry.srrp("QUERY DOMAIN", domain_name=name)["cluster-id"])
                         for name in ("before.example", "after.example"))
        self.assertGreater(sum(before < int(cluster) < after for cluster in made), 5)


class ResidentWalk(Walk):
    registry_class = resident.Registry


class ResidentPostgresqlWalk(Walk):
    registry_class = postgresql.ResidentRegistry
    DOMAINS = 5000
