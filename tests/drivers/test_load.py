"""Many clients, and many domains.

LOAD_SECONDS is how long the clients use xinetd, and LOAD_DOMAINS how many domains share a cluster.
"""

import collections
import contextlib
import csv
import itertools
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import harness
from harness.deployment import Deployment

CLIENTS = 32
SECONDS = float(os.environ.get("LOAD_SECONDS", 3))
DOMAINS = int(os.environ.get("LOAD_DOMAINS", 20000))


class Races(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(zones={"example": {"price": "10.00"}},
                                           store_timeout=harness.PATIENCE)

    def race(self, requests):
        """Each request has its process waiting for the last byte before any gets it."""
        with contextlib.ExitStack() as stack:
            connections = [stack.enter_context(self.registry.connect()) for _ in requests]
            for part in (slice(None, -1), slice(-1, None)):
                for connection, request in zip(connections, requests):
                    connection.send(request[part])
            return [harness.Reply(connection.read()).code for connection in connections]

    def charges(self, registrar):
        ledger = self.registry.admin("registrar", "statement", registrar, "--csv").stdout
        return [row["amount"] for row in csv.DictReader(ledger.splitlines())]

    def test_one_name_has_one_winner_and_one_charge(self):
        racers = ["alpha", "beta"] * (CLIENTS // 2)
        for registrar in racers[:2]:
            self.registry.admin("registrar", "set", registrar, "--credit-limit", "unlimited")
        codes = self.race([self.registry.message("CREATE DOMAIN", registrar=registrar,
                                                 domain_name="prize.example")
                           for registrar in racers])
        self.assertEqual(collections.Counter(codes), {200: 1, 400: CLIENTS - 1})
        winner = racers[codes.index(200)]
        self.assertEqual({registrar: self.charges(registrar) for registrar in racers[:2]},
                         {"alpha": [], "beta": [], winner: ["-10.00"]})
        self.registry.srrp("QUERY DOMAIN", registrar=winner, domain_name="prize.example",
                           expect=200)

    def test_the_credit_limit_holds(self):
        self.registry.admin("registrar", "set", "alpha", "--credit-limit", "50")
        codes = self.race([self.registry.message("CREATE DOMAIN", domain_name=f"d{number}.example")
                           for number in range(CLIENTS)])
        self.assertEqual(collections.Counter(codes), {200: 5, 410: CLIENTS - 5})
        self.assertEqual(self.charges("alpha"), ["-10.00"] * 5)


class Xinetd(harness.TestCase):
    def client(self, registry, service, number, deadline):
        """Registers, changes and reads names until the deadline. Returns each request's time."""
        times = []

        def ask(command, **attributes):
            start = time.monotonic()
            with harness.Connection(service.connect("srrp-plain")) as connection:
                connection.send(registry.message(command, domain_name=name, **attributes))
                reply = harness.Reply(connection.read())
            times.append(time.monotonic() - start)
            self.assertEqual(reply.code, 200, reply)
            return reply

        for turn in itertools.count():
            name = f"client{number}-{turn}.example"
            ask("CREATE DOMAIN", ns1_name=f"ns.{name}", ns1_address="192.0.2.1")
            ask("SET STATUS", status="inactive")
            self.assertEqual(ask("QUERY DOMAIN")["status"], "inactive")
            if time.monotonic() > deadline:
                return times

    def test_no_request_of_32_clients_fails(self):
        registry = self.make_registry(store_timeout=harness.PATIENCE)
        with Deployment(registry.config) as service, ThreadPoolExecutor(CLIENTS) as pool:
            start = time.monotonic()
            clients = [pool.submit(self.client, registry, service, number, start + SECONDS)
                       for number in range(CLIENTS)]
            times = sorted(each for client in clients for each in client.result())
            seconds = time.monotonic() - start
        self.assertEqual(len(registry.log()), len(times))
        listed = registry.admin("domain", "list", "--csv").stdout.splitlines()[1:]
        self.assertEqual(len(listed) * 3, len(times))
        print(f"{len(times)} requests in {seconds:.1f} s; median {times[len(times) // 2]:.3f} s, "
              f"longest {times[-1]:.3f} s", file=sys.stderr)


class CountingRegistry(harness.Registry):
    def pages_asked_for(self):
        """Since the last call, by the statistics of Berkeley DB's cache."""
        report = subprocess.check_output(["db5.3_stat", "-m", "-Z", "-h", self.folder / "db"],
                                         text=True)
        return sum(int(re.search(rf"(?m)^(\d+)\tRequested pages {where} in the cache", report)[1])
                   for where in ("found", "not found"))


class SharedCluster(harness.TestCase):
    registry_class = CountingRegistry

    def count_pages(self, domains):
        """The pages that each command takes, with so many domains on one cluster."""
        registry = self.make_registry()
        (registry.folder / "zone").write_text(
            "example. 60 SOA localhost. hostmaster.example. 1 60 60 60 60\n"
            "ns.d0.example. 60 A 192.0.2.1\n" +
            "".join(f"d{number}.example. 60 NS ns.d0.example.\n" for number in range(domains)))
        registry.admin("import-zone", "zone", "--zone", "example", "--registrar", "alpha")
        cluster, last = ("cluster-id=" + registry.srrp(
            "QUERY DOMAIN", domain_name=f"d{number}.example")["cluster-id"]
            for number in (0, domains - 1))
        self.assertEqual(cluster, last)
        name, year, counts = "domain-name=d1.example", time.gmtime().tm_year, {}
        for code, registrar, *request in [
                (200, "alpha", "CREATE DOMAIN", "domain-name=new.example", cluster),
                (200, "alpha", "CREATE CLUSTER", "ns1-name=ns.d0.example"),
                (200, "alpha", "QUERY DOMAIN", name),
                (200, "alpha", "QUERY CLUSTER", cluster),
                (200, "alpha", "SET EXPIRE", name, f"expire-date={year + 3}-01-01"),
                (200, "alpha", "SET STATUS", name, "status=inactive"),
                (200, "alpha", "SET PASSWORD", name, "domain-auth=sesame"),
                (200, "alpha", "SET CLUSTER", name, cluster),
                (200, "alpha", "SET NAMESERVERS", cluster, "ns1-name=ns.d0.example",
                 "ns1-address=192.0.2.2", "ns2-name=ns.example.net"),
                (408, "alpha", "DELETE CLUSTER", cluster),
                (408, "alpha", "DELETE DOMAIN", "domain-name=d0.example"),
                (200, "alpha", "DELETE DOMAIN", "domain-name=d2.example"),
                (200, "beta", "TRANSFER DOMAIN", name, "domain-auth=sesame"),
                (200, "alpha", "LIST DOMAINS", "after=d5.example", "limit=3"),
                (200, "alpha", "STATUS SERVER")]:
            registry.pages_asked_for()
            registry.srrp(*request, registrar=registrar, expect=code)
            counts[request[0], code] = registry.pages_asked_for()
        return counts

    def test_no_request_scans_a_table(self):
        """The tree grows from two levels to four or five. A scan would take hundreds of pages."""
        few, many = self.count_pages(100), self.count_pages(DOMAINS)
        for request, pages in few.items():
            self.assertTrue(0 < many[request] <= 3 * pages, f"{request}: {few} and {many}")
