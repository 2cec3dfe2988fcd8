/* Modules: shared objects that keep a large library out of the processes with no use for it. */
#ifndef BASE_MODULE_H
#define BASE_MODULE_H

#include "common/base/arena.h"

/* Each field's example is PostgreSQL's. */
struct module {
    const char *package;       /* "srrpd-postgresql"; the file is srrpd-postgresql.so */
    const char *symbol;        /* of a struct whose first member is the string SRRPD_VERSION */
    const char *feature;       /* "PostgreSQL" */
    const char *build_package; /* "libpq-dev" */
};

/* The module's struct; or NULL, and an error for the operator. A module stays loaded. */
const void *module_load(struct arena *arena, const struct module *module, const char **error);

#endif
