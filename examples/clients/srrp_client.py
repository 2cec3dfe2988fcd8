#!/usr/bin/python3
"""A small SRRP client, to import or to run:

    srrp_client.py VERB OBJECT [ATTRIBUTE=VALUE]...

It reads SRRP_SERVER (HOST or HOST:PORT), SRRP_REGISTRAR_ID, SRRP_REGISTRAR_AUTH and SRRP_CA_FILE.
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
    ca_file: str | None = None

    def request(self, command: str, attributes: Attributes = ()) -> tuple[int, Attributes]:
        """Returns a 2xx or 4xx code and the reply's attributes, or raises OSError."""
        request_id = next((value for name, value in attributes if name == "request-id"), None)
        if command.upper().startswith(WRITES) and not request_id:
            request_id = uuid.uuid4().hex
            attributes = [*attributes, ("request-id", request_id)]
        message = self.encode(command, attributes)
        for pause in (0, 1, 2):
            time.sleep(pause)
            try:
                return self.exchange(message)
            except ssl.SSLCertVerificationError:
                raise
            except OSError as error:
                cause = error
        advice = f" with request-id={request_id}" if request_id else ""
        raise OSError(f"{cause}; try again{advice}")

    def encode(self, command: str, attributes: Attributes) -> bytes:
        login = [("registrar-id", self.registrar_id), ("registrar-auth", self.secret)]
        lines = [f"{command} SRRP/1.0", *map("=".join, [*login, *attributes])]
        if re.search(r"[\x00-\x1f\x7f]", "".join(lines)):
            raise ValueError("a request cannot hold a control character")
        return "".join(line + "\r\n" for line in lines).encode() + b"\0"

    def exchange(self, message: bytes) -> tuple[int, Attributes]:
        context = ssl.create_default_context(cafile=self.ca_file)
        with socket.create_connection((self.host, self.port), timeout=30) as plain, \
                context.wrap_socket(plain, server_hostname=self.host) as connection:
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
        client = Client(host, int(port or 6480), os.environ["SRRP_REGISTRAR_ID"],
                        os.environ["SRRP_REGISTRAR_AUTH"], os.environ.get("SRRP_CA_FILE"))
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
