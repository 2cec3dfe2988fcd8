"""Reading IDN tables in their four formats, and their compiled form."""

import os
import random
import re
import subprocess
import unittest

import harness
from harness import labels
from harness.labels import ASCII, GERMAN, lgr

LETTERS = ('<range first-cp="0061" last-cp="007A" tag="letter ascii"/>'
           '<range first-cp="0030" last-cp="0039" tag="digit ascii"/>'
           '<range first-cp="00E0" last-cp="00EF" tag="letter"/>')
PADDING = "# A comment, to make the table a large one.\n" * 1000


def forbidding(rule, definitions="", data=LETTERS):
    return lgr(data, f'{definitions}<rule name="bad">{rule}</rule>'
                     '<action disp="invalid" match="bad"/>')


class TextFormats(labels.Case):
    def test_each_format_as_people_save_it(self):
        self.start()
        self.create("strasse")
        rfc3743 = ("Reference 1 A dictionary\nVersion 1 20300115 # the first\n" + "".join(
            f"{ord(letter):04X}(1);{ord(letter):04X}(1,2);\n" for letter in "aemrstä")
            + "00DF(1);00DF(1);0073(1) 0073(1),03B2\n;;\n")
        for table in (GERMAN, rfc3743, GERMAN.lower(), GERMAN.rstrip(), GERMAN + GERMAN,
                      "\ufeff" + GERMAN.replace("\n", "\r\n"), GERMAN.replace("\n", "\r"),
                      GERMAN.encode("utf-16"), GERMAN.replace("|", " |\u00a0"),
                      GERMAN.replace("\n", "\t# für\n\n").encode("cp1252")):
            with self.subTest(table=table):
                self.use(table)
                self.expect("mär maß", "café", "which lacks U+00")
                self.expect(refused="straße", cause="is a variant of strasse.example")

    def test_a_sequence_allows_its_code_points_only_together(self):
        self.start("U+0061..U+007A\nU+00E9\nU+0071 U+0303\nU+0078-U+0304-U+0078\n")
        self.expect("aq\u0303 x\u0304x", "x\u0303 x\u0304a")

    def test_a_fault_has_its_file_and_line(self):
        registry = self.start()
        for line, cause in {
            "U+00E": "expected a code point", "ä": "expected a code point",
            "U+110000": "expected a code point", "U+00E4 LATIN A": 'not "LATIN A"',
            "U+00E4|": None, "U+00E4;;;": None, "U+00E4|U+0061:": "the end of the line",
            "U+00E4;U+0061;U+0062;U+0063": 'not "U+0063"', "U+00E4(x)": "references",
            "U+00E4|U+0061|U+0062": 'not "U+0062"', "U+00E4..U+00E0": "runs backwards",
            "U+00E0-U+00E4": "a range or a sequence", "U+0061 " * 64: "longer than any label",
            "U+00DF\tU+0073 U+0073": "a column or a sequence", "U+0071 U+0303\t|U+0071": None,
            "U+00E4(0)\tU+00E4(0)\tU+0061(1)": "a column or a sequence",
            "U+0061" * 2000: "longer than 10000 bytes",
        }.items():
            with self.subTest(line=line[:40]):
                self.use(ASCII + line + "\n")
                said = registry.admin("label", "compile", status=1 if cause else 0).stderr
                self.assertRegex(said, f"table0:4: .*{re.escape(cause)}" if cause else "^$")
        for table, cause in {"# Nothing\n": "table0:1: the table has no code points",
                             "\0\1\0\0\2": "table0:1: this is not a text file"}.items():
            self.use(table)
            self.assertIn(cause, registry.admin("label", "compile", status=1).stderr)
        self.use(GERMAN)
        self.assertIn("table0: format: RFC 4290, code points: 41, sequences: 0, variants: 1\n",
                      registry.admin("label", "compile").stdout)


class Rulesets(labels.Case):
    def test_contexts(self):
        self.start(lgr(
            '<range first-cp="0061" last-cp="007A"/><char cp="00E4" when="after-b"/>'
            '<char cp="00F6" not-when="last"/><char cp="00FC" when="has-z"/>'
            '<char cp="00E9" when="never"/><char cp="00E9 00E8" not-when="last"/>',
            '<rule name="after-b"><look-behind><char cp="0062"/></look-behind><anchor/></rule>'
            '<rule name="last"><anchor/><look-ahead><end/></look-ahead></rule>'
            '<rule name="has-z"><char cp="007A"/></rule><rule name="never"><start/><end/></rule>'))
        self.expect("bä bäbä öa üz züa éèa", "ä aö öö ü é aéè è")
        self.expect(refused="bäcä", cause="forbids U+00E4 as character 4, by its rule after-b")

    def test_classes(self):
        self.start()
        some = '<class name="some">00E0 00E2-00E4 0061</class>'
        other = "<class>00E4-00E6</class>"
        for spelled, members in {
            '<class by-ref="some"/>': "àâãä", '<class from-tag="letter"/>': "àáâãäåæ",
            '<class from-tag="ascii"/>': "", '<class from-tag="lett"/>': "",
            '<complement><class by-ref="some"/></complement>': "áåæ",
            f'<union><class by-ref="some"/>{other}<class>00E0</class></union>': "àâãäåæ",
            f'<intersection><class by-ref="some"/>{other}</intersection>': "ä",
            f'<difference><class by-ref="some"/>{other}</difference>': "àâã",
            f'<symmetric-difference><class by-ref="some"/>{other}</symmetric-difference>': "àâãåæ",
        }.items():
            with self.subTest(spelled):
                self.use(forbidding(spelled, some))
                self.expect(" ".join(set("àáâãäåæ") - set(members)), " ".join(members), "rule bad")

    def test_unicode_properties(self):
        self.start()
        samples = ["é", "é1", "ж", "中", "あ", "क्", "بب", "ا"]
        for name, members in {
            "gc:Nd": "é1", "gc:M": "क्", "gc:Ll": "é é1 ж", "sc:Cyrl": "ж", "sc:Hani": "中",
            "sc:Hiragana": "あ", "sc:Zyyy": "é1", "ccc:9": "क्", "bc:AL": "بب ا", "jt:D": "بب",
            "jt:R": "ا", "jg:Alef": "ا", "Dep:Y": "",
        }.items():
            with self.subTest(name):
                self.use(forbidding(f'<class property="{name}"/>',
                                    data='<range first-cp="0030" last-cp="FFFF"/>'))
                self.expect(" ".join(set(samples) - set(members.split())), members, "rule bad")

    def test_rules_match_as_regular_expressions_do(self):
        chance = random.Random(7940)

        def make(depth):
            count, suffix = chance.choice([("", ""), ("", ""), ("2", "{2}"), ("0+", "*"),
                                           ("1+", "+"), ("0:1", "?"), ("2:3", "{2,3}")])
            count = count and f' count="{count}"'
            if depth == 0 or chance.random() < 0.4:
                start, pattern = chance.choice([('char cp="0061"', "a"), ('char cp="00E4"', "ä"),
                                                ('char cp="0062 00E4"', "bä"), ("any", ".")])
                return f"<{start}{count}/>", f"(?:{pattern}){suffix}"
            name, mark = chance.choice([("rule", ""), ("choice", "|")])
            elements, patterns = zip(make(depth - 1), make(depth - 1))
            return (f"<{name}{count}>{''.join(elements)}</{name}>",
                    f"(?:{mark.join(patterns)}){suffix}")

        self.start()
        samples = {"".join(chance.choices("abä", k=chance.randint(1, 6))) for _ in range(80)}
        samples = sorted(sample for sample in samples if "ä" in sample)
        for _ in range(25):
            rule, pattern = make(3)
            self.use(forbidding(f"<start/>{rule}<end/>"))
            refused = [sample for sample in samples if re.fullmatch(pattern, sample)]
            with self.subTest(pattern):
                self.expect(" ".join(set(samples) - set(refused)), " ".join(refused), "rule bad")
        self.use(forbidding('<choice count="1+"><rule><start/><any/><end/></rule>'
                            '<rule><start/><char cp="0061"/></rule></choice>'))
        self.expect("ää äa", "ä aä", "rule bad")

    def test_actions_and_variant_types(self):
        data = '<char cp="0061"/>' + "".join(
            f'<char cp="{ord(letter):04X}"><var cp="{ord(letter):04X}" type="{kind}"/></char>'
            for letter, kind in zip("äöüéè", ("one", "two", "three", "blocked", "invalid")))
        self.start(lgr(data))
        self.expect("ä aöü", "aé", "makes it blocked, by its variant type blocked")
        self.expect(refused="éè", cause="makes it invalid")
        for actions, allowed, refused in (
            ('<action disp="invalid" any-variant="one two"/>', "ü aü", "ä üö"),
            ('<action disp="invalid" all-variants="one two"/>', "äü", "ä aäö"),
            ('<action disp="invalid" only-variants="one two"/>', "äü aäö", "ä äö"),
            ('<action disp="allocatable" any-variant="blocked"/>', "é éè", "è"),
            ('<action disp="activated" match="a"/><action disp="blocked"/>', "aä aè", "ä"),
            ('<action disp="blocked" not-match="a" any-variant="one"/>', "aä ö", "ä"),
        ):
            with self.subTest(actions):
                self.use(lgr(data, '<rule name="a"><char cp="0061"/></rule>' + actions))
                self.expect(allowed, refused, "makes it")

    def test_matching_is_bounded(self):
        nested = '<rule count="0+">' * 6 + '<any count="0+"/>' + "</rule>" * 6
        self.start(forbidding(f'<start/>{nested}<char cp="0030"/>'))
        self.expect("ä" * 50, "ä" * 50 + "0", "rule bad")
        endless = '<rule count="60">' * 12 + '<any count="0:1"/>' + "</rule>" * 12
        self.use(forbidding(f'{endless}<char cp="0030"/>'))
        self.expect(refused="ä", cause="has rules that take too long on it")

    def test_what_is_not_understood_is_an_error(self):
        registry = self.start()
        anchored = '<rule name="r"><anchor/></rule>'
        doubling = '<rule name="r0"><any/></rule>' + "".join(
            f'<rule name="r{n + 1}"><rule by-ref="r{n}"/><rule by-ref="r{n}"/></rule>'
            for n in range(40))
        in_data = {
            '<char cp="00E4" when="x"/>': 'names the rule "x"', '<char cp="E4"/>': 'cp="E4"',
            '<char cp="00E4" unless="x"/>': 'attribute "unless"', "<char/>": "lacks the attribute",
            '<letter cp="00E4"/>': 'element "letter"', '<char cp="00E4">00E5</char>': "the text",
            '<char cp="00E4"><alt/></char>': 'element "alt"', '<char cp=""/>': "no code point",
            '<char cp="0061 0062" tag="t"/>': "tag only if", '<char cp="00E4"></data>': "",
            LETTERS + '<char cp="00E4"/>': "U+00E4 is listed on line 3 already",
            '<char cp="0061 0062"/>' * 2: "listed on line 3 already",
            '<range first-cp="0062" last-cp="0061"/>': "backwards"}
        in_rules = {
            '<class name="c" property="InSC:Vowel"/>': '"InSC:Vowel" is not supported',
            '<class name="c" property="sc:Xxxx"/>': 'no value "Xxxx"',
            '<class name="c" property="gc:L">0061</class>': "must have one of",
            "<class>0061</class>": "needs a name", '<class name="c">61</class>': 'has "61"',
            '<union name="c"><class>0061</class></union>': "two or more classes",
            '<rule name="r"><rule by-ref="r"/></rule>': "has not been defined",
            '<rule name="r"><regex/></rule>': 'element "regex"', anchored * 2: "again",
            '<rule name="r"><any count="3:2"/></rule>': 'count="3:2"',
            '<rule name="r"><rule count="2"><anchor/></rule></rule>': "cannot have a count",
            '<rule name="r"><look-ahead><any/></look-ahead></rule>': "look-around",
            anchored + '<action disp="invalid" match="r"/>': "has an <anchor>",
            '<action disp="review"/>': 'disp="review"', doubling: "more than 20000 elements",
            '<action disp="valid" any-variant="a" all-variants="a"/>': "cannot have both"}
        cases = [(lgr(data), 3, cause) for data, cause in in_data.items()]
        cases += [(lgr(LETTERS, rules), 5, cause) for rules, cause in in_rules.items()]
        cases += [("<html/>", 1, "expected RFC 7940's"),
                  ('<lgr xmlns="urn:&#x96;"><data></lgr>', 1, r"{urn:\u0096}data of line 1"),
                  (lgr(LETTERS).replace("<data>", "<policy/><data>"), 2, 'element "policy"')]
        self.use(*(table for table, _, _ in cases))
        said = registry.admin("label", "compile", status=1).stderr
        for number, (_, line, cause) in enumerate(cases):
            self.assertRegex(said, f"/table{number}:{line}: .*{re.escape(cause)}")
        self.use()


class CompiledForm(labels.Case):
    def compiled(self, folder="db"):
        [path] = (self.registry.folder / folder).glob("idn-*")
        return path

    def test_it_is_made_once_and_is_never_stale(self):
        registry = self.start(PADDING + ASCII + "U+00E4\n")
        self.create("äa")
        first = self.compiled().stat()
        self.create("öa", expect=404)
        self.assertEqual(self.compiled().stat().st_ino, first.st_ino)

        table = registry.folder / "table0"
        before = table.stat()
        table.write_text(PADDING + ASCII + "U+00F6\n")
        os.utime(table, ns=(before.st_atime_ns, before.st_mtime_ns))
        self.create("äb", expect=404)
        self.create("öb")

        whole = self.compiled().read_bytes()
        widened = whole.replace(b"\xf6\0\0\0\xf6\0\0\0", b"\xf6\0\0\0\xe0\0\0\0")
        self.assertNotEqual(widened, whole)
        for damaged in (b"", whole[:-8], widened):
            self.compiled().write_bytes(damaged)
            self.create("äc", expect=404)
            self.assertEqual(self.compiled().read_bytes(), whole)

    def test_a_table_that_cannot_be_used_lets_no_name_through(self):
        registry = self.start(GERMAN, records="own.zone")
        (registry.folder / "own.zone").write_text("www CNAME free.example.\n")
        self.create("kept")
        for table in (GERMAN + "oops\n", PADDING + "oops\n", None):
            if table:
                self.use(table)
            else:
                (registry.folder / "table0").unlink()
            for label in ("bär", "plain"):
                self.assertEqual(self.create(label, expect=None).code // 100, 3)
                self.assertRegex(registry.log()[-1], "table0.*srrpadm label compile")
            self.assertIn("table0", registry.admin("check", status=1).stderr)
            registry.srrp("QUERY DOMAIN", domain_name="kept.example", expect=200)
            self.assertIn("anyone can register", registry.admin("zone", "example").stderr)
        (registry.folder / "db").rename(registry.folder / "db.away")
        self.assertIn("table0", registry.admin("init", status=1).stderr)
        (registry.folder / "db.away").rename(registry.folder / "db")
        self.use(GERMAN)
        self.create("bär")

    def test_a_request_does_not_compile_what_it_cannot_save(self):
        registry = self.start(PADDING + GERMAN)
        registry.configure(idn_cache="cache")
        self.assertEqual(self.create("bär", expect=None).code // 100, 3)
        self.assertRegex(registry.log()[-1], "cannot be saved in .*cache.*srrpadm label compile")
        self.assertIn("cannot be saved", registry.admin("label", "compile", status=1).stderr)
        self.assertIn("cannot be saved", registry.admin("check", status=1).stderr)
        (registry.folder / "cache").mkdir()
        self.assertIn("compiled into", registry.admin("label", "compile").stdout)
        made = self.compiled("cache").stat().st_ino
        self.create("bär")
        self.assertEqual(self.compiled("cache").stat().st_ino, made)

    def test_the_package_compiles_for_a_registry_on_postgresql(self):
        """Of the installation script only the functions are run, and the store is never reached."""
        registry = self.start(PADDING + GERMAN)
        functions = (harness.SOURCE / "debian/srrpd.postinst").read_text().partition("\nif ")[0]
        other = registry.folder / "other.conf"
        other.write_text(f"[registry]\ndatabase = postgresql:///none?host={registry.folder}\n"
                         "[zone example]\nidn-tables = table0\n")
        for config, compiled in ((registry.config, 0), (other, 1)):
            done = subprocess.run(
                ["sh", "-c", f'{functions}\nconfig=$0; compile_idn_tables', config],
                env=registry.environment(PATH=f"{registry.build}:{os.environ['PATH']}"),
                capture_output=True, text=True, check=True)
            self.assertEqual(done.stdout + done.stderr, "")
            self.assertEqual(len(list(registry.folder.rglob("idn-*.compiled"))), compiled)


@unittest.skipUnless(labels.SHARED.is_dir(), "the published IDN tables are not at hand")
class PublishedTables(labels.Case):
    def use_published(self, name):
        self.registry.configure(zones={"example": {"idn-tables": labels.SHARED / name}})

    def test_german_and_latin(self):
        self.start()
        self.create("strasse")
        self.create("maße")
        for name in ("icann-german-lgr.xml", "donuts-german-1.0-variants.txt"):
            self.use_published(name)
            self.expect("bär grüße ß ä-1", "café pаypal")
            self.expect(refused="straße masse", cause="is a variant of", registrar="beta")
            self.expect("straße masse", registrar="alpha")
        self.use_published("google-latin-2.0.txt")
        self.expect("café masse", "pаypal 中国")

    def test_chinese(self):
        self.start()
        self.use_published("google-chinese-1.0-variants.txt")
        self.create("中国")
        self.create("发台干" * 6)
        self.expect("中华 plain", "bär あ")
        self.expect(refused="中國 " + "發臺乾髮颱幹" * 2 + "发台干" * 2, cause="is a variant of")
