"""A step as a command of EPP, and a response in the form that the model gives."""

from datetime import datetime

from harness import epp_xml
from harness.epp_xml import element
from model import state

DATES = ("crDate", "exDate", "trDate", "reDate", "acDate")


def group(name, *children):
    return element(name, *children) if any(children) else ""


def servers_part(names):
    return epp_xml.name_servers(*names) if names else ""


def domain_parts(values):
    """Those that the step has, in the schema's order."""
    parts = {"current": lambda date: element("domain:curExpDate", date), "months": epp_xml.period,
             "servers": servers_part,
             "registrant": lambda contact: element("domain:registrant", contact),
             "tech": lambda contact: element("domain:contact", contact, type="tech"),
             "auth": lambda text: epp_xml.secret("domain", text)}
    return [write(values[key]) for key, write in parts.items() if key in values]


def domain_update(statuses=((), ()), servers=((), ()), ds=((), ()), **changed):
    """The command's children, and its extension."""
    children = [group(f"domain:{name}", servers_part(servers[side]),
                      *(element("domain:status", s=word) for word in statuses[side]))
                for side, name in enumerate(["add", "rem"])]
    added, removed = (list(map(epp_xml.ds_data, records)) for records in ds)
    return ([*children, element("domain:chg", *domain_parts(changed))],
            group("secDNS:update", group("secDNS:rem", *removed), group("secDNS:add", *added)))


def domain_command(verb, name, **values):
    children, extension = [], ""
    if verb == "update":
        children, extension = domain_update(**values)
    elif verb == "restore":
        verb, children, extension = "update", ["<domain:chg/>"], epp_xml.RESTORE
    else:
        children = domain_parts(values)
        extension = group("secDNS:create", *map(epp_xml.ds_data, values.get("ds", ())))
    return epp_xml.about("domain", verb, name, *children) + extension


def host_command(verb, name, added=(), removed=(), new_name=None):
    children = list(map(epp_xml.address, added))
    if verb == "update":
        children = [group("host:add", *children), group("host:rem", *map(epp_xml.address, removed)),
                    element("host:chg", element("host:name", new_name)) if new_name else ""]
    return epp_xml.about("host", verb, name, *children)


def contact_command(verb, contact, person=None):
    children = []
    if person:
        fields = dict(state.fields_of(person))
        email = element("contact:email", fields.pop("email"))
        children = [epp_xml.postal_info(**fields), email]
    if verb == "create":
        children.append(epp_xml.secret("contact", ""))
    if verb == "update":
        children = [element("contact:chg", *children)]
    return epp_xml.about("contact", verb, contact, *children)


def command(step, random):
    """The XML, and the `op` of a transfer. It is not for poll."""
    verb, kind = step.command.split("_")
    values = dict(step.values)
    if "name" in values:
        values["name"] = random.choice([str.lower, str.upper])(values["name"])
    if kind == "transfer":
        return domain_command("transfer", **values), verb
    write = {"domain": domain_command, "host": host_command, "contact": contact_command}[kind]
    return write(verb, **values), None


def texts(response, kind, *names):
    return [(name, datetime.fromisoformat(text).replace(tzinfo=None) if name in DATES else text)
            for name in names for text in response.texts(f"{kind}:{name}")]


def domain_attributes(response):
    return [*texts(response, "domain", *DATES, "clID", "crID", "hostObj", "host", "registrant",
                   "trStatus", "reID", "acID"),
            *[("avail", value) for value in response.attributes("domain:name", "avail") if value],
            *[("status", word) for word in response.attributes("domain:status", "s")],
            *[("rgpStatus", word) for word in response.attributes("rgp:rgpStatus", "s")],
            *[(contact.get("type"), contact.text) for contact in response.all("domain:contact")],
            *[("authInfo", text) for text in response.texts("domain:pw")],
            *[("dsData", " ".join(part.text for part in record))
              for record in response.all("secDNS:dsData")]]


def host_attributes(response):
    """The model keeps no history of hosts."""
    return [*texts(response, "host", "clID", "addr"),
            *[("status", word) for word in response.attributes("host:status", "s")]]


def contact_attributes(response):
    """An erased contact has stand-ins for the fields that the schema requires."""
    if not response.all("contact:infData"):
        return texts(response, "contact", "crDate")
    fields = [(name, response.text(f"contact:{tag}")) for name, tag in
              {"name": "name", "city": "city", "country": "cc", "email": "email"}.items()]
    return [*texts(response, "contact", "clID"),
            ("is linked", "linked" in response.attributes("contact:status", "s")),
            *(fields if b"person" in response.xml.lower() else [])]


def poll_attributes(response):
    """A message's text starts with the name of what it is about, and so must its data."""
    pairs = [("count", count) for count in response.attributes("msgQ", "count")]
    if response.code != 1301:
        return pairs
    subject = response.find("msgQ").findtext("msg").partition(":")[0]
    named = [part.text for data in response.all("resData") for part in data.iter()
             if part.tag in ("domain:name", "host:name", "contact:id")]
    assert named in ([], [subject]), response
    return [*pairs, ("about", subject)]


def attributes(response):
    if response.code >= 2000:
        return [("resData", "")] * len(response.all("resData"))
    if response.find("msgQ") is not None:
        return poll_attributes(response)
    return [*domain_attributes(response), *host_attributes(response), *contact_attributes(response)]
