"""srrpadm block import, with the files that people have."""

import re

import harness


class BlockFiles(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(registrars=())

    def assert_read(self, text, names, warned_lines=()):
        with self.subTest(text):
            said = self.registry.admin("block", "import", "-", feed=text).stderr
            blocked = self.registry.admin("block", "list").stdout.split()
            if blocked:
                self.registry.admin("block", "remove", *blocked)
            self.assertEqual(blocked, sorted(names))
            self.assertEqual([int(line) for line in re.findall(r"-:(\d+): ", said)],
                             list(warned_lines), said)

    def assert_refused(self, text, line):
        with self.subTest(text):
            self.assertIn(f"-:{line}: ",
                          self.registry.admin("block", "import", "-", feed=text, status=1).stderr)
            self.assertEqual(self.registry.admin("block", "list").stdout, "")

    def test_a_tables_heading_is_skipped_and_its_names_are_read(self):
        rows = [["nic", "ours"], ["Shop.example", '"a ""big"", old; one\nover two lines"'],
                ["", ""], ['"whois"', "www"]]
        for separator in ",", ";", "\t", ", ":
            for heading in (["Domain", "Reason"], ["domain_name", "note"], ["Label", "Remark"],
                            ['"Domain Name"', '"Why"'], ["NAME", "COMMENT"], ["Word", "Reason"]):
                text = "".join(separator.join(row) + "\r\n" for row in [heading, *rows])
                self.assert_read(text, ["nic", "shop.example", "whois"])
        self.assert_refused("Domain,Reason\n", 1)

    def test_an_unusual_heading_is_warned_of(self):
        for heading in "No.,Reserved Name,Reason", "Nr,Reserved word", "Nr,Domain,Grund":
            self.assert_read(f"{heading}\n1,nic,x\n", ["nic"], [1])
        self.assert_read("#,Domain\n1,nic\n; a comment\n2,www\n", ["nic", "www"])
        self.assert_read("Domaine,Raison\nnic,x\n", ["nic"], [1])
        self.assert_read("Reserved\nnic\n", ["nic", "reserved"], [1])

    def test_no_comment_turns_a_plain_list_into_a_table(self):
        self.assert_read("nic # reserved name, see the list\nwhois\n", ["nic", "whois"])
        self.assert_read("Example ; Reserved by ICANN\nnic ; it is ours\n", ["example", "nic"])
        self.assert_read("status ; reserved name\nnic ; ours\n", ["status", "nic"], [2])

    def test_titles_comments_and_other_columns_of_a_table(self):
        self.assert_read("sep=;\nDomain;Reason\n# it's \"ours\nnic;x\n", ["nic"])
        self.assert_read("Names of 2030,\n,\nDomain,Reason\nnic,x\n,forgotten\n", ["nic"], [1, 5])
        for mark in ",;\t":
            text = "Values,\r\nDomain,Reason\r\nnic,x\r\n".replace(",", mark)
            self.assert_read(text, ["nic"], [1])
        self.assert_read("Id,Name,Domain\n1,Alpha AS,a.example\n", ["a.example"])
        self.assert_refused("Domain,Reason\nnic,\"two\nlines\"\nnot_good,x\n", 4)
        self.assert_refused("Domain,Reason\nnic,\"open\nwhois,x\n", 2)

    def test_one_column_below_a_title(self):
        self.assert_read("Spring report\n\nDomain\nnic\nwww\n", ["nic", "www"], [1])
        self.assert_read("sep=,\nDomain Name\nnic\n", ["nic"])
        self.assert_refused("Spring report\nDomain\nnic,www\n", 3)

    def test_windows_1252_and_a_repeated_heading(self):
        text = "Domain;Reason\nc\u0153ur;x\nDomain;Reason\nnic;x\n".encode("cp1252")
        self.assert_read(text.decode(errors="surrogateescape"), ["xn--cur-fya", "nic"])

    def test_a_likely_heading_of_a_plain_list_is_warned_of(self):
        self.assert_read("Name\nnic\nwhois\n", ["nic", "whois"], [1])
        self.assert_read("# ours\ndomain\na.example\n", ["a.example"], [2])
        self.assert_read("Reserved names 2030\n\nDomain Name\nnic\n", ["nic"], [1, 3])
        self.assert_read("name\nnic\n", ["name", "nic"], [1])
        self.assert_read("NAME\nNIC\n", ["name", "nic"], [1])
        self.assert_read("nic\nName\ndomain\nreserved\n", ["nic", "name", "domain", "reserved"])
        self.assert_read("reserved\nnic\n", ["nic", "reserved"])

    def test_a_comment_that_looks_like_names_is_warned_of(self):
        self.assert_read("nic; whois\n", ["nic"], [1])
        self.assert_read("www\nnic; whois ftp\na.example ; b.example, c.example\n",
                         ["www", "nic", "a.example"], [2, 3])
        self.assert_read("; whois\nnic ; the registry's own\nftp # whois\nwww;;\n",
                         ["nic", "ftp", "www"])
        self.assert_read("nic; the registry's domain\nwww\nName; Reason: old\n",
                         ["nic", "www", "name"])

    def test_a_blank_in_a_unicode_name_is_named_as_the_cause(self):
        done = self.registry.admin("block", "add", "für mich", status=1)
        self.assertIn("only letters, digits, hyphens and dots are allowed", done.stderr)

    def test_several_names_on_a_line_are_refused(self):
        for line in "registrar,registry,domain,nic", "Nic,Whois,Domain", "name,domain,www":
            self.assert_refused(f"{line}\n", 1)
        for line in ("nic whois", "nic,whois", "nic;whois", "nic\twhois", "name,whois,www",
                     "domain whois www", "NAME WHOIS", "a.example, b.example", '"nic","whois"'):
            self.assert_refused(f"{line}\n", 1)
            self.assert_refused(f"{line}\nftp,mail\n", 1)
