/* Brings what the files say of each object down to its last state, and finds objects by name. */
#ifndef IMPORT_SETTLE_H
#define IMPORT_SETTLE_H

#include "tools/srrpadm/import/stage.h"

/* By enum import_kind: "domain", "reserved name" and so on. */
extern const char *const import_kind_nouns[];

/*
 * Sorts the entries by their keys, and keeps one for each: that of its zone's last file. It reports
 * an object that one file has twice, a ROID that two objects have, and a domain below another.
 */
void stage_settle(struct import_stage *stage);

/* In a settled stage, the entry of the named object or of its deletion; or NULL. */
const struct stage_entry *stage_find(const struct import_stage *stage, struct arena *arena,
                                     enum import_kind kind, const char *name);

/* Returns whether a settled stage has the object itself. */
bool stage_has(const struct import_stage *stage, struct arena *arena, enum import_kind kind,
               const char *name);

#endif
