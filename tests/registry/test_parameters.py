"""Stored settings and dated prices, as every protocol and srrpadm meet them."""

import json
import re

import harness
from harness import billing, postgresql, resident
from harness.rules import RulesCase
from srrpadm.test_zone import server_lines


class OfficeCase(RulesCase):
    def setUp(self):
        super().setUp()
        self.office = billing.Office(self.registry)

    def defaults(self):
        return dict(self.registry.srrp("STATUS DEFAULTS", expect=200).pairs)

    def settings(self):
        done = self.registry.admin("settings", "--json")
        return ({row["name"]: (row["source"], row["value"]) for row in json.loads(done.stdout)},
                done.stderr)

    def rrp_domain(self, verb, name):
        return self.rrp(verb, "EntityName:Domain", f"DomainName:{name}")


class Everywhere(OfficeCase):
    def test_stored_values_and_prices_reach_every_protocol_and_maintain(self):
        self.assertEqual(self.defaults()["default-period"], "12")
        self.registry.admin("registrar", "credit", "alpha", "100")
        self.office.store(default_period=2, default_status="inactive", maximum_ns=1,
                          on_expiry="renew", public_contact_fields="organization")
        self.office.set_price("1.50")
        self.office.set_price("2.00", "2030-03-01")

        self.assertEqual([self.defaults()[name] for name in
                          ("default-period", "default-status", "maximum-ns")],
                         ["2", "inactive", "1"])
        self.registry.srrp("CREATE CONTACT", contact_id="ann", name="Ann", organization="Quince",
                           street="1 Lane", city="Nelson", country="NZ", email="ann@quince.test",
                           expect=200)
        created = self.send("CREATE DOMAIN", registrant="ann")
        self.assertEqual((created["expire-date"], created["status"]), ("2030-03-15", "inactive"))
        self.send("CREATE DOMAIN", "b.example", *server_lines("a.ns.test", "b.ns.test"), expect=406)
        self.assertEqual(self.whois_values("Registrant Organization"), ["Quince"])
        self.assertRegex(self.rrp_domain("add", "c.example"), "(?s)2030-03-15.*REGISTRAR-HOLD")
        self.assertIn("2030-05-15", self.rrp_domain("renew", "c.example"))

        self.registry.set_clock("2030-03-15 00:00:00")
        self.assertIn("renewed: 1,", self.registry.admin("maintain").stdout)
        self.assertEqual([amount for _, amount in self.ledger("alpha")],
                         ["100.00", "-3.00", "-3.00", "-3.00", "-4.00"])

        self.office.store(public_contact_fields="", default_period="")
        self.assertEqual(self.whois_values("Registrant Organization"), [])
        self.assertEqual(self.defaults()["default-period"], "12")

    def test_the_file_wins_and_a_conflict_with_it_stops_nothing(self):
        self.office.store(default_period=24, add_grace=5, minimum_ns=2)
        self.registry.configure(maximum_period=18, add_grace=1)
        self.assertEqual(self.send("CREATE DOMAIN")["expire-date"], "2031-01-15")
        values, warnings = self.settings()
        self.assertEqual([values[name] for name in ("default-period", "add-grace", "minimum-ns")],
                         [("default", "12"), ("file", "1"), ("stored", "2")])
        self.assertRegex(warnings, 'default-period, "24", is not in force.*\n'
                                   '.*add-grace, "5", is not in force: the file sets it\n$')
        self.office.store(renew_grace=3)
        self.assertEqual(self.office.ask_to_store(default_period=19).errors, ["INVALID_FIELD"])
        self.registry.configure(maximum_period=24)
        self.assertEqual(self.defaults()["default-period"], "24")


@harness.long_run
class EverywhereWhenResident(Everywhere):
    registry_class = resident.Mixed


@harness.long_run
class EverywhereOnPostgresql(Everywhere):
    registry_class = postgresql.ResidentRegistry

    def test_another_server_of_the_same_database_follows_at_once(self):
        other = resident.Server(self.registry)
        self.addCleanup(other.stop)
        question = self.registry.message("STATUS DEFAULTS")
        self.assertEqual(other.ask(question)["minimum-ns"], "1")
        self.office.store(minimum_ns=3)
        self.assertEqual(other.ask(question)["minimum-ns"], "3")

    def test_neither_table_is_read_until_something_is_stored_in_it(self):
        relay, sent = postgresql.Relay(self.registry.cluster.port), []
        self.addCleanup(relay.close)
        relay.pass_on = lambda data, server: sent.append(data) or server.sendall(data) or True
        direct = self.registry.uri()

        def tables_read(name):
            self.registry.configure(database=self.registry.uri(relay.port))
            sent.clear()
            self.send("CREATE DOMAIN", name)
            self.send("QUERY DOMAIN", name)
            self.registry.configure(database=direct)
            return set(re.findall(rb"\0.(domain|parameter|price) ", b"".join(sent), re.DOTALL))

        self.assertEqual(tables_read("a.example"), {b"domain"})
        self.office.set_price("0.00")
        self.assertEqual(tables_read("b.example"), {b"domain", b"price"})
        self.office.store(add_grace=1)
        self.assertEqual(tables_read("c.example"), {b"domain", b"price", b"parameter"})


@harness.long_run
class Operator(OfficeCase):
    def test_a_dump_that_is_loaded_and_a_backup_that_is_restored_keep_both_in_force(self):
        self.office.store(minimum_ns=3)
        self.office.set_price("1.50")
        dump = self.registry.admin("dump").stdout
        self.registry.admin("backup", "saved")
        saved = self.registry.folder / "saved"
        for command in (["load"], ["restore", "--force", saved]):
            with self.subTest(command[0]):
                copy = self.make_registry(clock=self.registry.now, registrars=())
                copy.admin(*command, feed=dump)
                copy.secrets = self.registry.secrets
                self.assertEqual(copy.admin("dump").stdout, dump)
                self.assertEqual(copy.srrp("STATUS DEFAULTS")["minimum-ns"], "3")
                self.assertIn("Zone: example, 18.00 a year", copy.srrp("STATUS SERVER").all("text"))

    def test_a_damaged_value_is_not_guessed_at_and_can_be_mended(self):
        self.office.store(redemption_period=90)
        self.send("CREATE DOMAIN")
        self.use_stored(lambda dump: dump.replace("value=90", "value=ninety"))
        self.registry.check_at_close = False
        self.send("DELETE DOMAIN", expect=300)
        self.assertIn("stored value of redemption-period is damaged", self.registry.log()[-1])
        self.assertIn("damaged", self.registry.admin("maintain", status=1).stderr)
        self.assertIn("parameter redemption-period: its value must be a whole number",
                      self.registry.admin("check", status=1).stdout)
        self.assertIn("value=ninety", self.registry.admin("dump").stdout)
        self.registry.configure(redemption_period=90)
        self.send("DELETE DOMAIN")

    def test_check_finds_a_header_that_hides_the_tables(self):
        self.office.store(minimum_ns=3)
        self.office.set_price("1.50")
        self.registry.overwrite_record("meta format", "format=2\n")
        faults = self.registry.admin("check", status=1).stdout
        self.assertEqual(re.findall(r"(?m)^fault: (\w+) .*it has no effect", faults),
                         ["parameter", "price"])

    def test_an_import_keeps_to_the_stored_algorithms(self):
        (self.registry.folder / "old.zone").write_text(
            f"a.example. 60 NS ns.other.test.\na.example. 60 DS 1 8 2 {'AB' * 32}\n")
        self.office.store(ds_algorithms=13)
        done = self.registry.admin("import-zone", "old.zone", "--zone", "example", "--registrar",
                                   "alpha")
        self.assertIn("the algorithm 8 is not among the ds-algorithms, 13", done.stdout)

    def test_a_zone_shows_the_dated_price(self):
        self.assertEqual(self.settings()[0]["price"], ("default", "0.00"))
        self.office.set_price("1.50")
        self.assertEqual(self.settings()[0]["price"], ("stored", "18.00"))


@harness.long_run
class SettingsOnPostgresql(harness.TestCase):
    registry_class = postgresql.Registry

    def test_no_password_is_shown(self):
        registry = self.make_registry(registrars=())
        password = registry.cluster.password
        registry.configure(database=f"{registry.uri()}&password={password}")
        for form in ([], ["--csv"], ["--json"]):
            done = registry.admin("settings", *form)
            self.assertIn("postgresql://...", done.stdout)
            self.assertNotIn(password, done.stdout + done.stderr)


class Settings(harness.TestCase):
    def test_what_is_printed_reads_back_as_the_same_settings(self):
        zone = {"labels": "1-2", "price": "7.5", "hostmaster": "first.last@Example.net",
                "name-servers": "A.ns.test, b.ns.test"}
        registry = self.make_registry(registrars=(), zones={"example": zone},
                                      proxy_from="192.0.2.0/24 ::1", public_contacts="tech admin")
        rows = json.loads(registry.admin("settings", "--json").stdout)
        values = {row["name"]: row["value"] for row in rows}
        self.assertEqual([values[name] for name in (*zone, "public-contacts")],
                         ["1-2", "7.50", "first.last@example.net", "a.ns.test b.ns.test",
                          "admin tech"])
        self.assertEqual({row["name"] for row in rows if row["source"] == "file"},
                         {*zone, *registry.settings})
        registry.configure({"example": {row["name"]: row["value"] for row in rows
                                        if row["section"] == "zone example"}},
                           **{row["name"]: row["value"] for row in rows
                              if row["section"] != "zone example"})
        self.assertEqual(json.loads(registry.admin("settings", "--json").stdout),
                         [{**row, "source": "file"} for row in rows])
