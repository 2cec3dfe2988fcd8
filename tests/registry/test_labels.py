"""A zone's label rules, and variants, through each protocol and on each engine."""

import itertools
import random
from concurrent.futures import ThreadPoolExecutor

import harness
from harness import epp, labels, postgresql, rdap, resident, srs
from harness.labels import GERMAN, RUSSIAN, lgr, stored

VARIANT = "a variant of"


class Rules(labels.Case):
    def test_length_is_counted_in_unicode_for_each_label(self):
        self.start(minimum_length=3, maximum_length=5, labels="1-2")
        self.expect("abc äöüäö abc.abcde", "ab äö ab.abc abc.ab", "allows no fewer than 3")
        self.expect(refused="abcdef äöüäöü", cause="a label of 6 characters")

    def test_a_label_fits_one_table_whole(self):
        self.start(labels="1-2")
        self.expect("pаypal")
        self.use(GERMAN, RUSSIAN)
        self.expect("bär мир-24 paypal мир.bär", "мирä café café.мир")
        self.expect(refused="pаypal",
                    cause="fits no one IDN table; the closest, table0, lacks U+0430")
        self.use(RUSSIAN)
        self.expect("paypal", "bär")

    def test_the_rules_bind_only_new_names(self):
        registry = self.start()
        self.create("é")
        registry.configure(zones={"example": {"minimum-length": 3, "allow-idn": "no"}})
        self.use(GERMAN)
        name = stored("é.example")
        self.expect(refused="é", cause="already registered")
        registry.srrp("SET STATUS", domain_name=name, status="inactive", expect=200)
        registry.admin("domain", "transfer", name, "--registrar", "beta", "--reason", "asked for")
        registry.srrp("DELETE DOMAIN", domain_name=name, registrar="beta", expect=200)
        self.expect("abc", "é bär", "(IDN), which the zone example does not allow")

    def test_they_bind_an_import_and_the_operator(self):
        registry = self.start(GERMAN, minimum_length=3)
        (registry.folder / "old.zone").write_text("".join(
            f"{stored(label)}.example. 3600 NS ns.example.net.\n"
            for label in ("ab", "café", "fuß", "fuss", "maß")))
        command = ("import-zone", "old.zone", "--zone", "example", "--registrar", "alpha")
        done = registry.admin(*command, status=None)
        self.assertIn("lacks U+00E9", done.stdout + done.stderr)
        self.expect(refused="fuß fuss", cause="already registered")
        self.expect(refused="ab", cause="no fewer than 3")
        registry.admin(*command, "--keep-old-names")
        self.expect(refused="ab café", cause="already registered")

        def create(label, registrar, status):
            return registry.admin("domain", "create", f"{label}.example", "--registrar", registrar,
                                  "--reason", "asked for", status=status).stderr

        self.assertIn("no fewer than 3", create("cd", "alpha", 1))
        self.assertIn(VARIANT, create("mass", "beta", 1))
        create("mass", "alpha", 0)

    def test_each_protocol_names_the_cause(self):
        registry = self.start(GERMAN, minimum_length=3, maximum_length=9)
        registry.configure(zones={"test": {"allow-idn": "no"}})
        self.create("strasse", "beta")
        service = srs.Service(registry)
        service.enrol("alpha", 500)
        client = self.enterContext(epp.Client(registry, "alpha"))
        for name, cause, in_short in (
            ("ab.example", "no fewer than 3", "Label too short for this zone"),
            ("abcdefghij.example", "no more than 9", "Label too long for this zone"),
            ("bär.test", "(IDN)", "IDNs not allowed in this zone"),
            ("café.example", "lacks U+00E9", "Fits no IDN table of this zone"),
            ("straße.example", "variant of strasse.example", "Variant of a registered name"),
        ):
            name, is_variant = stored(name), "variant" in cause
            with self.subTest(name):
                self.assertIn(cause, registry.srrp("CREATE DOMAIN", domain_name=name,
                                                   expect=409 if is_variant else 404)["text"])
                self.assertIn(cause, registry.srrp("CHECK DOMAIN", domain_name=name,
                                                   expect=200 if is_variant else 404)["text"])

                entity = f"EntityName:Domain\r\nDomainName:{name}\r\n.\r\n"
                said = registry.request((
                    f"session\r\n-Id:alpha\r\n-Password:{registry.secrets['alpha']}\r\n.\r\n"
                    f"check\r\n{entity}add\r\n{entity}quit\r\n.\r\n").encode(), "rrp").decode()
                codes = [line[:3] for line in said.splitlines() if line[:3].isdigit()]
                self.assertEqual(codes, ["200", "211" if is_variant else "541", "541", "220"])
                self.assertIn(cause, said)

                element = f"<domain:name>{name}</domain:name>"
                checked = client.do(f"<domain:check>{element}</domain:check>", 1000)
                self.assertEqual(checked.text("domain:reason"), in_short)
                self.assertIn(cause, client.do(
                    f"<domain:create>{element}<domain:authInfo><domain:pw/></domain:authInfo>"
                    "</domain:create>", 2306).text("reason"))

                reply = service.ask(srs.creation(name) + f'<Whois DomainName="{name}"/>')
                self.assertEqual(reply.errors[0],
                                 "DOMAIN_BLOCKED" if is_variant else "INVALID_FIELD")
                self.assertIn(cause, reply.all("Error/Description")[0].text)

                self.assertIn(cause, registry.request(f"{name}\r\n".encode(), "whois").decode())
                answer = rdap.get(registry, f"/domain/{name}")
                self.assertEqual(answer.status, 404)
                self.assertIn(cause, " ".join(answer.json["description"]))
                self.assertIn(cause, rdap.page(registry, f"/domain/{name}").text)


class Variants(labels.Case):
    def test_a_variant_follows_its_name(self):
        registry = self.start()
        self.create("straße")
        self.create("masse", "beta")
        self.use(GERMAN)
        self.create("strasse", "beta", 409)
        self.create("maße", "alpha", 409)
        self.create("maße", "beta")
        self.expect("strase strassen mase", "strasse", VARIANT)

        registry.admin("domain", "transfer", stored("straße.example"), "--registrar", "beta",
                       "--reason", "sold")
        self.create("strasse", "alpha", 409)
        self.expect("strasse", registrar="beta")
        with self.copy() as copy:
            copy.srrp("CREATE DOMAIN", domain_name="strasse.example", expect=409)

        registry.configure(redemption_period=30)
        registry.srrp("DELETE DOMAIN", domain_name=stored("straße.example"), registrar="beta",
                      expect=200)
        self.create("strasse", "alpha", 409)
        registry.configure(redemption_period=0)
        self.create("fuß", "beta")
        registry.srrp("DELETE DOMAIN", domain_name=stored("fuß.example"), registrar="beta",
                      expect=200)
        self.create("fuss", "alpha")

        self.use(GERMAN.replace("|U+0073-U+0073", ""))
        self.create("strasse", "alpha")

    def copy(self):
        """A registry that is loaded from this one's dump."""
        copy = harness.Registry(registrars=(), zones={
            "example": {"idn-tables": self.registry.folder / "table0"}})
        copy.secrets = self.registry.secrets
        copy.admin("load", feed=self.registry.admin("dump").stdout)
        return copy

    def test_names_of_several_labels(self):
        self.start(GERMAN, labels="1-2")
        self.create("straße")
        self.create("groß.fuß")
        self.expect("klein.fuss", "gross.fuss gross.fuß groß.fuss", "is a variant of")
        self.expect(refused="a.strasse", cause="lies below a variant of")
        self.expect(refused="fuss", cause="lies above a variant of")
        self.expect("gross.fuss a.strasse fuss", registrar="alpha")

    def test_contexts_and_null_variants(self):
        self.start(lgr(
            '<range first-cp="0061" last-cp="007A"/><char cp="00E4"><var cp=""/></char>'
            '<char cp="00F6"><var cp="006F" when="last"/><var cp="0075" type="invalid"/></char>',
            '<rule name="last"><anchor/><look-ahead><end/></look-ahead></rule>'))
        for label in ("böbö", "zoo", "xäy", "pq"):
            self.create(label)
        self.expect("bobö böbu zöo yx", "böbo zoö xy äxy äpääq", VARIANT)

    def test_the_search_finds_what_a_list_of_all_variants_would(self):
        families = ["aаα", "bб", "c", "发發髮", "国國", "中"]
        self.start(lgr("".join(
            f'<char cp="{ord(one):04X}">'
            + "".join(f'<var cp="{ord(other):04X}"/>' for other in family if other != one)
            + "</char>" for family in families for one in family)))
        chance = random.Random(3743)
        shapes = [shape for length in (1, 2, 3, 4)
                  for shape in itertools.product(families, repeat=length)]
        taken = chance.sample(shapes, len(shapes) // 2)

        def spell(shape):
            return "".join(map(chance.choice, shape))

        registered = {spell(shape) for shape in taken}
        self.import_zone(registered)
        self.expect(" ".join(spell(shape) for shape in shapes if shape not in set(taken)),
                    " ".join(sorted({spell(shape) for shape in taken} - registered)), VARIANT)

    def test_a_label_with_billions_of_variants_among_its_like(self):
        self.start("U+53D1;;U+767C,U+9AEE,U+9AEA\nU+767C\nU+9AEE\nU+9AEA\nU+4E2D\n")
        chance = random.Random(4290)
        self.import_zone({"".join(chance.choices("發髮中", k=length))
                          for length in range(8, 16) for _ in range(40)} | {"發髮髪" * 7})
        self.expect("发" * 20, "发" * 21, VARIANT)

    @harness.long_run
    def test_a_long_label_is_not_refused_for_a_crowded_zone(self):
        accents = dict(zip("aeiounsrtl", "áéíóúñšřťł"))
        self.start(labels.ASCII + "".join(f"U+{ord(accented):04X}|U+{ord(plain):04X}\n"
                                          for plain, accented in accents.items()))
        chance = random.Random(3492)
        letters = "".join(accents) * 4 + "".join(accents.values())
        self.import_zone({"".join(chance.choices(letters, k=10)) for _ in range(20000)})
        self.expect(" ".join("".join(chance.choices(list(accents), k=30)) for _ in range(10)))

    def import_zone(self, names):
        (self.registry.folder / "old.zone").write_text("".join(
            f"{stored(name)}.example. 3600 NS ns.example.net.\n" for name in sorted(names)))
        done = self.registry.admin("import-zone", "old.zone", "--zone", "example",
                                   "--registrar", "alpha")
        listed = self.registry.admin("domain", "list", "--csv").stdout.splitlines()
        self.assertEqual(len(listed), len(names) + 1, done)

    def test_of_two_at_once_only_one_gets_a_name(self):
        self.start(GERMAN)
        with ThreadPoolExecutor(2) as pool:
            for number in range(10):
                replies = pool.map(self.create, (f"fuß{number}", f"fuss{number}"),
                                   ("alpha", "beta"), (None, None))
                self.assertEqual(sorted(reply.code for reply in replies), [200, 409])


@harness.variant
class VariantsOnPostgresql(Variants):
    registry_class = postgresql.Registry


class ResidentServer(labels.Case):
    registry_class = resident.Registry

    def test_it_sees_a_changed_table_at_once(self):
        registry = self.start(GERMAN)
        self.create("café", expect=404)
        (registry.folder / "table0").write_text(GERMAN.replace("U+00E4", "U+00E9"))
        self.create("café")
        self.create("bär", expect=404)
