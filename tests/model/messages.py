"""A step as a request's lines, and a reply's attributes in the form that the model gives."""

import re

from model import state

SRRP_NAMES = {"name": "domain-name", "date": "expire-date", "status": "status",
              "auth": "domain-auth", "cluster": "cluster-id", "specific": "get-specific",
              "ds": "ds", "contact": "contact-id", "registrant": "registrant",
              "tech": "tech-contact", "admin": "admin-contact"}
RRP_NAMES = {"years": "-Period", "current": "-CurrentExpirationYear", "approve": "-Approve",
             "servers": "NameServer", "status": "Status", "addresses": "IPAddress",
             "new_name": "NewNameServer"}

# What to replace in a good request, with what, and the code for that.
SRRP_MISTAKES = [(b"SRRP/1.0", b"SRRP/1.1", 413), (b"auth=", b"auth=x", 412),
                 (b"-id=", b"-id=x", 412), (b"registrar-auth", b"domain-auth", 407),
                 (b"\0", b"colour=red\r\n\0", 403),
                 (b"\0", b"no pair\r\n\0", 403), (b"\0", b"request-id=\a\r\n\0", 404)]
LOGIN_MISTAKES = [(["session", "-Id:{}", "-Password:wrong"], 530), (["session", "-Id:{}"], 509),
                  (["describe"], 547)]
ADD = ["add", "EntityName:Domain"]
RRP_MISTAKES = [(["create"], 500), (["describe", "-Colour:red"], 501),
                (["add", "EntityName:Contact", "DomainName:a.ex"], 502),
                ([*ADD, "DomainName:a.ex", "Colour:red"], 503), (ADD, 504),
                ([*ADD, "DomainName:a.ex", "-Period:five"], 505),
                (["describe", "-Target:Colour"], 506), ([*ADD, "a.ex"], 507),
                (["add", "DomainName:a.ex"], 508), ([*ADD, "DomainName:xn--a.ex"], 510)]


def each(value):
    return value if isinstance(value, list) else [value]


def spell(name, random):
    return random.choice([name, name, name.upper(), f"{name}.", name.encode().decode("idna")])


def srrp_request(step, random):
    """The command, and the lines that follow the credentials."""
    lines = ["limit=1000"] * step.command.startswith("list")
    for key, value in step.values.items():
        if key == "person":
            lines += [f"{name}={text}" for name, text in state.fields_of(value)]
        elif key != "servers":
            lines += [f"{SRRP_NAMES[key]}={spell(item, random) if key == 'name' else item}"
                      for item in each(value)]
    place = 0
    for name, addresses in step.values.get("servers", ()):
        place += random.choice([1, 1, 2])
        lines.append(f"ns{place}-name={spell(name, random)}")
        lines += [f"ns{place}-address={address}" for address in addresses]
    return step.command.replace("_", " ").upper(), lines


def rrp_value(value):
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, tuple):
        return f"{value[0]}={value[1] or ''}" if value[0] else value[1]
    return value


def rrp_request(step, random):
    verb, entity = step.command.split("_")
    name = random.choice([str.lower, str.upper])(step.values["name"])
    lines = [f"EntityName:{entity}", f"{'DomainName' if entity == 'domain' else entity}:{name}"]
    return verb, lines + [f"{RRP_NAMES[key]}:{rrp_value(item)}"
                          for key, value in step.values.items() if key != "name"
                          for item in each(value)]


def srrp_attributes(pairs):
    """Of free text, only who made each change and the kind of each condition are kept."""
    texts = [value for name, value in pairs if name == "text"]
    actors = [text.split()[-1] for text in texts if text.startswith("Changed-by:")]
    word = {"condition": 0, "message": 2}
    return [*[(name, value.split()[word[name]] if name in word else value)
              for name, value in pairs if name not in ("text", "roid")],
            *[("condition", text.split()[1]) for text in texts if text.startswith("Condition:")],
            *[("changed by", " ".join(actors))] * bool(actors)]


def rrp_attributes(step, pairs):
    """The model keeps no history of hosts."""
    if step.command == "status_nameserver":
        pairs = [pair for pair in pairs if not re.search(" (date|by)$", pair[0])]
    return [(name.lower(), value) for name, value in pairs]
