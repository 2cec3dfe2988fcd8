"""Registries with IDN tables, and the tables that several tests use."""

import harness

SHARED = harness.SOURCE.parent / "shared/idn"
ASCII = "U+002D\nU+0030..U+0039\nU+0061..U+007A\n"
GERMAN = ASCII + "U+00DF|U+0073-U+0073\nU+00E4\nU+00F6\nU+00FC\n"
RUSSIAN = "U+002D\nU+0030..U+0039\nU+0430..U+044F\n"


def lgr(data, rules=""):
    """The data is on line 3, and the rules are on line 5."""
    return ('<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">\n'
            f"<data>\n{data}\n</data><rules>\n{rules}\n</rules></lgr>\n")


def stored(name):
    """With A-labels. Python's own idna codec would turn ß into ss."""
    return ".".join(label if label.isascii() else "xn--" + label.encode("punycode").decode()
                    for label in name.split("."))


class Case(harness.TestCase):
    def start(self, *tables, **zone):
        """The zone's settings are keywords, with _ for -."""
        settings = {name.replace("_", "-"): value for name, value in zone.items()}
        self.registry = self.make_registry(zones={"example": settings})
        if tables:
            self.use(*tables)
        return self.registry

    def use(self, *tables):
        """Each is a file's text or bytes, and becomes table0, table1 and so on."""
        for number, table in enumerate(tables):
            content = table.encode() if isinstance(table, str) else table
            (self.registry.folder / f"table{number}").write_bytes(content)
        files = " ".join(f"table{number}" for number in range(len(tables)))
        self.registry.configure(zones={"example": {"idn-tables": files}})

    def create(self, label, registrar="alpha", expect=200):
        return self.registry.srrp("CREATE DOMAIN", domain_name=stored(f"{label}.example"),
                                  registrar=registrar, expect=expect)

    def verdicts(self, labels, *options):
        """What `label check` says of each label: "available", or "refused: " and the reason."""
        done = self.registry.admin("label", "check", *options, "--",
                                   *(stored(f"{label}.example") for label in labels), status=None)
        said = [line.partition(".example: ")[2] for line in done.stdout.splitlines()]
        self.assertEqual((len(said), done.stderr), (len(labels), ""), done.stdout)
        self.assertEqual(done.returncode, 0 if set(said) == {"available"} else 1)
        return dict(zip(labels, said))

    def expect(self, allowed="", refused="", cause="IDN table", registrar=None):
        """`allowed` and `refused` are labels with blanks between."""
        options = ("--registrar", registrar) if registrar else ()
        verdicts = self.verdicts(allowed.split() + refused.split(), *options)
        for label in allowed.split():
            self.assertEqual(verdicts[label], "available", label)
        for label in refused.split():
            self.assertIn(cause, verdicts[label], label)
