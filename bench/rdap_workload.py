"""The benchmark's servers of RDAP, and the public details that fill their answers."""

import contextlib
from pathlib import Path

from workload import CLIENTS, Figures, Registry, finish_load, running, sandbox

TERMS = ("terms-of-use = This data is given so that you can learn about a domain name and its "
         "registrar. You may not use it for advertising, nor collect it in bulk.\n"
         "terms-url = https://www.nic.example/terms\n")


def public_details(number: int) -> list[str]:
    """srrpadm's options for all that RDAP can show of a registrar."""
    site = f"registrar{number}.example.net"
    return [f"--name=Example Registrar {number}, Inc.", f"--iana-id={9000 + number}",
            f"--url=https://www.{site}/", f"--rdap-url=https://rdap.{site}/",
            "--street=1 Example Street", "--street=Suite 100", "--city=Springfield",
            "--province=VA", "--postal-code=22150", "--country=US", "--phone=+1.2025550100",
            "--fax=+1.2025550101", f"--email=office@{site}", "--contact-name=Customer Service",
            "--abuse-phone=+1.2025550199", f"--abuse-email=abuse@{site}"]


class RdapServers:
    """`ports` has a port for each way that is measured."""

    def __init__(self, stack: contextlib.ExitStack, folder: Path, registry: Registry) -> None:
        self.stack = stack
        self.registry = registry
        for number in range(CLIENTS):
            registry.admin("registrar", "set", f"r{number}", *public_details(number))
        plain, gtld = self.write_config("no"), self.write_config("yes")
        self.ports = {"resident": self.start_resident(plain),
                      "resident, gTLD profile": self.start_resident(gtld),
                      "one-shot": self.start_xinetd(folder, plain)}

    def write_config(self, gtld_profile: str) -> Path:
        config = self.registry.folder / f"rdap-gtld-{gtld_profile}.conf"
        text = self.registry.config.read_text().replace("[registry]\n", f"[registry]\n{TERMS}")
        config.write_text(f"{text}[rdap]\nurl = https://rdap.nic.example/\n"
                          f"gtld-profile = {gtld_profile}\n")
        return config

    def start_resident(self, config: Path) -> int:
        port: int = self.stack.enter_context(sandbox.reserve_port()).getsockname()[1]
        self.stack.enter_context(running(
            [sandbox.BUILD / "srrpd", "-c", config, "--protocol", "rdap", "--tls", "proxy",
             "--listen", f"127.0.0.1:{port}"], port))
        return port

    def start_xinetd(self, folder: Path, config: Path) -> int:
        box = sandbox.Sandbox(folder, config)
        box.prepare()
        box.start("xinetd")
        self.stack.callback(box.stop)
        return box.ports["rdap-plain"]

    def measure(self, way: str, seconds: float) -> Figures:
        mode = "rdap-once" if way == "one-shot" else "rdap"
        return finish_load(self.registry.start_load(mode, [self.ports[way]], seconds))
