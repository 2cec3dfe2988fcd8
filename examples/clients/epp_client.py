#!/usr/bin/python3
"""A small EPP client, to import or to run:

    epp_client.py [REQUEST.xml]...

It logs in, sends each file or else standard input, prints the replies, and logs out. It stops at
the first refusal. It reads EPP_SERVER (HOST or HOST:PORT) and EPP_CREDENTIALS (a file like srrp's),
and if they are set, EPP_CA_FILE, EPP_CERTIFICATE and EPP_KEY.

Exits with 1 after a refusal, 2 if nothing was sent, and 3 if the connection failed.
"""

import os
import socket
import ssl
import struct
import sys
from pathlib import Path
from typing import NoReturn
from xml.dom import minidom
from xml.sax.saxutils import escape

EPP = "urn:ietf:params:xml:ns:epp-1.0"
LOGIN_SECURITY = "urn:ietf:params:xml:ns:epp:loginSec-1.0"
PLAIN_SECRET_LIMIT = 16
HEADER = struct.Struct("!I")  # the length of a frame, with these four bytes
REPLY_LIMIT = 1 << 24
FIRST_REFUSAL = 2000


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
        return minidom.parseString(self.read_exactly(length - HEADER.size))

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
            return False
    session.command("<logout/>")
    return True


def fail(status: int, cause: object) -> NoReturn:
    print(f"epp_client: {cause}", file=sys.stderr)
    sys.exit(status)


def main() -> None:
    if any(word.startswith("-") for word in sys.argv[1:]):
        fail(2, __doc__)
    try:
        host, _, port = os.environ["EPP_SERVER"].partition(":")
        address = host, int(port or 700)
        with open(os.environ["EPP_CREDENTIALS"], encoding="utf-8-sig") as file:
            login = dict(line.rstrip("\n").partition("=")[::2] for line in file)
        credentials = login["registrar-id"], login["registrar-auth"]
        context = ssl.create_default_context(cafile=os.environ.get("EPP_CA_FILE"))
        if os.environ.get("EPP_CERTIFICATE"):
            context.load_cert_chain(os.environ["EPP_CERTIFICATE"], os.environ.get("EPP_KEY"))
        requests = [Path(name).read_bytes() for name in sys.argv[1:]] or [sys.stdin.buffer.read()]
    except KeyError as name:
        fail(2, f"{name} is not set")
    except (OSError, ValueError) as error:
        fail(2, error)
    try:
        with socket.create_connection(address, timeout=90) as plain, \
                context.wrap_socket(plain, server_hostname=host) as connection:
            sys.exit(0 if run_session(Session(connection), *credentials, requests) else 1)
    except OSError as error:
        fail(3, error)


if __name__ == "__main__":
    main()
