/* Moving contacts in, and giving them to their domains. */
#ifndef OPERATIONS_IMPORT_CONTACT_H
#define OPERATIONS_IMPORT_CONTACT_H

#include "common/registry/operations/import_objects.h"
#include "common/registry/operations/import_step.h"

/* Its registrars must be named by their ids here. */
enum import_outcome import_contact(struct import_step *step, const struct import_contact *object);

/* A contact that a domain still uses is kept. */
enum import_outcome import_contact_deletion(struct import_step *step, const char *id);

bool import_contact_same_person(struct arena *arena, const struct person *one,
                                const struct person *other);

/*
 * Compares a domain's contacts with the file's, and returns a bit for each role that is to take the
 * file's. For a new domain that is every role that the file has.
 */
unsigned import_contact_compare_roles(struct import_step *step, const struct domain *domain,
                                      const struct import_domain *object);

/*
 * Gives the domain the file's contacts in those roles. It then replaces each of its contacts that
 * is another registrar's by a copy, as a transfer does.
 */
void import_contact_set_roles(struct import_step *step, struct domain *domain,
                              const struct import_domain *object, unsigned roles);

#endif
