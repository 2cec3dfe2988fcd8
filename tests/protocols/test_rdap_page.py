"""RDAP's page for people: what it says, and how it works and looks in Chromium."""

import json
import re
from html.parser import HTMLParser
from urllib.parse import quote

import harness
from harness import epp, rdap, resident
from harness.browser import Browser

START = "2030-01-15 12:00:00"
UNICODE_NAME, ASCII_NAME = "kōwhai.example", "xn--kwhai-g9a.example"
LONG_NAME = "w" * 63 + ".example"
DS = "31589 13 4 " + "0123456789ABCDEF" * 6
NAME_SERVERS = {"ns1_name": "ns1.kiwi.example", "ns1_address": "10.0.0.53",
                "ns2_name": "ns.elsewhere.test"}
# Every element that a page may have.
ELEMENTS = set("""html head meta link title style body header main footer form label input button
                  div section h1 h2 p a b strong code bdi br time dl dt dd ul li details summary
               """.split())


class Registry(resident.Registry):
    protocols = ("srrp", "rdap")


def add_names(registry):
    """Two domains with name servers, one with none, and a reserved name."""
    registry.admin("registrar", "set", "alpha", *rdap.FULL_DETAILS)
    registry.admin("block", "add", "nic.example")
    registry.srrp("CREATE DOMAIN", domain_name="kiwi.example", expect=200, **NAME_SERVERS)
    registry.srrp("CREATE DOMAIN", domain_name=ASCII_NAME, expect=200,
                  ns1_name="ns.elsewhere.test")
    registry.srrp("CREATE DOMAIN", domain_name="bare.example", registrar="beta", expect=200)


def search_for(text):
    return f"/?q={quote(text, safe='')}"


class Page(HTMLParser):
    """A page, with the text and the attributes of each element."""

    def __init__(self, registry, target):
        super().__init__()
        answer = rdap.page(registry, target)
        assert answer.headers["content-type"] == "text/html; charset=utf-8", answer
        self.status, self.elements, self.unclosed = answer.status, [], []
        self.feed(answer.text)
        assert not self.unclosed, answer

    def handle_starttag(self, tag, attributes):
        assert tag in ELEMENTS, tag
        self.elements.append({**dict(attributes), "tag": tag, "text": ""})
        if tag not in ("meta", "link", "input", "br"):
            self.unclosed.append(self.elements[-1])
        if tag in ("p", "dt", "dd", "li", "br"):
            self.handle_data(" ")

    def handle_endtag(self, tag):
        assert self.unclosed.pop()["tag"] == tag, f"</{tag}> closes another element"

    def handle_data(self, text):
        for element in self.unclosed:
            element["text"] += text

    def all(self, tag, attribute="text"):
        return [" ".join(each[attribute].split()) for each in self.elements if each["tag"] == tag]

    def outcome(self):
        """The status code, the heading, and the verdict or None."""
        (heading,), verdicts = self.all("h1"), self.all("strong")
        return self.status, heading, verdicts[0] if verdicts else None

    def card(self, heading):
        (card,) = [text for text in self.all("section") if text.startswith(f"{heading} ")]
        return card.removeprefix(f"{heading} ")

    def links(self):
        return dict(zip(self.all("a"), self.all("a", "href")))

    def statuses(self):
        """Each status's word, and its sentence."""
        pairs = [text.rpartition(" ") for text in self.all("li")]
        return {word: sentence for sentence, _, word in pairs if word in self.all("code")}


class Contents(harness.TestCase):
    registry_class = Registry

    def test_each_kind_of_page(self):
        registry = self.make_registry(clock=START, name="Kiwi Names",
                                      zones={"example": {}, "xn--p1ai": {}})
        add_names(registry)
        failure = "That could not be looked up"
        for target, *outcome in (
                ("/", 200, "Look up a domain name", None),
                ("/help", 200, "Look up a domain name", None),
                ("/domain/kiwi.example", 200, "kiwi.example", "Registered"),
                (f"/domain/{ASCII_NAME}", 200, UNICODE_NAME, "Registered"),
                ("/domain/free.example", 404, "free.example", "Free"),
                ("/domain/nic.example", 404, "nic.example", "Reserved"),
                ("/domain/kiwi.test", 404, "kiwi.test", "Not in this registry"),
                ("/domain/example", 404, "example", "Not a domain"),
                ("/domain/www.kiwi.example", 404, "www.kiwi.example", "Not a domain"),
                ("/nameserver/ns1.kiwi.example", 200, "ns1.kiwi.example", "Name server"),
                ("/nameserver/ns9.kiwi.example", 404, "Nothing found", None),
                ("/nameservers?ip=10.0.0.53", 200, "10.0.0.53", None),
                ("/entity/292", 200, "Alpha Names Ltd", None),
                ("/entity/nobody", 404, "Nothing found", None),
                ("/domain/a..example", 400, failure, None),
                ("/domain/%zz", 400, failure, None),
                ("/favicon.ico", 404, "Nothing found", None),
                ("/domains?name=k*", 501, failure, None)):
            with self.subTest(target):
                page = Page(registry, target)
                self.assertEqual(page.outcome(), tuple(outcome))
                self.assertEqual(page.all("form", "action"), ["/"])
                if page.status == 200 or outcome[2]:
                    answer = rdap.page(registry, page.links()["See this as JSON (RDAP)"])
                    self.assertEqual(answer.json.get("errorCode", 200), page.status)

        for target in ("/", "/domain/kiwi.test"):
            self.assertIn("This registry keeps the names that end in .example or .рф.",
                          Page(registry, target).all("p"))
        advice = Page(registry, "/domain/www.kiwi.example").links()["Search for what it belongs to"]
        page = Page(registry, advice)
        self.assertEqual(page.all("title"), ["kiwi.example: Registered – Kiwi Names"])
        self.assertIn("You asked for www.kiwi.example, which falls under this name.", page.all("p"))

    def test_a_server_that_cannot_answer_gives_no_verdict(self):
        failure = "That could not be looked up"
        registry = self.make_registry(clock=START, registrars=(), peer_rate_limit=1)
        self.assertEqual(Page(registry, "/?q=kiwi").outcome(), (404, "kiwi.example", "Free"))
        self.assertEqual(Page(registry, "/?q=kiwi").outcome(), (429, failure, None))

        one_shot = self.enterContext(harness.Registry(registrars=()))
        one_shot.take_store_away()
        self.assertEqual(Page(one_shot, "/?q=kiwi").outcome(), (503, failure, None))
        one_shot.bring_store_back()

    def test_a_registry_of_the_root_lists_no_endings(self):
        registry = self.make_registry(zones={".": {}}, registrars=())
        self.assertNotIn("end in", Page(registry, "/").all("main")[0])
        self.assertEqual(Page(registry, "/?q=kiwi").outcome(), (404, "kiwi", "Free"))

    def test_the_cards(self):
        registry = self.make_registry(clock=START, public_contact_fields="organization country")
        add_names(registry)
        registry.advance_clock(days=20, minutes=5)
        registry.srrp("CREATE CONTACT", contact_id="ann1", name="Ann", organization="Kiwi Ltd",
                      city="Nelson", country="NZ", email="ann@kiwi.example", expect=200)
        registry.srrp("SET CONTACTS", domain_name="kiwi.example", registrant="ann1", expect=200)
        registry.srrp("SET DNSSEC", domain_name="kiwi.example", ds=DS, expect=200)

        page = Page(registry, "/domain/kiwi.example")
        self.assertIn("Registered This name is taken.", page.all("p"))
        self.assertEqual(page.card("Dates"),
                         "Registered 15 January 2030, 12:00 UTC "
                         "Last changed 4 February 2030, 12:05 UTC "
                         "Expires 15 January 2031, 00:00 UTC")
        self.assertIn("Name Alpha Names Ltd Website https://www.alpha.test/ "
                      "Address Level 2 1 Quay Street Wellington, 6011 Country NZ "
                      "Phone +64.44721600 E-mail help@alpha.test IANA ID 292",
                      page.card("Registrar"))
        self.assertIn("E-mail abuse@alpha.test Phone +64.44721601x9", page.card("Report abuse"))
        self.assertEqual(page.card("Holder (registrant)"),
                         "Organization Kiwi Ltd Country NZ Any other details are private.")
        self.assertCountEqual(page.card("Name servers").split(),
                              ["ns1.kiwi.example", "ns.elsewhere.test"])
        self.assertRegex(page.card("DNSSEC"), f"^Signed.* {DS}$")
        self.assertEqual(Page(registry, "/?q=ns1.kiwi.example").card("IP addresses"), "10.0.0.53")

        registry.advance_clock(days=365)
        page = Page(registry, "/domain/bare.example")
        self.assertIn("Registered This name is taken, but at present it does not work on the "
                      "Internet.", page.all("p"))
        self.assertIn("Expired 15 January 2031", page.card("Dates"))
        self.assertIn("no abuse contact", page.card("Report abuse"))
        self.assertIn("No details are public", page.card("Holder (registrant)"))
        self.assertEqual(page.card("Name servers"), "None on record.")
        self.assertIn("Not signed", page.card("DNSSEC"))

    def test_what_people_type_or_paste(self):
        registry = self.make_registry()
        add_names(registry)
        failure = (400, "That could not be looked up", None)
        for outcome, texts in {
                (200, "kiwi.example", "Registered"): (
                    "kiwi.example", "KIWI.Example", "  kiwi.example\t", "\u00a0kiwi.example ",
                    "kiwi.example.", "kiwi", "Kiwi.", "www.kiwi.example", "a.b.kiwi.example",
                    "https://www.kiwi.example/shop?a=b@c.test#top", "HTTP://kiwi.example:8080",
                    "kiwi.example/about", "ann@kiwi.example", "mailto:ann@kiwi.example",
                    "https://other.example@kiwi.example/", "ｋｉｗｉ。example",
                    "Ann Lee <ann@kiwi.example>", '"kiwi.example",', "(www[.]kiwi[.]example)"),
                (200, UNICODE_NAME, "Registered"): (
                    UNICODE_NAME, ASCII_NAME, "KŌWHAI", "ko\u0304whai.example",
                    f"https://www.{UNICODE_NAME}/"),
                (404, "free.example", "Free"): ("free", "www.free.example"),
                (404, "nic.example", "Reserved"): ("nic", "www.nic.example"),
                (404, "example", "Not a domain"): ("example", ".example"),
                (404, "kiwi.test", "Not in this registry"): ("kiwi.test",),
                (200, "ns1.kiwi.example", "Name server"): ("NS1.kiwi.example.",),
                (200, "10.0.0.53", None): ("10.0.0.53", "http://10.0.0.53:80/"),
                (404, "Nothing found", None): ("10.0.0.1", "2001:db8::1", "http://[2001:db8::1]/"),
                (200, "Look up a domain name", None): ("", "   "),
                failure: ("two words", "a..example", "-a.example", "*", ".", "@", "https://", "[",
                          "xn--a.example", "w" * 64, "ō" * 600)}.items():
            for text in texts:
                with self.subTest(text):
                    page = Page(registry, search_for(text))
                    self.assertEqual(page.outcome(), outcome)
                    self.assertEqual(page.all("input", "value"), [text.strip()[:300]])

    def test_links_keep_the_path_of_the_setting_url(self):
        registry = self.make_registry(url="https://nic.example/rdap/",
                                      terms_url="https://nic.example/terms")
        add_names(registry)
        for target in ("/rdap/?q=kiwi", "/rdap?q=kiwi", "/domain/kiwi.example"):
            page = Page(registry, target)
            self.assertEqual(page.all("form", "action"), ["/rdap/"])
            self.assertEqual(page.links(), {
                "srrpd": "/rdap/",
                "https://www.alpha.test/": "https://www.alpha.test/",
                "+64.44721600": "tel:+64.44721600",
                "help@alpha.test": "mailto:help@alpha.test",
                "abuse@alpha.test": "mailto:abuse@alpha.test",
                "+64.44721601x9": "tel:+64.44721601;ext=9",
                "ns1.kiwi.example": "/rdap/nameserver/ns1.kiwi.example",
                "ns.elsewhere.test": "/rdap/nameserver/ns.elsewhere.test",
                "See this as JSON (RDAP)": "/rdap/domain/kiwi.example?format=json",
                "Terms of Use": "https://nic.example/terms"})
        self.assertEqual(Page(registry, "/rdap/nameserver/ns1.kiwi.example").links()["10.0.0.53"],
                         "/rdap/nameservers?ip=10.0.0.53")
        self.assertIn("/rdap/?q=a.b.example",
                      Page(registry, "/domain/a.b.example").all("a", "href"))

    def test_hostile_values_make_no_hostile_links(self):
        registry = self.make_registry()
        email, website = "a?bcc=b&body='c'%0a@alpha.test", "https://alpha.test/'onclick='a&amp;b"
        registry.admin("registrar", "set", "alpha", "--email", email, "--url", website)
        links = Page(registry, "/entity/alpha").links()
        self.assertEqual(links[email], "mailto:a%3Fbcc%3Db%26body%3D%27c%27%250a@alpha.test")
        self.assertEqual(links[website], website)

        # srrpadm refuses these, but an edited dump can store them.
        registry.admin("registrar", "set", "beta", "--url", "https://beta.test/",
                       "--abuse-email", "abuse@beta.test", "--abuse-phone", "+64.1234")
        edits = {"https://beta.test/": "javascript:alert(1)//https://beta.test/",
                 "abuse@beta.test": "javascript:alert(2)", "+64.1234": '"><script>3</script>'}
        copy = self.enterContext(registry.edited_copy(
            lambda dump: re.sub("|".join(map(re.escape, edits)), lambda old: edits[old[0]], dump)))
        page = Page(copy, "/entity/beta")
        self.assertLessEqual(set(edits.values()), set(page.all("dd")))
        self.assertEqual(page.all("a", "href"), ["/", "/entity/beta?format=json"])


def status_words_in_source():
    """The words that status_words can give, so that a new one fails the test until it is added."""
    folder = harness.SOURCE / "common/registry"
    states = (folder / "objects/status.c").read_text()
    bans = (folder / "schema/ban.c").read_text()
    return {"ok", *re.findall(r'\{"(\w+)", STATUS_', states), *re.findall(r'"(\w+ited)"', bans)}


class Statuses(harness.TestCase):
    def test_every_status_has_a_sentence(self):
        registry = self.make_registry(
            clock=START, gtld_profile="yes", terms_of_use="Be kind.", redemption_period=30,
            on_expiry="renew", add_grace=5, renew_grace=5, auto_renew_grace=45, transfer_grace=5)
        alpha = self.enterContext(epp.Client(registry, "alpha"))
        beta = self.enterContext(epp.Client(registry, "beta"))
        sentences = {}

        def look(name, registry=registry):
            sentences.update(Page(registry, f"/?q={name}").statuses())

        def command(verb, name, rest=""):
            return f"<domain:{verb}><domain:name>{name}</domain:name>{rest}</domain:{verb}>"

        registry.srrp("CREATE DOMAIN", domain_name="kiwi.example", expect=200, **NAME_SERVERS)
        for name in ("moved.example", "deleted.example"):
            registry.srrp("CREATE DOMAIN", domain_name=name, domain_auth="Secret-1234", expect=200)
        look("ns1.kiwi.example")
        look("moved.example")

        registry.advance_clock(days=366)
        look("kiwi.example")
        self.assertIn("expiry date has passed", rdap.page(registry, "/?q=kiwi").text)
        registry.srrp("DELETE DOMAIN", domain_name="deleted.example", expect=200)
        registry.admin("maintain")
        look("deleted.example")

        transfer = ('<domain:period unit="y">1</domain:period>'
                    "<domain:authInfo><domain:pw>Secret-1234</domain:pw></domain:authInfo>")
        beta.do(command("transfer", "moved.example", transfer), 1001, op="request")
        look("moved.example")
        alpha.do(command("transfer", "moved.example"), 1000, op="approve")
        look("moved.example")

        registry.srrp("SET EXPIRE", domain_name="kiwi.example", expire_date="2034-01-15",
                      expect=200)
        own = "".join(f'<domain:status s="{word}"/>' for word in sorted(status_words_in_source())
                      if word.startswith("client"))
        alpha.do(command("update", "kiwi.example", f"<domain:add>{own}</domain:add>"), 1000)
        registry.admin("domain", "hold", "kiwi.example", "--reason", "A court's order")
        look("kiwi.example")
        # No command sets this one.
        look("kiwi.example", self.enterContext(registry.edited_copy(
            lambda dump: dump.replace("clientRenewProhibited", "serverRenewProhibited"))))

        self.assertEqual(set(sentences), status_words_in_source())
        self.assertEqual(len(set(sentences.values())), len(sentences))
        for word, sentence in sentences.items():
            self.assertRegex(sentence, r"^[A-Z][a-z]*\.? .+\.$", word)
            if setter := re.match("client|server", word):
                self.assertIn({"client": "The registrar ", "server": "The registry "}[setter[0]],
                              sentence)


# The colours of each text and of the nearest ground behind it, as the browser has computed them.
COLOURS = """
    [...document.body.querySelectorAll("*")]
        .filter(each => each.matches("input") || [...each.childNodes].some(
            node => node.nodeType == Node.TEXT_NODE && node.data.trim()))
        .map(each => {
            let behind = each;
            while (getComputedStyle(behind).backgroundColor == "rgba(0, 0, 0, 0)")
                behind = behind.parentElement;
            return [getComputedStyle(each).color, getComputedStyle(behind).backgroundColor];
        })"""
OUTSIDE_THEIR_BOXES = """
    [...document.querySelectorAll("html, body, body :not(input)")]
        .filter(each => each.getBoundingClientRect().right > 320 ||
                        (each.clientWidth && each.scrollWidth > each.clientWidth))
        .map(each => each.tagName)"""
PAGES = ("/", search_for(UNICODE_NAME), "/?q=bare", "/?q=free", "/?q=nic", "/?q=kiwi.test",
         f"/domain/{LONG_NAME}", "/?q=ns1.kiwi.example", "/?q=10.0.0.53", "/entity/alpha", "/?q=*")


def luminance(colour):
    """WCAG 2's relative luminance of "rgb(R, G, B)"."""
    parts = [int(part) / 255 for part in colour.removeprefix("rgb(").rstrip(")").split(",")]
    red, green, blue = [part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4
                        for part in parts]
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrast(*colours):
    darker, lighter = sorted(map(luminance, colours))
    return (lighter + 0.05) / (darker + 0.05)


def hostile(field):
    """Text that would end an attribute, a title or a style, and then run a script."""
    return f"""<script>alert('{field}')</script>"'></title></style><img src onerror=alert()>&lt;"""


class InChromium(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)
        cls.registry = cls.enterClassContext(Registry(terms_of_use="Be kind."))
        add_names(cls.registry)
        cls.registry.srrp("CREATE DOMAIN", domain_name=LONG_NAME, ns1_name=f"{'w' * 63}.test",
                          expect=200)
        cls.registry.srrp("SET DNSSEC", domain_name=LONG_NAME, ds=DS, expect=200)

    def setUp(self):
        self.browser.set_screen(1100, 800)

    def open(self, target, registry=None):
        url = f"http://127.0.0.1:{(registry or self.registry).server.ports['rdap']}{target}"
        self.browser.open(url)
        self.assert_stands_alone()

    def assert_stands_alone(self):
        """The page took one request, its style is applied, and its policy has blocked nothing."""
        browser = self.browser
        self.assertEqual(browser.evaluate("getComputedStyle(document.body).maxWidth"), "896px")
        self.assertEqual(browser.requests(), [browser.evaluate("location.href")])
        self.assertEqual(browser.console(), [])

    def tab_to(self, selector):
        for _ in range(20):
            self.browser.press("Tab")
            if self.browser.evaluate(f"document.activeElement.matches({json.dumps(selector)})"):
                outline = "getComputedStyle(document.activeElement).outlineStyle"
                return self.assertEqual(self.browser.evaluate(outline), "solid")
        self.fail(f"the Tab key does not reach {selector}")

    def test_looking_names_up_by_keyboard(self):
        browser = self.browser
        self.open("/")
        # The Tab key selects what is in the box, so each name replaces the one before.
        for name, verdict in (("tūī.example", "Free"), ("nic.example", "Reserved"),
                              (UNICODE_NAME, "Registered")):
            self.tab_to("input")
            browser.type(name)
            browser.follow("Enter")
            self.assert_stands_alone()
            self.assertEqual((browser.text("h1"), browser.text(".verdict strong")), (name, verdict))
        self.assertIn(f"Also written {ASCII_NAME}", browser.text("main"))
        self.assertIn("Alpha Names Ltd", browser.text("main"))

        self.tab_to("a[href$='format=json']")
        browser.follow("Enter")
        self.assertEqual(browser.evaluate("document.contentType"), "application/json")
        self.assertEqual(json.loads(browser.text("pre"))["unicodeName"], UNICODE_NAME)

    def test_hostile_text_is_only_text(self):
        browser = self.browser
        registry = self.enterContext(Registry(
            name=hostile("registry"), terms_of_use=hostile("terms"),
            public_contact_fields="name organization street city province postal-code"))
        options = ("--name", "--contact-name", "--street", "--city", "--province")
        fields = ("name", "organization", "street", "city", "province")
        registry.admin("registrar", "set", "alpha", "--postal-code", "<script>1",
                       *(word for option in options for word in (option, hostile(option))))
        registry.srrp("CREATE CONTACT", contact_id="ann1", country="NZ", email="a@b.test",
                      postal_code="<script>2", expect=200,
                      **{field: hostile(field) for field in fields})
        registry.srrp("CREATE DOMAIN", domain_name="kiwi.example", registrant="ann1", expect=200)

        def assert_only_text(*texts):
            for text in (hostile("registry"), *texts):
                self.assertIn(text, browser.evaluate("document.body.textContent"))
            self.assertIn(hostile("registry"), browser.evaluate("document.title"))
            tags = browser.evaluate("[...document.querySelectorAll('*')].map(e => e.localName)")
            self.assertLessEqual(set(tags), ELEMENTS)

        self.open("/domain/kiwi.example", registry)
        assert_only_text(*map(hostile, ("terms", *options, *fields)), "<script>1", "<script>2")
        self.open("/entity/alpha", registry)
        assert_only_text(*map(hostile, options))
        self.assertEqual(browser.text("h1"), hostile("--name"))
        self.open("/", registry)
        assert_only_text(hostile("terms"))
        self.open(search_for(hostile("typed")), registry)
        assert_only_text()
        self.assertEqual(browser.evaluate("document.forms[0].q.value"), hostile("typed"))

    def test_the_policy_would_stop_what_escaping_missed(self):
        self.open("/")
        self.browser.evaluate("""document.body.append(new Range().createContextualFragment(
            "<script>document.title = 'changed'</script><style>body {display: none}</style>"))""")
        self.assertNotEqual(self.browser.evaluate("document.title"), "changed")
        self.assertEqual(self.browser.evaluate("getComputedStyle(document.body).display"), "block")
        self.assertIn("Content Security Policy", "".join(self.browser.console()))

    def assert_fits_a_small_phone(self):
        browser = self.browser
        browser.set_screen(320, 568)
        browser.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        self.assertEqual(browser.evaluate(OUTSIDE_THEIR_BOXES), [])
        self.assertLess(browser.evaluate("""(document.querySelector(".verdict") ??
            document.querySelector("form")).getBoundingClientRect().bottom"""), 568)

    def assert_readable_in_light_and_dark(self):
        browser = self.browser
        for scheme in ("light", "dark"):
            browser.set_screen(1100, 800, scheme)
            ground = browser.evaluate("getComputedStyle(document.body).backgroundColor")
            self.assertEqual(luminance(ground) < 0.5, scheme == "dark")
            worst = min(browser.evaluate(COLOURS), key=lambda pair: contrast(*pair))
            self.assertGreaterEqual(contrast(*worst), 4.5, worst)

    def assert_clear_to_a_screen_reader(self):
        tree = self.browser.accessibility_tree()
        roles = [role for role, _, _ in tree]
        for landmark in ("banner", "search", "main", "contentinfo"):
            self.assertEqual(roles.count(landmark), 1, landmark)
        levels = [properties["level"] for role, _, properties in tree if role == "heading"]
        self.assertEqual([level for level in levels if level != 2], [1])
        self.assertEqual({role: name for role, name, _ in tree if role in ("searchbox", "button")},
                         {"searchbox": "Domain name, name server or IP address",
                          "button": "Look up"})
        links = [name for role, name, _ in tree if role == "link"]
        self.assertTrue(links and all(links), links)

    def test_every_page_on_a_phone_in_the_dark_and_read_aloud(self):
        for target in PAGES:
            with self.subTest(target):
                self.open(target)
                self.assert_fits_a_small_phone()
                self.assert_readable_in_light_and_dark()
                self.assert_clear_to_a_screen_reader()
