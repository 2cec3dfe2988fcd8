"""EPP on a scratch registry, asked as a registrar's client asks it.

    client = self.enterContext(epp.Client(self.make_registry(), "alpha"))
    response = client.do("<domain:info><domain:name>a.example</domain:name></domain:info>", 1000)
    self.assertEqual(response.text("domain:clID"), "alpha")

Every frame that comes back has its form checked, and is validated by the RFCs' schemas if they are
at hand. It works on every subclass of harness.Registry.
"""

import contextlib
import itertools
import re
import struct
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree
from xml.parsers import expat
from xml.sax.saxutils import escape

import harness

SCHEMA = harness.SOURCE.parent / "shared/epp/schemas/all.xsd"
IETF = "urn:ietf:params:xml:ns:"
OBJECTS = {name: f"{IETF}{name}-1.0" for name in ("domain", "host", "contact")}
EXTENSIONS = {"secDNS": f"{IETF}secDNS-1.1", "rgp": f"{IETF}rgp-1.0", "fee": f"{IETF}epp:fee-1.0",
              "changePoll": f"{IETF}changePoll-1.0", "loginSec": f"{IETF}epp:loginSec-1.0",
              "secureAuth": f"{IETF}epp:secure-authinfo-transfer-1.0",
              "unhandled": f"{IETF}epp:unhandled-namespaces-1.0", "ttl": f"{IETF}epp:ttl-1.0"}
URIS = {**OBJECTS, **EXTENSIONS}
# With fees a reply to each write has the balance, and with secureAuth a short secret is refused.
USUAL_SERVICES = tuple(name for name in URIS if name not in ("fee", "secureAuth"))
START = re.compile(rb'<\?xml [^>]*\?>\s*<epp xmlns="%sepp-1.0">' % IETF.encode())


def frame(xml):
    data = xml.encode() if isinstance(xml, str) else xml
    return struct.pack("!I", len(data) + 4) + data


def document(body):
    """An <epp> that declares each prefix of URIS that the body uses."""
    prefixes = "".join(f' xmlns:{name}="{uri}"' for name, uri in URIS.items()
                       if f"<{name}:" in body)
    return ('<?xml version="1.0" encoding="UTF-8"?>'
            f'<epp xmlns="{IETF}epp-1.0"{prefixes}>{body}</epp>')


def command(xml, op=None, transaction="test-1"):
    """The document for a command, and any extensions' elements after it.

    A command is an object's element, such as <domain:info>, or one of EPP's own, such as <poll>.
    """
    xml = xml.strip()
    prefix, verb = re.match(r"<(?:(\w+):)?(\w+)", xml).groups()
    name = f"{prefix}:{verb}" if prefix else verb
    end = re.match(rf"<{name}\b[^>]*/>|.*?</{name}>", xml, re.DOTALL).end()
    own, extensions = xml[:end], xml[end:].strip()
    if prefix:
        own = f'<{verb} op="{op}">{own}</{verb}>' if op else f"<{verb}>{own}</{verb}>"
    return document(f"<command>{own}{extensions and f'<extension>{extensions}</extension>'}"
                    f"<clTRID>{escape(transaction)}</clTRID></command>")


def login(registrar, secret, services=USUAL_SERVICES, new_password=None):
    objects = "".join(f"<objURI>{OBJECTS[name]}</objURI>" for name in services if name in OBJECTS)
    others = "".join(f"<extURI>{EXTENSIONS[name]}</extURI>" for name in services
                     if name not in OBJECTS)
    return (f"<login><clID>{escape(registrar)}</clID><pw>{escape(secret)}</pw>" +
            (f"<newPW>{escape(new_password)}</newPW>" if new_password else "") +
            f"<options><version>1.0</version><lang>en</lang></options><svcs>{objects}"
            f"{others and f'<svcExtension>{others}</svcExtension>'}</svcs></login>")


def parse_with_prefixes(xml):
    """A tree whose tags are as they were written, such as domain:name, without declarations."""
    builder, parser = ElementTree.TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: builder.start(
        tag, {name: value for name, value in attributes.items() if not name.startswith("xmlns")})
    parser.EndElementHandler, parser.CharacterDataHandler = builder.end, builder.data
    parser.Parse(xml, True)
    return builder.close()


def validity_errors(frames):
    """What xmllint finds wrong with the documents. It is "" without the schemas."""
    if not frames or not SCHEMA.exists():
        return ""
    with tempfile.TemporaryDirectory(prefix="srrpd-frames-") as folder:
        for number, xml in enumerate(frames):
            Path(folder, str(number)).write_bytes(xml)
        done = subprocess.run(["xmllint", "--noout", "--nonet", "--schema", SCHEMA,
                               *map(str, range(len(frames)))], cwd=folder, capture_output=True,
                              text=True, errors="replace")
    errors = re.sub(r"(?m)^\d+ validates\n", "", done.stderr)
    if first := re.match(r"(\d+):", errors):
        errors += f"in {frames[int(first[1])][:3000]!r}"
    return errors or ("" if done.returncode == 0 else f"xmllint exited with {done.returncode}")


class Response:
    """A response or a greeting, whose `code` is None. Elements go by names such as domain:name."""

    def __init__(self, xml):
        assert START.match(xml) and xml.endswith(b"</epp>"), f"not in the usual form: {xml!r}"
        ElementTree.fromstring(xml)  # fails on a prefix that is not declared
        self.xml, self.root = xml, parse_with_prefixes(xml)
        result = self.find("result")
        self.code = None if result is None else int(result.get("code"))
        self.reason = self.text("reason")
        assert not self.code or self.code < 2000 or self.reason, f"no reason in {self}"

    def all(self, name):
        return list(self.root.iter(name))

    def find(self, name):
        return next(self.root.iter(name), None)

    def texts(self, name):
        return [element.text or "" for element in self.all(name)]

    def text(self, name):
        return next(iter(self.texts(name)), None)

    def attributes(self, name, attribute):
        return [element.get(attribute) for element in self.all(name)]

    def __repr__(self):
        return self.xml.decode()


class Client:
    """A connection that has read its `greeting`, and has logged in if a registrar is given.

    `connection` stands in for registry.connect("epp", **variables), such as one through TLS.
    """

    def __init__(self, registry, registrar=None, services=USUAL_SERVICES, connection=None,
                 **variables):
        self.registry, self.unvalidated, self.numbers = registry, [], itertools.count(1)
        self.connection = connection or registry.connect("epp", **variables)
        try:
            self.greeting = self.receive()
            if registrar:
                self.do(login(registrar, registry.secrets[registrar], services), 1000)
        except BaseException:
            self.connection.close()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        self.connection.close()
        self.validate()

    def validate(self):
        frames, self.unvalidated = self.unvalidated, []
        errors = validity_errors(frames)
        assert not errors, errors

    def read_exactly(self, count):
        """Fewer bytes only if the server has closed."""
        connection = self.connection
        with contextlib.suppress(ConnectionResetError):
            while len(connection.unread) < count and (more := connection.socket.recv(65536)):
                connection.unread += more
        data, connection.unread = connection.unread[:count], connection.unread[count:]
        return data

    def receive(self):
        """The next Response, or None if the server has closed."""
        header = self.read_exactly(4)
        if not header:
            return None
        length = struct.unpack("!I", header)[0] - 4
        xml = self.read_exactly(length)
        assert len(xml) == length, f"a frame of {length} bytes ended as {xml!r}"
        self.unvalidated.append(xml)
        if len(self.unvalidated) >= 500:
            self.validate()
        return Response(xml)

    def ask(self, xml):
        """Sends a whole document, and returns what comes back."""
        self.connection.send(frame(xml))
        return self.receive()

    def do(self, xml, expect=None, op=None):
        """Sends command(xml, op). The Response must have the code `expect` if that is given."""
        transaction = f"test-{next(self.numbers)}"
        response = self.ask(command(xml, op, transaction))
        assert response, f"the server closed the connection in place of an answer to {xml}"
        assert expect in (None, response.code), f"{xml} got {response}, not {expect}"
        assert response.text("clTRID") in (transaction, None if response.code == 2001 else "")
        return response
