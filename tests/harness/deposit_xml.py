"""Escrow deposits as another registry might write them. No value is escaped.

Each object is one line, so that a test can tell the line of a finding. A keyword gives the text of
the child of that name, and None leaves a usual child out. Further children are given as XML.
"""

from harness.epp_xml import element

IETF = "urn:ietf:params:xml:ns:"
URIS = {**{name: f"{IETF}{name}-1.0" for name in (
    "rde", "rdeHeader", "rdeDomain", "rdeHost", "rdeContact", "rdeRegistrar", "rdeNNDN", "rdeIDN",
    "domain", "contact")}, "secDNS": f"{IETF}secDNS-1.1"}
FIRST_OBJECT_LINE = 5  # after the declaration, the root, the deletions and the header
CREATED = "2020-02-03T04:05:06Z"
EXPIRES = "2031-02-03T04:05:06Z"


def made_of(prefix, name, /, *children, **values):
    return element(f"{prefix}:{name}", *(element(f"{prefix}:{key}", str(value))
                                         for key, value in values.items() if value is not None),
                   *children)


def sponsored(prefix, name, key, statuses, children, values):
    """A status is its word, or its word and its text with = between."""
    roid = f"{name[0]}{''.join(filter(str.isalnum, key.encode('idna').decode()))}".upper()
    usual = {"id" if name == "contact" else "name": key, "roid": f"{roid}-OLD", "clID": "north",
             "crRr": "north", "crDate": CREATED}
    statuses = [element(f"{prefix}:status", status.partition("=")[2], s=status.partition("=")[0])
                for status in statuses]
    return made_of(prefix, name, *statuses, *children, **{**usual, **values})


def domain(name, *children, statuses=("ok",), ns=(), **values):
    servers = [element("rdeDomain:ns", *(element("domain:hostObj", host) for host in ns))]
    return sponsored("rdeDomain", "domain", name, statuses, [*(servers if ns else ()), *children],
                     {"exDate": EXPIRES, **values})


def host(name, *addresses, statuses=("ok",), **values):
    children = [element("rdeHost:addr", address, ip="v6" if ":" in address else "v4")
                for address in addresses]
    return sponsored("rdeHost", "host", name, statuses, children, values)


def postal_info(form="int", name="Ada Gardener", streets=("1 Fern Lane",), city="Nelson", cc="NZ"):
    place = made_of("contact", "addr", *(element("contact:street", line) for line in streets),
                    city=city, cc=cc)
    return element("rdeContact:postalInfo", element("contact:name", name), place, type=form)


def contact(key, *children, statuses=("ok",), postal=postal_info(), **values):
    return sponsored("rdeContact", "contact", key, statuses, [postal, *children],
                     {"email": "ada@garden.example", **values})


def registrar(key, *children, **values):
    return made_of("rdeRegistrar", "registrar", *children,
                   **{"id": key, "name": f"{key} Ltd", "status": "ok", **values})


def reserved(name, state="blocked"):
    return made_of("rdeNNDN", "NNDN", aName=name, nameState=state)


def transfer(prefix, status, gaining, acting, **values):
    return made_of(prefix, "trnData", **{
        "trStatus": status, "reRr": gaining, "reDate": "2030-01-13T12:00:00Z", "acRr": acting,
        "acDate": "2030-01-18T12:00:00Z", **values})


def deletion(prefix, key, *values):
    return element(f"{prefix}:delete", *(element(f"{prefix}:{key}", value) for value in values))


def header(zone, **counts):
    """A count's keyword is its prefix, such as rdeDomain."""
    return made_of("rdeHeader", "header", *(element("rdeHeader:count", str(count), uri=URIS[name])
                                            for name, count in counts.items()), tld=zone)


def deposit(*objects, key="1", kind="FULL", after=None, day=15, deletions=(),
            head=header("example")):
    declarations = " ".join(f'xmlns:{prefix}="{uri}"' for prefix, uri in URIS.items())
    previous = f' prevId="{after}"' if after else ""
    return "\n".join([
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<rde:deposit type="{kind}" id="{key}"{previous} {declarations}>'
        f"<rde:watermark>2030-01-{day:02}T00:00:00Z</rde:watermark>",
        element("rde:deletes", *deletions) if deletions else "", f"<rde:contents>{head}", *objects,
        "</rde:contents></rde:deposit>\n"])
