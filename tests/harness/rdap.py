"""An HTTP client for RDAP, which checks what every response must have.

    answer = rdap.get(registry, "/domain/kiwi.example")
    self.assertEqual((answer.status, answer.json["ldhName"]), (200, "kiwi.example"))

A resident registry needs `registry.add_protocols("rdap")` first.
"""

import json
import re

HOST = "rdap.nic.example"
BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"
# All that ICANN's profile needs of a registrar.
FULL_DETAILS = (
    "--name", "Alpha Names Ltd", "--iana-id", "292", "--url", "https://www.alpha.test/",
    "--rdap-url", "https://rdap.alpha.test/v1", "--street", "Level 2", "--street", "1 Quay Street",
    "--city", "Wellington", "--postal-code", "6011", "--country", "NZ", "--phone", "+64.44721600",
    "--email", "help@alpha.test", "--abuse-email", "abuse@alpha.test",
    "--abuse-phone", "+64.44721601x9")


def without_repeats(pairs):
    assert len(pairs) == len(dict(pairs)), f"a name is repeated in {pairs}"
    return dict(pairs)


class Answer:
    """One response: `status`, `headers` by lower-case name, `text`, and `json` if it is that."""

    def __init__(self, connection, method="GET"):
        head = connection.read(b"\r\n\r\n").decode("ascii")
        assert re.fullmatch(r"HTTP/1\.1 \d{3} [ -~]+\r\n([\w-]+: [ -~]+\r\n)+\r\n", head), head
        self.status = int(head.split()[1])
        self.headers = without_repeats(
            [(name.lower(), value) for name, value in re.findall(r"\n(.+?): (.+)\r", head)])
        assert self.headers["access-control-allow-origin"] == "*"
        length = 0 if method == "HEAD" else int(self.headers.get("content-length", 0))
        while len(connection.unread) < length:
            more = connection.socket.recv(65536)
            assert more, f"the body is cut short: {head}"
            connection.unread += more
        self.text = connection.unread[:length].decode()
        connection.unread = connection.unread[length:]
        self.json = None
        if self.text and "json" in self.headers["content-type"]:
            self.json = json.loads(self.text, object_pairs_hook=without_repeats)
            assert "rdap_level_0" in self.json["rdapConformance"]
            assert self.json.get("errorCode", 200) == self.status

    def __repr__(self):
        return f"{self.status} {self.text}"


def message(target, method="GET", **headers):
    """A request's bytes. Headers are keywords with _ for -, and one that is None is left out."""
    lines = [f"{name.replace('_', '-')}: {value}\r\n"
             for name, value in {"host": HOST, **headers}.items() if value is not None]
    return f"{method} {target} HTTP/1.1\r\n{''.join(lines)}\r\n".encode(errors="surrogateescape")


def ask(connection, /, target, method="GET", **headers):
    """One request and its answer, on a connection that stays open."""
    connection.send(message(target, method, **headers))
    return Answer(connection, method)


def get(registry, target, method="GET", **headers):
    """The same on a connection of its own."""
    with registry.connect("rdap") as connection:
        return ask(connection, target, method, **headers)


def page(registry, target, **headers):
    """What a browser gets."""
    return get(registry, target, accept=BROWSER, **headers)
