"""A base for tests of the registry's rules, which reach them by SRRP, RRP, WHOIS and srrpadm."""

import json
import re

from srrpadm.test_zone import ZoneCase, server_lines


class RulesCase(ZoneCase):
    SETTINGS = {}

    def setUp(self):
        self.registry = self.make_registry(clock="2030-01-15 12:00:00",
                                           registrars=("alpha", "beta", "gamma"), **self.SETTINGS)

    def use_stored(self, edit):
        """Goes on with a copy that holds what version 1.0.0 could store, by an edit of the dump."""
        self.registry = self.enterContext(self.registry.edited_copy(edit))

    def send(self, command, name="a.example", *lines, expect=200, **attributes):
        return self.registry.srrp(command, *lines, domain_name=name, expect=expect, **attributes)

    def set_servers(self, cluster, *servers, expect=200):
        return self.registry.srrp("SET NAMESERVERS", *server_lines(*servers), cluster_id=cluster,
                                  expect=expect)

    def rrp(self, verb, *lines, registrar="alpha", expect=200):
        """The reply to one command, in a session of its own."""
        login = ["session", f"-Id:{registrar}", f"-Password:{self.registry.secrets[registrar]}"]
        request = "\n".join([*login, ".", verb, *lines, ".\n"])
        reply = self.registry.request(request.encode(), "rrp").decode().split("\n.\r\n")[2]
        self.assertEqual(int(reply[:3]), expect, reply)
        return reply

    def operator(self, *words):
        return self.registry.admin(*words, "--reason", "sealed order")

    def whois(self, query):
        return self.registry.request(f"{query}\r\n".encode(), "whois").decode()

    def whois_values(self, key, name="a.example"):
        return re.findall(rf"(?m)^{key}: (.*)\r$", self.whois(name))

    def messages(self, registrar):
        """Each without its number and time."""
        reply = self.registry.srrp("LIST MESSAGES", registrar=registrar)
        return [message.split(" ", 2)[2] for message in reply.all("message")]

    def ledger(self, registrar):
        rows = json.loads(self.registry.admin("registrar", "statement", registrar, "--json").stdout)
        return [(row["kind"], row["amount"]) for row in rows]
