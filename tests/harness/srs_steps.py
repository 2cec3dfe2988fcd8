"""The SRS's steps of a transcript. tests/transcripts/README.md describes them."""

import re
import shlex
from xml.etree import ElementTree

from harness import gpg, srs, xml_pattern

OPTIONS = {"version": "version", "for": "acting_for", "tls": "tls", "key": "key"}


def roles_from(words):
    """The ordinary roles or all, with each +Role added and each -Role taken away."""
    roles = set(srs.ALL_ROLES if "all" in words else srs.ORDINARY_ROLES)
    for word in set(words) - {"all"}:
        assert word[0] in "+-" and word[1:] in srs.ALL_ROLES, f"{word} is not +Role or -Role"
    roles |= {word[1:] for word in words if word[0] == "+"}
    return [role for role in srs.ALL_ROLES if role in roles and f"-{role}" not in words]


def spell_out_error(line):
    """The pattern for `error ID [DETAIL]...` or `fault ID [DETAIL]...`. Other lines stay."""
    if not re.match(r"\s*(error|fault) [A-Z_]+\b", line):
        return line
    _, name, *details = shlex.split(line)
    return (f'<Error ErrorId="{name}" Severity="err" Hint="*_ERROR"><Description>*</Description>' +
            ("".join(f"<ErrorDetails>{text}</ErrorDetails>" for text in details) or "...") +
            "</Error>")


def check_envelopes(actions, responses, number):
    """What every Response must have, whatever the transcript spells out."""
    assert len(responses) == len(actions), f"{len(responses)} responses to {len(actions)} actions"
    for action, response in zip(actions, responses):
        assert response.get("OrigRegistrarId") in number, f"OrigRegistrarId is not in {number}"
        if response.get("Action") != "UnknownTransaction":
            assert response.get("Action") == action.tag, f"Action is not {action.tag}"
            own = action.get("ActionId" if action.tag in srs.WRITES else "QryId")
            assert own in (None, "", response.get("TransId")) or len(own) > 255, (
                f"TransId is not {own}")


def leave_out_stamps(root):
    for response in root.iter("Response"):
        response.remove(response.find("FeTimeStamp"))


class Steps:
    """`expand(text, marks)` is the player's, and `variables` are shared with it."""

    def __init__(self, registry, expand, variables):
        self.service, self.expand, self.variables = srs.Service(registry), expand, variables
        self.actions = self.senders = None
        variables.setdefault("holder", srs.HOLDER.encode())

    def enrol(self, registrar, number, *roles):
        self.service.enrol(registrar, number, roles_from(roles))
        self.introduce(registrar, number)

    def introduce(self, registrar, number):
        self.service.numbers[registrar] = int(number)
        self.variables[f"{registrar}.key"] = gpg.key(registrar).public.encode()

    def send(self, registrar, lines):
        """Returns the Reply."""
        options = {}
        if bracket := re.match(r"\[(.*?)\]", lines[0]):
            lines = [lines[0][bracket.end():], *lines[1:]]
            options = {OPTIONS[name]: value for name, value in
                       (word.split("=") for word in bracket[1].split())}
        if "key" in options:
            options["key"] = gpg.key(options["key"])
        text = self.expand("\n".join(lines)).decode()
        self.actions = self.service.with_action_ids(xml_pattern.spell_out_times(text))
        self.senders = (str(self.service.numbers[registrar]), options.get("acting_for"))
        return self.service.ask(self.actions, registrar, **options)

    def pattern(self, lines):
        text = "\n".join(spell_out_error(line) for line in lines if line != "(nothing)")
        patterns = xml_pattern.parse(self.expand(text, xml_pattern.marker(self.variables)).decode())
        for response in (each for pattern in patterns for each in pattern.iter("Response")):
            response.set("any-others", "")
        return patterns

    def receive(self, reply, lines):
        leave_out_stamps(reply.root)
        try:
            self.compare(reply, lines)
        except (AssertionError, ElementTree.ParseError) as error:
            got = [line for element in reply.root for line in xml_pattern.show(element)]
            raise AssertionError(f"{error}; expected\n    " + "\n    ".join(lines) +
                                 "\nbut got\n    " + "\n    ".join(got)) from None

    def compare(self, reply, lines):
        patterns, elements = self.pattern(lines), list(reply.root)
        if not lines[0].startswith("fault "):
            check_envelopes(ElementTree.fromstring(f"<all>{self.actions}</all>"), reply.responses,
                            self.senders)
            if not patterns or patterns[0].tag != "Response":
                elements = [element for response in reply.responses for element in response]
        if lines == ["ok"]:
            assert not any(reply.errors), "an action failed"
            return
        captured = xml_pattern.match(patterns, elements, {})
        assert captured is not None, "another reply"
        self.variables.update({name: xml_pattern.quote(value).encode()
                               for name, value in captured.items()})
