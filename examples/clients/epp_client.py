#!/usr/bin/python3
"""A small EPP client, to import or to run:

    epp_client.py [REQUEST.xml]...

It logs in, sends each file or else standard input, prints the replies, and logs out. It stops at
the first refusal. It reads EPP_SERVER (HOST or HOST:PORT) and EPP_CREDENTIALS (a file like srrp's),
and if they are set, EPP_CA_FILE, EPP_CERTIFICATE and EPP_KEY.

Exits with 1 after a refusal, 2 if nothing was sent, and 3 if the connection failed.
"""

import codecs
import contextlib
import os
import socket
import ssl
import struct
import sys
from pathlib import Path
from typing import NoReturn
from xml.dom import minidom
from xml.parsers.expat import ExpatError
from xml.sax.saxutils import escape

EPP = "urn:ietf:params:xml:ns:epp-1.0"
LOGIN_SECURITY = "urn:ietf:params:xml:ns:epp:loginSec-1.0"
PLAIN_SECRET_LIMIT = 16
HEADER = struct.Struct("!I")  # the length of a frame, with these four bytes
REPLY_LIMIT = 1 << 24
FIRST_REFUSAL = 2000
GREETING_TIMEOUT, REPLY_TIMEOUT = 20, 90  # seconds


def texts(document: minidom.Document, name: str) -> list[str]:
    return [element.firstChild.data for element in document.getElementsByTagNameNS(EPP, name)]


def is_refusal(reply: minidom.Document) -> bool:
    results = reply.getElementsByTagNameNS(EPP, "result")
    return any(int(result.getAttribute("code")) >= FIRST_REFUSAL for result in results)


class Session:
    def __init__(self, connection: socket.socket) -> None:
        self.connection = connection
        self.greeting = self.receive()

    def read_exactly(self, count: int) -> bytes:
        data = b""
        while len(data) < count:
            more = self.connection.recv(count - len(data))
            if not more:
                raise ConnectionError("the server closed the connection")
            data += more
        return data

    def receive(self) -> minidom.Document:
        [length] = HEADER.unpack(self.read_exactly(HEADER.size))
        if not HEADER.size < length <= REPLY_LIMIT:
            raise ConnectionError("the server does not speak EPP")
        try:
            return minidom.parseString(self.read_exactly(length - HEADER.size))
        except ExpatError as error:
            raise ConnectionError(f"the server sent bad XML: {error}") from error

    def ask(self, document: bytes) -> minidom.Document:
        self.connection.sendall(HEADER.pack(HEADER.size + len(document)) + document)
        return self.receive()

    def command(self, xml: str) -> minidom.Document:
        return self.ask(f'<epp xmlns="{EPP}"><command>{xml}</command></epp>'.encode())

    def log_in(self, registrar_id: str, secret: str) -> minidom.Document:
        """Asks for all that the greeting offers. A long secret goes in RFC 8807's extension."""
        objects, extensions = ("".join(f"<{name}>{escape(uri)}</{name}>"
                                       for uri in texts(self.greeting, name))
                               for name in ("objURI", "extURI"))
        password, extension = escape(secret), ""
        if len(secret) > PLAIN_SECRET_LIMIT:
            extension = (f'<extension><loginSec xmlns="{LOGIN_SECURITY}"><pw>{password}</pw>'
                         "</loginSec></extension>")
            password = "[LOGIN-SECURITY]"
        return self.command(
            f"<login><clID>{escape(registrar_id)}</clID><pw>{password}</pw>"
            "<options><version>1.0</version><lang>en</lang></options>"
            f"<svcs>{objects}<svcExtension>{extensions}</svcExtension></svcs></login>{extension}")

    def log_out(self) -> None:
        """The server may have closed already, as it does after some refusals."""
        with contextlib.suppress(OSError):
            self.command("<logout/>")


def show(reply: minidom.Document) -> None:
    print(reply.documentElement.toprettyxml(indent="  "), end="")


def run_session(session: Session, registrar_id: str, secret: str, requests: list[bytes]) -> bool:
    """Returns whether nothing was refused. A busy server refuses in place of its greeting."""
    reply = session.greeting
    if not is_refusal(reply):
        reply = session.log_in(registrar_id, secret)
    if is_refusal(reply):
        show(reply)
        return False
    for request in requests:
        reply = session.ask(request)
        show(reply)
        if is_refusal(reply):
            break
    session.log_out()
    return not is_refusal(reply)


def fail(status: int, cause: object) -> NoReturn:
    print(f"epp_client: {cause}", file=sys.stderr)
    sys.exit(status)


def variable(name: str) -> str:
    return os.environ.get(name) or fail(2, f"{name} is not set")


def read_file(path: str, role: str) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        fail(2, f"{role}: cannot read {path}: {error.strerror}")


def decode(data: bytes) -> str:
    """UTF-8, or the UTF-16 that Windows saves."""
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")


def read_address() -> tuple[str, int]:
    server = variable("EPP_SERVER")
    host, _, port = server.partition(":")
    port = port or "700"
    if not (host and port.isdecimal() and 0 < int(port) < 65536):
        fail(2, f"EPP_SERVER: {server} is not HOST or HOST:PORT")
    return host, int(port)


def read_credentials() -> tuple[str, str]:
    path = variable("EPP_CREDENTIALS")
    text = decode(read_file(path, "EPP_CREDENTIALS"))
    lines = (line.partition("=") for line in text.splitlines())
    login = {name.strip().lower(): value.strip() for name, _, value in lines}
    for name in ("registrar-id", "registrar-auth"):
        if not login.get(name):
            fail(2, f"EPP_CREDENTIALS: {path} has no line {name}=VALUE")
    return login["registrar-id"], login["registrar-auth"]


def pem_file(name: str) -> str | None:
    """The file that a variable names, if it is set. ssl would not say which one it cannot read."""
    path = os.environ.get(name) or None
    if path and b"-----BEGIN " not in read_file(path, name):
        fail(2, f"{name}: {path} is not a PEM file")
    return path


def make_tls_context() -> ssl.SSLContext:
    ca_file, certificate = pem_file("EPP_CA_FILE"), pem_file("EPP_CERTIFICATE")
    try:
        context = ssl.create_default_context(cafile=ca_file)
    except ssl.SSLError:
        fail(2, f"EPP_CA_FILE: {ca_file} has no certificate that can be read")
    if certificate:
        key = pem_file("EPP_KEY")
        if not key and b"PRIVATE KEY" not in read_file(certificate, "EPP_CERTIFICATE"):
            fail(2, f"EPP_CERTIFICATE: {certificate} has no key, and EPP_KEY is not set")
        try:
            context.load_cert_chain(certificate, key)
        except OSError as error:
            fail(2, f"EPP_CERTIFICATE and EPP_KEY: {certificate} and {key or certificate} are not "
                    f"a certificate and its key: {error}")
    return context


def read_requests(paths: list[str]) -> list[bytes]:
    requests = [read_file(path, "a request") for path in paths] or [sys.stdin.buffer.read()]
    for name, request in zip(paths or ["standard input"], requests):
        if not decode(request).strip():
            fail(2, f"{name} is empty")
    return requests


def connect(host: str, port: int, context: ssl.SSLContext) -> Session:
    try:
        plain = socket.create_connection((host, port), timeout=GREETING_TIMEOUT)
    except (OSError, UnicodeError) as error:
        fail(3, f"cannot connect to {host}:{port}: {error}")
    try:
        session = Session(context.wrap_socket(plain, server_hostname=host))
    except OSError as error:
        fail(3, f"no EPP greeting from {host}:{port}: {error}")
    session.connection.settimeout(REPLY_TIMEOUT)
    return session


def main() -> None:
    words = sys.argv[1:]
    if "--help" in words or "-h" in words:
        print(__doc__, end="")
        return
    for word in words:
        if word.startswith("-"):
            fail(2, f"there is no option {word}; try --help")
    host, port = read_address()
    credentials, context = read_credentials(), make_tls_context()
    requests = read_requests(words)
    session = connect(host, port, context)
    try:
        with session.connection:
            sys.exit(0 if run_session(session, *credentials, requests) else 1)
    except OSError as error:
        fail(3, f"the session with {host}:{port} failed: {error}")


if __name__ == "__main__":
    main()
