"""What EPP's commands on all kinds of object in the model have in common."""

from model import state
from model.command import Command, WrongGuess


class EppCommand(Command):
    SUCCESS, WRONG_GUESS = 1000, 2202

    def find(self, name):
        self.stop(2303, name not in self.registry.domains)
        return self.registry.domains[name]

    def own(self, name):
        domain = self.find(name)
        self.stop(2201, domain.owner != self.who)
        return domain

    def own_contact(self, contact_id):
        contact = self.registry.contact(contact_id)
        self.stop(2303, not contact or contact.deleted)
        self.stop(2201, contact.owner != self.who)
        return contact

    def check_secret(self, domain, auth):
        guesses = self.registry.registrars[self.who].guesses.count(domain.name)
        self.stop(2201, guesses >= state.GUESS_LIMIT)
        if auth != domain.auth:
            raise WrongGuess

    def edit(self, values, added, removed):
        """No value is both added and removed."""
        self.refuse(2306, set(added) & set(values) or len(set(added)) < len(added))
        self.refuse(2306, set(removed) - set(values))
        return [*(value for value in values if value not in removed), *added]
