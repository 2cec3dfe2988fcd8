"""The registrars' EPP sessions in a trial. They stay open, so that they meet suspensions."""

from harness import epp
from model import epp_messages

NO_SUCH_MESSAGE = "1"


class EppSessions:
    def __init__(self, real, random, trail):
        self.real, self.random, self.trail = real, random, trail
        self.clients = {}
        self.shown, self.acknowledged = {}, {}  # by registrar: the id of the latest such message

    def log_in(self, who):
        """Returns the result code. The session stays only after a success."""
        self.clients[who] = epp.Client(self.real)
        code = self.clients[who].do(epp.login(who, self.real.secrets[who])).code
        if code != 1000:
            self.clients.pop(who).close()
        return code

    def close(self):
        while self.clients:
            self.clients.popitem()[1].close()

    def ask(self, who, xml, op=None):
        response = self.clients[who].do(xml, op=op)
        self.trail[-1] += f" -> {response.code} {response.reason or ''}"
        if response.code >= 2500:
            self.clients.pop(who).close()
        return response

    def poll(self, who):
        response = self.ask(who, '<poll op="req"/>')
        self.shown[who] = next(iter(response.attributes("msgQ", "id")), NO_SUCH_MESSAGE)
        return response

    def acknowledge(self, who, message):
        if message == "first" and (response := self.poll(who)).code >= 2000:
            return response
        foreign = [shown for other, shown in self.shown.items() if other != who]
        number = {"first": self.shown.get(who), "acknowledged": self.acknowledged.get(who),
                  "foreign": foreign and self.random.choice(foreign)}[message] or NO_SUCH_MESSAGE
        response = self.ask(who, f'<poll op="ack" msgID="{number}"/>')
        if response.code == 1000:
            self.acknowledged[who] = number
        return response

    def send(self, step):
        if step.command == "poll":
            response = self.poll(step.who)
        elif step.command == "acknowledge":
            response = self.acknowledge(step.who, **step.values)
        else:
            response = self.ask(step.who, *epp_messages.command(step, self.random))
        return response.code, epp_messages.attributes(response)
