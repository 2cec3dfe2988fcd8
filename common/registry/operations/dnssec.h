/* A domain's DS records. */
#ifndef OPERATIONS_DNSSEC_H
#define OPERATIONS_DNSSEC_H

#include "common/registry/schema/tables.h"

/* How many hexadecimal digits a digest of this type has; 0 for a type that is not assigned. */
size_t dnssec_digest_digits(size_t type);

/* "TAG ALGORITHM TYPE DIGEST" in its stored spelling; or NULL, with what is wrong in `fault`. */
const char *dnssec_parse(struct arena *arena, const char *text, const char **fault);

/* Why a record in its stored spelling cannot be a new one, for its algorithm; or NULL. */
const char *dnssec_algorithm_fault(struct arena *arena, const struct config *config,
                                   const char *ds);

/* Replaces all of the domain's DS records. One that it has already may stay, with any algorithm. */
bool dnssec_set(struct call *call, const char *name, const struct list *records);

#endif
