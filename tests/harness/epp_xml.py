"""Parts of EPP's commands, for tests that compose them. No value is escaped."""

RESTORE = '<rgp:update><rgp:restore op="request"/></rgp:update>'


def element(name, *children, **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{written}>{''.join(children)}</{name}>"


def about(kind, verb, name, *children):
    """A command's element, such as <domain:info>, which starts with the object's name or id."""
    key = "contact:id" if kind == "contact" else f"{kind}:name"
    return element(f"{kind}:{verb}", element(key, name), *children)


def secret(kind, text):
    return element(f"{kind}:authInfo", element(f"{kind}:pw", text))


def period(months):
    if months % 12:
        return element("domain:period", str(months), unit="m")
    return element("domain:period", str(months // 12), unit="y")


def name_servers(*names):
    return element("domain:ns", *(element("domain:hostObj", name) for name in names))


def address(text):
    return element("host:addr", text, ip="v6" if ":" in text else "v4")


def postal_info(name, city, country):
    place = element("contact:addr", element("contact:city", city), element("contact:cc", country))
    return element("contact:postalInfo", element("contact:name", name), place, type="int")


def ds_data(record):
    """Of a record in the zone file's form."""
    names = ("keyTag", "alg", "digestType", "digest")
    return element("secDNS:dsData", *(element(f"secDNS:{name}", value)
                                      for name, value in zip(names, record.split())))
