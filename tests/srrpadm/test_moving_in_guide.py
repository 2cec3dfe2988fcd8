"""Runs the commands of the guide's "Moving in", with the real Knot, in a scratch folder."""

import getpass
import grp
import os
import re
import socket
import subprocess

import harness

GUIDE = (harness.SOURCE / "docs/going-live.md").read_text()


def free_port():
    """One that is free for both TCP and UDP."""
    while True:
        with socket.create_server(("127.0.0.1", 0)) as tcp, \
                socket.socket(type=socket.SOCK_DGRAM) as udp:
            try:
                udp.bind(tcp.getsockname())
            except OSError:
                continue
            return tcp.getsockname()[1]


class MovingIn(harness.TestCase):
    def commands(self, registry, port):
        """The system's folders, user, port and service become the test's own."""
        section = re.search(r"(?ms)^## Moving in$(.*?)^## ", GUIDE)[1]
        text = "".join(re.findall(r"(?ms)^```sh\n(.*?)^```$", section))
        folder = registry.folder
        for old, new in {
                "apt-get install -y --no-install-recommends": "dpkg-query -W",
                "service knot stop": "",
                "service knot start": "knotd -c /etc/knot/knot.conf >knotd.log 2>&1 & "
                                      "trap \"kill $!; wait\" EXIT",
                "until knotc": "until knotc -c /etc/knot/knot.conf",
                "keymgr": "keymgr -c /etc/knot/knot.conf",
                "knot:knot": f"{getpass.getuser()}:{grp.getgrgid(os.getgid()).gr_name}",
                "target: syslog": "target: stderr",
                "127.0.0.1@53": f"127.0.0.1@{port}",
                "/etc/knot": folder, "/run/knot": folder, "/var/lib/knot": folder,
                "/var/lib/srrpd/zones": folder, "/etc/cron.d": folder}.items():
            self.assertIn(old, text)
            text = text.replace(old, str(new))
        return (f"ZONE=example\nsrrpadm() {{ {' '.join(registry.command('srrpadm'))} \"$@\"; }}\n"
                + text)

    def test_from_a_spreadsheet_to_a_signed_zone(self):
        registry = self.make_registry(
            registrars=(), zones={"example": {"name-servers": "a.ns.example.net", "price": "10"}})
        registry.add_registrar("alpha", "--name", "Alpha")
        environment = registry.environment(HOME=str(registry.folder),
                                           PATH=os.environ["PATH"] + ":/usr/sbin")
        done = subprocess.run(["bash", "-euc", self.commands(registry, free_port())],
                              cwd=registry.folder, env=environment, capture_output=True, text=True,
                              timeout=harness.PATIENCE)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        for line in ("domains to import: 3, there already: 0, skipped: 0",
                     "domains imported: 3, there already: 0, skipped: 0",
                     "domains imported: 0, there already: 0, skipped: 0, filled in: 2"):
            self.assertIn(line + "\n", done.stdout)
        for record in (r"garden\.example\.\s+\d+\s+IN\s+NS\s+ns\.example\.net\.",
                       r"garden\.example\.\s+\d+\s+IN\s+DS\s+4711 13 2 0{63}1",
                       r"garden\.example\.\s+\d+\s+IN\s+RRSIG\s+DS ", r"example\. DS \d+ 13 2 "):
            self.assertRegex(done.stdout, record)
        shop = registry.srrp("QUERY DOMAIN", domain_name="shop.example", expect=200)
        self.assertEqual(shop["expire-date"], "2035-03-14")
        self.assertIn("registrar-id=gamma\n",
                      registry.admin("domain", "show", "parked.example").stdout)
        zone = (registry.folder / "example.zone").read_text()
        self.assertRegex(zone, r"ns1\.shop\.example\..*192\.0\.2\.1")
        self.assertNotIn("parked", zone)
        self.assertNotIn("RRSIG", zone)
