"""EPP's steps of a transcript. tests/transcripts/README.md describes them."""

import re
from xml.parsers import expat

from harness import epp, xml_pattern


def services_from(words):
    """The usual services, with each +name added and each -name taken away."""
    for word in words:
        assert word[0] in "+-" and word[1:] in epp.URIS, f"{word} is not +service or -service"
    return [name for name in epp.URIS
            if (name in epp.USUAL_SERVICES or f"+{name}" in words) and f"-{name}" not in words]


def content_of(response):
    """What a transcript spells out: all but the result, its reason and the transaction ids."""
    if response.code is None:
        return list(response.root)
    unhandled = response.all("extValue") if response.code < 2000 else []
    return [*unhandled, *response.all("msgQ"),
            *(part for name in ("resData", "extension") for parent in response.all(name)
              for part in parent)]


class Steps:
    """`expand(text, marks)` is the player's, and `variables` are shared with it."""

    def __init__(self, registry, expand, variables):
        self.registry, self.expand, self.variables = registry, expand, variables
        self.logins, self.clients = {}, {}

    def __contains__(self, name):
        return name in self.logins

    def declare(self, name, registrar=None, *services):
        self.hang_up(name)
        self.logins[name] = (registrar, services_from(services))

    def client(self, name):
        """A session opens when it is first used, and so has the settings of that time."""
        if name not in self.clients:
            self.clients[name] = epp.Client(self.registry, *self.logins[name])
        return self.clients[name]

    def hang_up(self, name):
        if client := self.clients.pop(name, None):
            client.close()

    def hang_up_all(self):
        for name in list(self.clients):
            self.hang_up(name)

    def expect_close(self, name):
        rest = self.client(name).receive()
        assert rest is None, f"expected the connection to close, but got {rest}"
        self.hang_up(name)

    def send(self, name, lines):
        """Returns the Response."""
        op, text = re.match(r"(?s)(?:\[(\w+)\] ?)?(.*)", "\n".join(lines)).groups()
        xml = self.expand(text)
        if xml == b"<hello/>":
            return self.client(name).ask(epp.document("<hello/>"))
        if op == "raw":
            return self.client(name).ask(xml)
        return self.client(name).do(xml.decode(), op=op)

    def receive(self, response, lines):
        assert response, "the server closed the connection"
        try:
            self.compare(response, lines)
        except (AssertionError, expat.ExpatError) as error:
            first = f"{response.code} {response.reason}" if response.reason else str(response.code)
            got = [line for element in content_of(response) for line in xml_pattern.show(element)]
            raise AssertionError(f"{error}; expected\n    " + "\n    ".join(lines) +
                                 "\nbut got\n    " + "\n    ".join([first, *got])) from None

    def pattern(self, text):
        return self.expand(text, xml_pattern.marker(self.variables)).decode()

    def compare(self, response, lines):
        code, reason = re.match(r"(?:(\d{4}) ?(.*))?", lines[0]).groups()
        assert response.code == (code and int(code)), "another code"
        xml = "\n".join(lines[1:] if code else lines)
        captured = {}
        if reason == "...":
            xml = "..."
        elif reason:
            captured = xml_pattern.match_text(self.pattern(reason), response.reason or "", {})
            assert captured is not None, "another reason"
        patterns = xml_pattern.parse(self.pattern(xml), epp.parse_with_prefixes)
        captured = xml_pattern.match(patterns, content_of(response), captured)
        assert captured is not None, "another reply"
        self.variables.update({name: xml_pattern.quote(value).encode()
                               for name, value in captured.items()})
