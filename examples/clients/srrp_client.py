#!/usr/bin/python3
"""A small SRRP client, to import or to run:

    srrp_client.py VERB OBJECT [ATTRIBUTE=VALUE]...

Like srrp, it reads SRRP_SERVER (HOST or HOST:PORT), SRRP_CREDENTIALS and SRRP_CA_FILE.
"""

import os
import re
import socket
import ssl
import sys
import time
import uuid
from collections.abc import Sequence
from dataclasses import dataclass

Attributes = Sequence[tuple[str, str]]  # not a dict, since some attributes repeat
WRITES = ("CREATE", "SET", "DELETE", "TRANSFER", "RESTORE")


@dataclass
class Client:
    host: str
    port: int
    registrar_id: str
    secret: str
    context: ssl.SSLContext

    def request(self, command: str, attributes: Attributes = ()) -> tuple[int, Attributes]:
        """Returns a 2xx or 4xx code and the reply's attributes, or raises OSError."""
        request_id = next((value for name, value in attributes if name == "request-id"), None)
        if command.upper().startswith(WRITES) and not request_id:
            request_id = uuid.uuid4().hex
            attributes = [*attributes, ("request-id", request_id)]
        message = self.encode(command, attributes)
        advice = f" with request-id={request_id}" if request_id else ""
        cause = None
        for pause in (0, 1, 2):
            time.sleep(pause)
            try:
                code, reply = self.exchange(message)
            except ssl.SSLCertVerificationError:
                raise
            except OSError as error:
                cause = error
                continue
            if code in (411, 412) and cause:  # a refused login says nothing of the try before
                raise OSError(f"{cause}, and then {code}; try again{advice}")
            return code, reply
        raise OSError(f"{cause}; try again{advice}")

    def encode(self, command: str, attributes: Attributes) -> bytes:
        login = [("registrar-id", self.registrar_id), ("registrar-auth", self.secret)]
        lines = [f"{command} SRRP/1.0", *map("=".join, [*login, *attributes])]
        if re.search(r"[\x00-\x1f\x7f]", "".join(lines)):
            raise ValueError("a request cannot hold a control character")
        message = "".join(line + "\r\n" for line in lines).encode()
        if len(message) > 65536 or max(map(len, message.splitlines())) > 4096:
            raise ValueError("a request can have 64 KiB, and a line 4 KiB")
        return message + b"\0"

    def exchange(self, message: bytes) -> tuple[int, Attributes]:
        with socket.create_connection((self.host, self.port), timeout=30) as plain, \
                self.context.wrap_socket(plain, server_hostname=self.host) as connection:
            connection.sendall(message)
            reply = b"".join(iter(lambda: connection.recv(65536), b""))
        if not reply.endswith(b"\r\n\0"):
            raise ConnectionError("the reply was cut short")
        status, *lines = reply[:-3].decode().split("\r\n")
        if status.startswith("3"):
            raise ConnectionError(status)
        return int(status[:3]), [line.partition("=")[::2] for line in lines]


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    try:
        host, _, port = os.environ["SRRP_SERVER"].partition(":")
        with open(os.environ["SRRP_CREDENTIALS"], encoding="utf-8-sig") as file:
            login = dict(line.rstrip("\n").partition("=")[::2] for line in file)
        context = ssl.create_default_context(cafile=os.environ.get("SRRP_CA_FILE"))
        client = Client(host, int(port or 6480), login["registrar-id"], login["registrar-auth"],
                        context)
        code, attributes = client.request(" ".join(sys.argv[1:3]),
                                          [word.partition("=")[::2] for word in sys.argv[3:]])
    except KeyError as name:
        sys.exit(f"srrp_client: {name} is not set")
    except (OSError, ValueError) as error:
        sys.exit(f"srrp_client: {error}")
    print(code, *map("=".join, attributes), sep="\n")
    sys.exit(code >= 300)


if __name__ == "__main__":
    main()
