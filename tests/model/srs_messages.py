"""A step as an action of the SRS, and a reply in the form that the model gives."""

from harness import srs, xml_pattern
from model import state

ATTRIBUTES = {"udai": "UDAI", "term": "Term", "renew": "Renew", "delegate": "Delegate",
              "new_udai": "NewUDAI", "cancel": "Cancel"}
FIELDS = ('<FieldList Status="1" Delegate="1" Term="1" RegistrarId="1" BilledUntil="1" '
          'NameServers="1" LockedDate="1" RegistrantContact="1"/>')


def name_servers(servers):
    return "<NameServers>" + "".join(
        f'<Server FQDN="{name}"' + "".join(
            f' IP{6 if ":" in address else 4}Addr="{address}"' for address in addresses) + "/>"
        for name, addresses in servers) + "</NameServers>"


def registrant(person):
    return ('<RegistrantContact Name="{name}" Email="{email}">'
            '<PostalAddress City="{city}" CountryCode="{country}"/></RegistrantContact>'
            ).format_map(dict(state.fields_of(person)))


def action(step, random):
    values = step.values
    name = random.choice([str.lower, str.upper])(values["name"])
    if step.command == "query":
        return (f"<DomainDetailsQry><DomainNameFilter>{name}</DomainNameFilter>{FIELDS}"
                "</DomainDetailsQry>")
    parts = name_servers(values["servers"]) if "servers" in values else ""
    attributes = {ATTRIBUTES[key]: int(value) if isinstance(value, bool) else value
                  for key, value in values.items() if key in ATTRIBUTES}
    if step.command == "update":
        return srs.update(name, parts, **attributes)
    return srs.creation(name, parts, **attributes).replace(srs.HOLDER, registrant(values["person"]))


def attributes(domain):
    if domain.get("Status") == "Available":
        return [("Status", "Available")]
    return [*((name, domain.get(name)) for name in
              ("Status", "Delegate", "Term", "RegistrarId", "UDAI") if domain.get(name)),
            ("BilledUntil", xml_pattern.attributes_of(domain.find("BilledUntil"))["time"]),
            ("servers", " ".join(server.get("FQDN") for server in domain.iter("Server"))),
            ("is locked", domain.find("LockedDate") is not None),
            *(("registrant", holder.get("Name"))
              for holder in domain.findall("RegistrantContact[@Name]"))]
