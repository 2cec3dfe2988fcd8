/* Moving a domain in, or filling in one that an earlier import has made. */
#ifndef OPERATIONS_IMPORT_DOMAIN_H
#define OPERATIONS_IMPORT_DOMAIN_H

#include "common/registry/operations/import_objects.h"
#include "common/registry/operations/import_step.h"

/*
 * Its registrars must be named by their ids here, and the contacts that it names must have been
 * imported. A name that the rules refuse, or a new domain with no registrar, refuses the call.
 */
enum import_outcome import_domain(struct import_step *step, const struct import_domain *object);

/*
 * For a zone file, which knows no sponsors. A new domain goes to the object's registrar. Another
 * registrar's domain is refused, unless a file that names sponsors has just given it to that one.
 */
enum import_outcome import_domain_delegation(struct import_step *step,
                                             const struct import_domain *object);

enum import_outcome import_domain_deletion(struct import_step *step, const char *name);

#endif
