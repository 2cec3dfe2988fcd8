/*
 * All that an import has read, before anything is changed. The objects wait in a temporary file,
 * and only their keys and places are in memory. Nothing here needs the store.
 */
#ifndef IMPORT_STAGE_H
#define IMPORT_STAGE_H

#include "common/registry/operations/import_objects.h"
#include "tools/srrpadm/import/findings.h"

enum import_kind {
    IMPORT_REGISTRAR,
    IMPORT_CONTACT,
    IMPORT_HOST,
    IMPORT_DOMAIN,
    IMPORT_BLOCK, /* a reserved name */
    IMPORT_KINDS,
};

enum import_form {
    /* A value that a row lacks is not known. One contact may be given again in many rows. */
    IMPORT_FORM_TABLE,
    /* Each object is whole, so a value that it lacks is not set. */
    IMPORT_FORM_FULL_DEPOSIT,
    /* The same, and each object or deletion replaces what an earlier file or import had. */
    IMPORT_FORM_DIFFERENTIAL_DEPOSIT,
};

struct stage;

/* NULL if no temporary file can be made, which is then a fault in `findings`. */
struct stage *stage_open(struct findings *findings);
void stage_close(struct stage *stage);

/* The objects that follow are from this file. `path` must outlast the stage. */
void stage_start_file(struct stage *stage, const char *path, enum import_form form);

/*
 * The zone that the current file, a deposit, is of. It may be said at any point of the file. The
 * deposit has no say on the addresses of a host outside that zone.
 */
void stage_set_zone(struct stage *stage, const char *zone);

/* Each copies its object, which starts on `line` of the current file. */
void stage_add_registrar(struct stage *stage, size_t line, const struct import_registrar *object);
void stage_add_contact(struct stage *stage, size_t line, const struct import_contact *object);
void stage_add_host(struct stage *stage, size_t line, const struct import_host *object);
void stage_add_domain(struct stage *stage, size_t line, const struct import_domain *object);
void stage_add_block(struct stage *stage, size_t line, const char *name);

/* A deletion comes before the objects of its file, wherever it stands. */
void stage_add_deletion(struct stage *stage, size_t line, enum import_kind kind, const char *name);
void stage_add_host_deletion_by_roid(struct stage *stage, size_t line, const char *roid);

#endif
