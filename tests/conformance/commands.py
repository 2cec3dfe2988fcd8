"""The XML of EPP's commands, for harness.epp.Client.do. Values go in as they are, unescaped."""

import base64
import hashlib

from harness import epp

STRONG_SECRET = "q7#Vz-2mK!x9Rb_4Tw+e8Ln5"
ED448 = 16


def tag(element, content="", /, **attributes):
    """Nothing if the content is None."""
    if content is None:
        return ""
    start = "".join(f' {name}="{value}"' for name, value in attributes.items())
    return f"<{element}{start}>{content}</{element}>"


def tags(element, contents):
    return "".join(tag(element, content) for content in contents)


def key_element(kind):
    """The element that names a "domain", a "host" or a "contact"."""
    return "contact:id" if kind == "contact" else f"{kind}:name"


def command(kind, verb, name, *parts):
    return tag(f"{kind}:{verb}", tag(key_element(kind), name) + "".join(parts))


def check(kind, *names):
    return tag(f"{kind}:check", tags(key_element(kind), names))


def update(kind, name, add=None, rem=None, chg=None):
    return command(kind, "update", name, tag(f"{kind}:add", add), tag(f"{kind}:rem", rem),
                   tag(f"{kind}:chg", chg))


def status(kind, *names):
    return "".join(tag(f"{kind}:status", s=name) for name in names)


def auth_info(kind, secret):
    return "" if secret is None else tag(f"{kind}:authInfo", tag(f"{kind}:pw", secret))


def secure_login(registrar, secret, greeting):
    """A login by RFC 8807 that names every service of the greeting."""
    services = (tags("objURI", greeting.texts("objURI")) +
                tag("svcExtension", tags("extURI", greeting.texts("extURI"))))
    return (tag("login", tag("clID", registrar) + tag("pw", "[LOGIN-SECURITY]") +
                tag("options", tag("version", "1.0") + tag("lang", "en")) + tag("svcs", services)) +
            tag("loginSec:loginSec", tag("loginSec:pw", secret)))


def log_in_securely(registry, registrar):
    client = epp.Client(registry)
    try:
        client.do(secure_login(registrar, registry.secrets[registrar], client.greeting), 1000)
    except BaseException:
        client.close()
        raise
    return client


# Contacts

PERSON = {"type": "int", "name": "Mira Holt", "org": "Holt Seeds", "street": "12 Mill Lane",
          "city": "Nelson", "sp": "Tasman", "pc": "7010", "cc": "NZ", "voice": "+64.35550100",
          "fax": "+64.35550101", "email": "mira@holt.example"}


def contact_fields(person):
    """The fields that a create and an update's <chg> share."""
    def fields(*names):
        return "".join(tag(f"contact:{name}", person.get(name)) for name in names)

    address = tag("contact:addr", fields("street", "city", "sp", "pc", "cc"))
    postal = tag("contact:postalInfo", fields("name", "org") + address, type=person.get("type"))
    return (postal if "type" in person else "") + fields("voice", "fax", "email")


def create_contact(name, secret="", /, **changes):
    return command("contact", "create", name, contact_fields(PERSON | changes),
                   auth_info("contact", secret))


# Hosts


def address(text, ip=None, element="host:addr"):
    return tag(element, text, ip=ip or ("v6" if ":" in text else "v4"))


def create_host(name, *addresses):
    return command("host", "create", name, *map(address, addresses))


# Domains


def host_objects(*names):
    return tag("domain:ns", tags("domain:hostObj", names))


def host_attributes(*names, glue=""):
    return tag("domain:ns", tags("domain:hostAttr",
                                 [tag("domain:hostName", name) + glue for name in names]))


def period(count, unit="y"):
    return tag("domain:period", count, unit=unit)


def renew(name, expiry, length):
    return command("domain", "renew", name, tag("domain:curExpDate", expiry[:10]), length)


def ds_fields(seed):
    """Those of a DS record for an Ed448 key. Each seed gives another record."""
    digest = hashlib.sha256(seed.encode()).hexdigest().upper()
    return {"keyTag": str(int(digest[:4], 16)), "alg": str(ED448), "digestType": "2",
            "digest": digest}


def key_fields(seed):
    key = base64.b64encode(hashlib.sha512(seed.encode()).digest()[:57]).decode()
    return {"flags": "257", "protocol": "3", "alg": str(ED448), "pubKey": key}


def dnssec_data(fields):
    return tag("secDNS:dsData" if "digest" in fields else "secDNS:keyData",
               "".join(tag(f"secDNS:{name}", value) for name, value in fields.items()))


def dnssec_update(name, group, fields):
    """The command that puts one record in the group "add" or "rem"."""
    return update("domain", name) + tag("secDNS:update",
                                        tag(f"secDNS:{group}", dnssec_data(fields)))
