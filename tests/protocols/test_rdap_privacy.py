"""In random registries, RDAP, its page and WHOIS show exactly what the manual makes public."""

import contextlib
import json
import re
from urllib.parse import quote

import harness
from harness import epp, rdap, resident, srs
from harness.privacy_model import REGISTRARS, ZONES, World


class Privacy(harness.TestCase):
    registry_class = resident.Registry

    def test_random_registries(self):
        self.try_seeds(range(1, 5))

    @harness.long_run
    def test_many_random_registries(self):
        self.try_seeds(range(5, 35))

    def try_seeds(self, seeds):
        for seed in seeds:
            with self.subTest(seed=seed), contextlib.ExitStack() as stack:
                world = self.build(stack, seed)
                self.check_random_settings(world, 1)
                self.change(world)
                self.check_random_settings(world, 3)

    def build(self, stack, seed):
        registry = stack.enter_context(self.registry_class(
            zones={zone: {} for zone in ZONES}, redemption_period=30, repository_id="PRIVACY",
            terms_of_use="Be fair."))
        world = World(registry, seed)
        registry.add_protocols("rdap")
        for registrar in REGISTRARS:
            world.describe_registrar(registrar)
        if seed % 3 == 0:  # the keys and signatures take time
            service = srs.Service(registry)
            service.enrol("alpha", 1)
            world.create_domain_by_srs(service, "alpha")
        for registrar in REGISTRARS:
            world.clients[registrar] = stack.enter_context(epp.Client(registry, registrar))
            for _ in range(5):
                world.create_contact(registrar)
            for _ in range(4):
                world.create_domain(registrar)
        return world

    def change(self, world):
        for _ in range(4):
            world.transfer(world.chance.choice(world.domains))
            for _ in range(5):
                world.update_contact()
        world.intervene()
        for _ in range(2):
            world.erase_contact()

    def check_random_settings(self, world, rounds):
        world.note_contact_keys()
        for _ in range(rounds):
            world.choose_settings()
            with world.registry.connect("rdap") as connection:
                public = Public(world, connection)
                for domain in world.domains:
                    public.check_domain(domain)
                public.check_registrars()
                public.check_contact_keys()


class Public:
    """Asks in every way, and compares the markers in each whole response with the model's."""

    def __init__(self, world, connection):
        self.world, self.connection = world, connection

    def compare(self, question, text, expected, at_most=False):
        world = self.world
        found = world.markers.found_in(text)
        leaked, missing = (
            {marker: world.markers.purposes[marker] for marker in markers}
            for markers in (found - expected, set() if at_most else expected - found))
        assert not leaked and not missing, (
            f"{question} shows {leaked} and lacks {missing}, under {world.settings} and "
            f"{world.zone_contacts}:\n{text}")

    def ask_rdap(self, target, status, expected, at_most=False):
        """As JSON and as a page."""
        for accept in (None, rdap.BROWSER):
            answer = rdap.ask(self.connection, target, accept=accept)
            assert answer.status == status, f"{target} got {answer}"
            # The hash of the style sheet can hold a country's code.
            headers = re.sub("sha256-[^']+", "", json.dumps(answer.headers))
            self.compare(f"{target} for {accept}", headers + answer.text, expected, at_most)

    def ask_whois(self, line, expected, at_most=False):
        text = self.world.registry.request(f"{line}\r\n".encode(), "whois").decode()
        self.compare(f"WHOIS {line}", text, expected, at_most)

    def check_domain(self, domain):
        status, of_sponsor, of_domain = 404, set(), set()
        if domain.exists:
            status, of_sponsor = 200, self.world.public_of_registrar(domain.registrar)
            of_domain = of_sponsor | self.world.public_of_contacts(domain)
        self.ask_whois(domain.name, of_domain)
        self.ask_rdap(f"/domain/{domain.name}", status, of_domain)
        self.ask_rdap(f"/?q=www.{domain.name}&format=json", status, of_domain)
        self.ask_rdap(f"/?q={quote(f'https://{domain.name}/')}", status, of_domain)
        self.ask_whois(f"nameserver {domain.host}", of_sponsor)
        self.ask_rdap(f"/nameserver/{domain.host}", status, of_sponsor)
        self.ask_rdap(f"/?q={domain.host}", status, of_sponsor)
        self.ask_rdap(f"/nameservers?ip={domain.address}", status, of_sponsor, at_most=True)

    def check_registrars(self):
        for number, registrar in enumerate(REGISTRARS, 291):
            for key in (registrar, number, quote(self.world.details[registrar]["--name"])):
                self.ask_rdap(f"/entity/{key}", 200, self.world.public_of_registrar(registrar))
        self.ask_rdap("/help", 200, set())

    def check_contact_keys(self):
        """An answer may repeat the id that was asked for, and no more."""
        for key in self.world.chance.sample(sorted(self.world.contact_keys), 8):
            asked = self.world.markers.found_in(key)
            self.ask_rdap(f"/entity/{key}", 404, asked, at_most=True)
            self.ask_rdap(f"/entities?handle={key}", 501, asked, at_most=True)
            self.ask_rdap(f"/?q={key}", 404, asked, at_most=True)
            self.ask_whois(key, asked, at_most=True)
