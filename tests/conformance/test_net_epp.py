"""A domain's whole life with Debian's Net::EPP, through stunnel with client certificates."""

import tempfile
from pathlib import Path

import harness
from harness import epp, postgresql
from harness.deployment import Deployment, run

SCRIPT = Path(__file__).with_name("net_epp_life.pl")
REGISTRARS = ("alpha", "beta")


class NetEpp(harness.TestCase):
    def lead_a_life(self, way):
        registry = self.make_registry(zones={"example": {"price": "10.00"}}, redemption_period=30,
                                      documentation_addresses="yes", proxy_from="127.0.0.2")
        for registrar in REGISTRARS:
            registry.admin("registrar", "credit", registrar, "100")
        service = self.enterContext(Deployment(registry.config, way, certified=REGISTRARS))
        folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="srrpd-frames-")))
        done = run("perl", SCRIPT, service.ports["epp"], service.ca_file, folder, environment={
            f"{registrar.upper()}_{name}": value for registrar in REGISTRARS
            for name, value in zip(("SECRET", "CERT", "KEY"),
                                   (registry.secrets[registrar], *service.certificate(registrar)))})
        self.assertEqual(done.returncode, 0, done.stderr)

        frames = [path.read_bytes() for path in folder.iterdir()]
        codes = [epp.Response(frame).code for frame in frames]
        self.assertEqual(epp.validity_errors(frames), "")
        self.assertEqual(codes.count(1500), 2)
        # The library would hide a lost connection by logging in again.
        self.assertEqual(sum('command="login"' in line for line in registry.log()), 2)

        zone = service.srrpadm("zone", "example")
        self.assertRegex(zone, r"(?m)^orchard\S*\s.*NS\s+ns\.provider\.example\.net\.$")
        self.assertRegex(zone, r"(?mi)^orchard\S*\s.*DS\s+20326 13 2 (AB12){16}$")

    def test_one_shot_behind_xinetd(self):
        self.lead_a_life("xinetd")

    def test_resident(self):
        self.lead_a_life("resident")


@harness.long_run
class NetEppPostgreSQL(NetEpp):
    registry_class = postgresql.Registry
