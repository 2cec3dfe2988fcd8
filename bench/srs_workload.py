"""The SRS under load, and the floor that its signatures set.

Requests are signed before the clock starts and replies are checked after it stops, so that the
clients' OpenPGP takes no core from the server.
"""

import contextlib
import json
import random
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qs, urlencode
from xml.etree import ElementTree

from workload import CLIENTS, Figures, Registry, domain_name, running, sandbox

FIRST_NUMBER = 9000
RSA_REQUESTS = 128  # few, since librnp takes about 20 ms to sign each
WHOIS_REQUESTS = 4096
MOST_REQUESTS = 10**9
FLOOR_DOCUMENTS = 256
WHOIS = '<Whois DomainName="{name}"/>'
CREATE = ('<DomainCreate ActionId="{name}" DomainName="{name}" Term="24">'
          '<RegistrantContact Name="Holder of {name}" Email="holder@example.net">'
          '<PostalAddress Address1="1 Example Street" City="Wellington" CountryCode="NZ"/>'
          '<Phone CountryCode="64" AreaCode="4" LocalNumber="5550100"/></RegistrantContact>'
          '<NameServers><Server FQDN="ns1.example.net"/><Server FQDN="ns2.example.net"/>'
          "</NameServers></DomainCreate>")


class Signer(NamedTuple):
    number: int
    public_key: Path
    secret_key: Path


class Request(NamedTuple):
    name: str
    number: int
    document: str
    signature: str

    def as_http(self) -> str:
        body = urlencode({"n": self.number, "r": self.document, "s": self.signature})
        return ("POST /srs/registrar HTTP/1.1\r\nHost: localhost\r\n"
                "Content-Type: application/x-www-form-urlencoded\r\n"
                f"Content-Length: {len(body)}\r\n\r\n{body}")


def pass_texts(program: str, words: Sequence[object], texts: Iterable[str]) -> list[str]:
    """Runs a program whose input and output are texts that end with a NUL."""
    done = subprocess.run([sandbox.BUILD / program, *map(str, words)], stdout=subprocess.PIPE,
                          input="".join(f"{text}\0" for text in texts).encode())
    if done.returncode != 0:
        raise sandbox.SandboxError(f"{program} {words[0]} failed")
    return done.stdout.decode().removesuffix("\0").split("\0")


def sign_requests(action: str, numbers: Sequence[int], signers: Sequence[Signer]) -> list[Request]:
    """One for each domain's number. The signers take turns."""
    shares = []
    for place, signer in enumerate(signers):
        names = [domain_name(number) for number in numbers[place::len(signers)]]
        documents = ['<?xml version="1.0" encoding="UTF-8"?>\n<NZSRSRequest VerMajor="2" '
                     f'VerMinor="0">{action.format(name=name)}</NZSRSRequest>' for name in names]
        signatures = pass_texts("bench-signatures", ["sign", signer.secret_key], documents)
        shares.append([Request(name, signer.number, document, signature)
                       for name, document, signature in zip(names, documents, signatures)])
    return [request for turn in zip(*shares) for request in turn]


def read_reply(request: Request, reply: str) -> tuple[str, str]:
    """Its document and signature. It must show the domain that was asked for, as registered."""
    fields = parse_qs(reply.partition("\r\n\r\n")[2])
    if reply.startswith("HTTP/1.1 200 ") and list(fields) == ["r", "s"]:
        root = ElementTree.fromstring(fields["r"][0])
        shown = f"Response/Domain[@DomainName='{request.name}'][@Status='Active']/NameServers"
        if root.find(shown) is not None and root.find(".//Error") is None:
            return fields["r"][0], fields["s"][0]
    raise sandbox.SandboxError(f"wrong reply for {request.name}: {fields.get('r', reply)}")


class SrsServers:
    """A resident and a one-shot server of one registry, and registrars of their own to ask them."""

    def __init__(self, stack: contextlib.ExitStack, folder: Path, registry: Registry) -> None:
        self.stack = stack
        self.registry = registry
        self.box = sandbox.Sandbox(folder, registry.config)
        stack.callback(shutil.rmtree, folder)
        stack.callback(self.box.stop)
        self.box.prepare()
        self.secret_key = registry.folder / "srs/registry.sec"
        self.box.registry_key.write_text(
            registry.admin("srs-key", "show" if self.secret_key.exists() else "create"))
        self.signers = [self.enrol(client, "ed25519") for client in range(CLIENTS)]
        rsa_signer = self.enrol(CLIENTS, "rsa3072")
        self.public_keys = folder / "registrars.pub"
        self.box.keyring.gpg("--output", self.public_keys, "--export")
        self.whois = {"Ed25519": self.sign_queries(WHOIS_REQUESTS, self.signers),
                      "RSA-3072": self.sign_queries(RSA_REQUESTS, [rsa_signer])}
        self.ports = {"resident": self.start_resident(), "one-shot": self.start_xinetd()}
        self.create_rate = 500.0

    def enrol(self, client: int, algorithm: str) -> Signer:
        name, keyring = f"srs{client}", self.box.keyring
        signer = Signer(FIRST_NUMBER + client, keyring.make_key(name, algorithm),
                        keyring.home / f"{name}.sec")
        keyring.gpg("--output", signer.secret_key, "--export-secret-keys", f"={name}")
        is_kept = name in self.registry.admin("registrar", "list").split()
        self.registry.admin("registrar", "set" if is_kept else "add", name, "--number",
                            str(signer.number), "--openpgp-key", signer.public_key,
                            "--credit-limit", "unlimited")
        return signer

    def sign_queries(self, count: int, signers: Sequence[Signer]) -> list[Request]:
        return sign_requests(WHOIS, random.choices(range(self.registry.size), k=count), signers)

    def reserve_port(self) -> int:
        return self.stack.enter_context(sandbox.reserve_port()).getsockname()[1]

    def start_resident(self) -> int:
        port = self.reserve_port()
        self.stack.enter_context(running(
            [sandbox.BUILD / "srrpd", "-c", self.registry.config, "--protocol", "srs",
             "--tls", "proxy", "--listen", f"127.0.0.1:{port}"], port))
        return port

    def start_xinetd(self) -> int:
        """No ready file serves the SRS one-shot without TLS, so this changes SRRP's."""
        port = self.box.ports["srrp-plain"] = self.reserve_port()
        command = self.box.xinetd_command(["xinetd/srrp-plain"])
        service, config = self.box.folder / "xinetd/srrp-plain", str(self.registry.config)
        service.write_text(service.read_text().replace(config, f"{config} --protocol srs"))
        self.stack.enter_context(running(command, port))
        return port

    def send(self, way: str, requests: Sequence[Request], seconds: float,
             most: int) -> tuple[Figures, list[str]]:
        """Goes round the requests. Returns the figures, and the documents of the replies."""
        report, *replies = pass_texts(
            "bench-load", ["replay", "plain", CLIENTS, seconds, most, 0, self.ports[way]],
            (request.as_http() for request in requests))
        figures = json.loads(report)
        if len(replies) != figures["count"]:
            raise sandbox.SandboxError("the load generator has counted replies that it lacks")
        signed = [read_reply(requests[place % len(requests)], reply)
                  for place, reply in enumerate(replies)]
        pass_texts("bench-signatures", ["verify", self.box.registry_key],
                   (text for pair in signed for text in pair))
        return figures, [document for document, _ in signed]

    def measure_whois(self, way: str, algorithm: str, seconds: float) -> Figures:
        random.shuffle(self.whois[algorithm])
        return self.send(way, self.whois[algorithm], seconds, MOST_REQUESTS)[0]

    def measure_create(self, seconds: float) -> Figures:
        """None can be sent twice. It ends early if twice the last rate was too few."""
        first = self.registry.fresh_number()
        count = CLIENTS + int(2 * self.create_rate * seconds)
        requests = sign_requests(CREATE, range(first, first + count), self.signers)
        figures = self.send("resident", requests, seconds, len(requests))[0]
        self.create_rate = figures["rate"]
        return figures

    def measure_floor(self, algorithm: str, seconds: float) -> Figures:
        """On the requests of the load, and the server's own replies to them."""
        requests = self.whois[algorithm][:FLOOR_DOCUMENTS]
        replies = self.send("resident", requests, sandbox.PATIENCE, len(requests))[1]
        texts = (text for request, reply in zip(requests, replies)
                 for text in (request.document, request.signature, reply))
        return json.loads(pass_texts(
            "bench-signatures", ["floor", self.public_keys, self.secret_key, seconds], texts)[0])
