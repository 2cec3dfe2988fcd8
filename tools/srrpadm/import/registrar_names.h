/* Finds the registrar that a file names, among those of the registry and of the files. */
#ifndef IMPORT_REGISTRAR_NAMES_H
#define IMPORT_REGISTRAR_NAMES_H

#include "common/base/hash_map.h"
#include "tools/srrpadm/import/stage.h"
#include "tools/srrpadm/shared/admin.h"

/* Start with a zeroed struct. Each number in a map is a place in `ids`, from 1. */
struct registrar_names {
    struct arena arena;
    struct list ids;
    struct hash_map exact; /* ids, aliases, and what the files call their own registrars */
    struct hash_map loose; /* ids, names and IANA ids in any letter case, as people type them */
};

bool registrar_names_read(struct registrar_names *names, struct admin *admin,
                          struct import_stage *stage);
void registrar_names_free(struct registrar_names *names);

/* The id; or NULL if no registrar has the name, or if it is loose and fits several. */
const char *registrar_names_find(const struct registrar_names *names, struct arena *arena,
                                 const char *name, bool loosely);

#endif
