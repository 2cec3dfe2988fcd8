"""The XML of the transcripts: short times, and patterns that describe a reply."""

import re
from xml.etree import ElementTree
from xml.sax.saxutils import escape

# Characters of private use stand for the wildcards while a pattern goes through the XML parser.
ANY_TEXT, NAME_START, NAME_END = "\ue000", "\ue001", "\ue002"
TAG = re.compile(r'<\w(?:[^<>"]|"[^"]*")*>')
TIME = r"(\d{4})-(\d\d)-(\d\d)(?: (\d\d):(\d\d):(\d\d)([+-][\d:]+)?)?"
TIME_PARTS = ("Year", "Month", "Day", "Hour", "Minute", "Second")


def edit_tags(text, pattern, replacement):
    """Replaces within tags, but not within the values of their attributes."""
    def edit(tag):
        return "".join(part if index % 2 else re.sub(pattern, replacement, part)
                       for index, part in enumerate(re.split(r'("[^"]*")', tag[0])))
    return TAG.sub(edit, text)


def spell_out_times(text):
    """Turns <From 2030-01-15 12:00:00/> into the protocol's seven attributes."""
    def attributes(time):
        return " ".join([*(f'{name}="{value}"' for name, value
                           in zip(TIME_PARTS, time.groups("00"))),
                         f'TimeZoneOffset="{time[7] or "+00:00"}"'])
    return edit_tags(text, TIME, attributes)


def attributes_of(element):
    """With a time in UTC as the one attribute `time`, however its numbers are padded."""
    attributes = dict(element.attrib)
    if attributes.get("TimeZoneOffset") == "+00:00" and set(TIME_PARTS) <= set(attributes):
        del attributes["TimeZoneOffset"]
        attributes["time"] = "{:04}-{:02}-{:02} {:02}:{:02}:{:02}".format(
            *(int(attributes.pop(name)) for name in TIME_PARTS)).removesuffix(" 00:00:00")
    return attributes


def quote(text):
    return escape(text, {'"': "&quot;", "\r": "&#13;", "\n": "&#10;", "\t": "&#9;"})


def show(element, indent=""):
    """The lines that a transcript would have for it."""
    start = indent + " ".join([f"<{element.tag}", *(
        value if name == "time" else f'{name}="{quote(value)}"'
        for name, value in attributes_of(element).items())])
    if len(element):
        return [start + ">", *(line for child in element for line in show(child, indent + "  ")),
                f"{indent}</{element.tag}>"]
    return [f"{start}>{quote(element.text)}</{element.tag}>" if element.text else start + "/>"]


def marker(variables):
    """For the player's expand: gives the bytes for a wildcard, or for a variable that is new."""
    def mark(token):
        if token == "*":
            return ANY_TEXT.encode()
        if re.fullmatch(r"\{[\w.-]+\}", token) and token[1:-1] not in variables:
            return f"{NAME_START}{token[1:-1]}{NAME_END}".encode()
        return None
    return mark


def parse(text, read=ElementTree.fromstring):
    """The elements of a pattern, in which ... is any other attributes, or any elements."""
    text = edit_tags(spell_out_times(text), r"\.\.\.", 'any-others=""')
    return list(read(
        re.sub(r"(?<=>)\s*\.\.\.\s*(?=<)", "<any-elements/>", f"<all>{text}</all>")))


def match_text(pattern, actual, captured):
    """`captured` with the new variables, or None if it does not match."""
    names, expression = [], ""
    for part in re.split(f"({ANY_TEXT}|{NAME_START}.*?{NAME_END})", pattern):
        if part == ANY_TEXT:
            expression += ".*"
        elif not part.startswith(NAME_START):
            expression += re.escape(part)
        elif part[1:-1] in captured:
            expression += re.escape(captured[part[1:-1]])
        else:
            names.append(part[1:-1])
            expression += "(.+)"
    found = re.fullmatch(expression, actual, re.DOTALL)
    return found and {**captured, **dict(zip(names, found.groups()))}


def match_element(pattern, actual, captured):
    wanted, present = attributes_of(pattern), attributes_of(actual)
    allows_others = wanted.pop("any-others", None) is not None
    if (pattern.tag != actual.tag or set(wanted) - set(present) or
            (set(present) - set(wanted) and not allows_others)):
        return None
    texts = [(value, present[name]) for name, value in wanted.items()]
    if not len(pattern):
        texts.append((pattern.text or "", actual.text or ""))
    for pair in texts:
        if (captured := match_text(*pair, captured)) is None:
            return None
    return match(list(pattern), list(actual), captured)


def match(patterns, elements, captured):
    """`captured` with the new variables, or None unless the patterns describe all the elements."""
    for index, pattern in enumerate(patterns):
        if pattern.tag == "any-elements":
            tries = (match(patterns[index + 1:], elements[rest:], captured)
                     for rest in range(index, len(elements) + 1))
            return next((found for found in tries if found is not None), None)
        if index == len(elements):
            return None
        if (captured := match_element(pattern, elements[index], captured)) is None:
            return None
    return captured if len(patterns) == len(elements) else None
