/* A domain's DS records. */
#ifndef REGISTRY_DNSSEC_H
#define REGISTRY_DNSSEC_H

#include "common/registry/tables.h"

/* "TAG ALGORITHM TYPE DIGEST" in its stored spelling; or NULL, with what is wrong in `fault`. */
const char *dnssec_parse(struct arena *arena, const char *text, const char **fault);

/* Replaces all of the domain's DS records. */
bool dnssec_set(struct call *call, const char *name, const struct list *records);

#endif
