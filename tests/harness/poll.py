"""A base for tests of what EPP's poll tells the registrars."""

from harness import epp
from harness.rules import RulesCase

REQUEST = '<poll op="req"/>'


def acknowledgement(response):
    return f'<poll op="ack" msgID="{response.find("msgQ").get("id")}"/>'


def drain(registry, registrar):
    """Reads and acknowledges all messages. The count must go down with each."""
    responses = []
    with epp.Client(registry, registrar) as client:
        while (response := client.do(REQUEST)).code != 1300:
            assert response.code == 1301, response
            responses.append(response)
            client.do(acknowledgement(response), 1000)
    counts = [int(response.find("msgQ").get("count")) for response in responses]
    assert counts == list(range(len(responses), 0, -1)), counts
    return responses


def text_of(response):
    return response.find("msgQ").find("msg").text


def summary(response):
    """Such as "a.example delete/purge before by operator", "a.example pending", or the text."""
    data = response.find("resData")
    if data is None:
        return text_of(response)
    name = data[0][0].text
    if data[0].tag.endswith(":trnData"):
        return f"{name} {data[0][1].text}"
    operation = response.find("changePoll:operation")
    return " ".join([name, "/".join([operation.text, *operation.attrib.values()]),
                     response.find("changePoll:changeData").get("state"), "by",
                     response.text("changePoll:who")])


class PollCase(RulesCase):
    def expect(self, **summaries):
        """Empties every queue: those that are not named must be empty. Returns the responses."""
        found = {registrar: drain(self.registry, registrar) for registrar in self.registry.secrets}
        self.assertEqual({registrar: [summary(response) for response in responses]
                          for registrar, responses in found.items() if responses}, summaries)
        return found

    def maintain(self, time):
        self.registry.set_clock(time)
        self.registry.admin("maintain")
