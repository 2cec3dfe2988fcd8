/*
 * Telling people apart in contacts. A registrar may correct a contact, or give it to someone else,
 * and only the values show which it did. Letter case does not count.
 */
#ifndef OBJECTS_IDENTITY_H
#define OBJECTS_IDENTITY_H

#include "common/registry/schema/contact_table.h"

/* Every value that one person has had in the fields that point to a person. Start with zero. */
struct identity {
    struct list values[CONTACT_FIELDS];
};

/* Whether a contact is still the same person after a change: its name or e-mail address stayed. */
bool identity_carries_over(struct arena *arena, const struct person *before,
                           const struct person *after);

bool identity_has_email(struct arena *arena, const struct person *person, const char *email);

void identity_learn(struct arena *arena, struct identity *identity, const struct person *person);

/* Whether the person has both a name and an e-mail address of the identity. */
bool identity_matches(struct arena *arena, const struct identity *identity,
                      const struct person *person);

/* The names of the fields in which the person has a value of the identity. */
struct list identity_shared_fields(struct arena *arena, const struct identity *identity,
                                   const struct person *person);

#endif
