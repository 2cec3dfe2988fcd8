"""DS records and keys over EPP: bad values, limits, and the DS records that the registry makes."""

import base64
import random

from harness import epp
from srrpadm.test_zone import ZoneCase, run_tool

DS = {"keyTag": 12345, "alg": 16, "digestType": 2, "digest": "ab" * 32}
KEY = {"flags": 257, "protocol": 3, "alg": 16, "pubKey": base64.b64encode(bytes(57)).decode()}

# For each field, its bad values by the code that refuses them.
BAD_DS = {
    "keyTag": {2005: ["", "x"], 2004: [-1, 65536]},
    "alg": {2005: ["", "x"], 2004: [-1, 0, 256], 2306: [123]},
    "digestType": {2005: ["", "x"], 2004: [-1, 256], 2306: [0, 255]},
    "digest": {2005: ["", "zz" * 32], 2306: ["ab" * 31, "ab" * 33, "a" * 63]},
}
BAD_KEY = {
    "flags": {2005: ["", "x"], 2004: [-1, 65536], 2306: [0, 1, 256, 385]},
    "protocol": {2005: ["", "x"], 2004: [-1, 256], 2306: [1]},
    "alg": {2005: ["", "x"], 2004: [-1, 0, 256], 2306: [123]},
    "pubKey": {2005: ["", " ", "not base64!", "AAA", "AA==AAAA", "AAé", "-1", "A" * 2732]},
}


def element(name, fields):
    inner = "".join(f"<secDNS:{field}>{value}</secDNS:{field}>" for field, value in fields.items())
    return f"<secDNS:{name}>{inner}</secDNS:{name}>"


def create(name, records):
    return (f"<domain:create><domain:name>{name}</domain:name><domain:ns><domain:hostObj>"
            "ns.host.test</domain:hostObj></domain:ns></domain:create>"
            f"<secDNS:create>{records}</secDNS:create>")


def add(name, records):
    return (f"<domain:update><domain:name>{name}</domain:name></domain:update>"
            f"<secDNS:update><secDNS:add>{records}</secDNS:add></secDNS:update>")


class Dnssec(ZoneCase):
    def connect(self, form, **settings):
        self.registry = self.make_registry(dnssec_form=form, **settings)
        client = self.enterContext(epp.Client(self.registry, "alpha"))
        client.do("<host:create><host:name>ns.host.test</host:name></host:create>", 1000)
        return client

    def check_refusals(self, client, name, good, bad_values):
        client.do(create("signed.example", element(name, good)), 1000)
        before = self.zone()
        for field, codes in bad_values.items():
            for code, value in ((code, value) for code in codes for value in codes[code]):
                record = element(name, {**good, field: value})
                with self.subTest(field=field, value=value):
                    for command in create("new.example", record), add("signed.example", record):
                        self.assertRegex(client.do(command, code).reason, f"^secDNS:{field}: ")
        self.assertEqual(self.zone(), before)

    def test_each_bad_field_of_a_ds_record_is_refused(self):
        self.check_refusals(self.connect("ds"), "dsData", DS, BAD_DS)

    def test_each_bad_field_of_a_key_is_refused(self):
        self.check_refusals(self.connect("keys"), "keyData", KEY, BAD_KEY)

    def test_a_domain_has_at_most_13_records(self):
        client = self.connect("ds")
        records = [element("dsData", {**DS, "keyTag": tag}) for tag in range(250)]
        self.assertIn("at most 13", client.do(create("a.example", "".join(records)), 2306).reason)
        client.do(create("a.example", "".join(records[:13])), 1000)
        self.assertIn("at most 13", client.do(add("a.example", records[13]), 2306).reason)

    def test_the_ds_records_of_keys_are_those_that_bind_makes(self):
        client = self.connect("keys", ds_algorithms="8 13 14 15 16")
        generator, expected = random.Random(5910), []
        sizes = [(8, 131), (8, 260), (8, 2048), (13, 64), (14, 96), (15, 32), (16, 57)]
        for name in "a.example", "xn--bcher-kva.example", "x" * 63 + ".example":
            keys = [(algorithm, base64.b64encode(generator.randbytes(size)).decode())
                    for algorithm, size in sizes]
            client.do(create(name.upper(), "".join(
                element("keyData", {**KEY, "alg": algorithm, "pubKey": key})
                for algorithm, key in keys)), 1000)
            info = client.do(f"<domain:info><domain:name>{name}</domain:name></domain:info>", 1000)
            self.assertCountEqual(info.texts("secDNS:pubKey"), [key for _, key in keys])
            path = self.registry.folder / "keys"
            path.write_text("".join(f"{name}. 60 IN DNSKEY 257 3 {algorithm} {key}\n"
                                    for algorithm, key in keys))
            made = run_tool("dnssec-dsfromkey", "-2", "-f", path, name)
            expected += made.replace(" IN ", " ").splitlines()
        self.assertEqual(len(expected), 3 * len(sizes))
        self.assertCountEqual([record for record in self.zone() if " DS " in record], expected)
