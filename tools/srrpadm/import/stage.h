/*
 * All that an import has read, before anything is changed. The objects wait in a temporary file,
 * and only their keys and places are in memory. Nothing here needs the store.
 */
#ifndef IMPORT_STAGE_H
#define IMPORT_STAGE_H

#include "common/registry/operations/import_objects.h"
#include "tools/srrpadm/import/findings.h"
#include "tools/srrpadm/import/spool.h"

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

struct stage_file {
    const char *path, *zone;
    enum import_form form;
};

/* One object, or its deletion. There may be millions, so it is kept small. */
struct stage_entry {
    const char *key;    /* as the store sorts it; NULL for a host that is deleted by its ROID */
    uint64_t roid_hash; /* 0 if it has no ROID */
    uint64_t start;     /* in the spool */
    uint32_t length, line;
    uint16_t file;
    bool is_deletion;
    bool repeats_roid;        /* an earlier object has the same one */
    bool has_glue_for_others; /* a domain with addresses for name servers outside itself */
};

struct stage_entries {
    struct stage_entry *items;
    size_t count, room;
};

struct import_stage {
    struct arena arena;
    struct findings *findings;
    struct spool spool;
    struct stage_file *files;
    size_t file_count;
    struct stage_entries entries[IMPORT_KINDS];
    struct buffer keys; /* the block that new keys go into */
};

/* NULL if no temporary file can be made, which is then a fault in `findings`. */
struct import_stage *stage_open(struct findings *findings);
void stage_close(struct import_stage *stage);

/* The objects that follow are from this file. `path` must outlast the stage. */
void stage_start_file(struct import_stage *stage, const char *path, enum import_form form);

/*
 * The zone that the current file, a deposit, is of. It may be said at any point of the file. The
 * deposit has no say on the addresses of a host outside that zone.
 */
void stage_set_zone(struct import_stage *stage, const char *zone);

/* Each copies its object, which starts on `line` of the current file. */
void stage_add_registrar(struct import_stage *stage, size_t line,
                         const struct import_registrar *object);
void stage_add_contact(struct import_stage *stage, size_t line,
                       const struct import_contact *object);
void stage_add_host(struct import_stage *stage, size_t line, const struct import_host *object);
void stage_add_domain(struct import_stage *stage, size_t line, const struct import_domain *object);
void stage_add_block(struct import_stage *stage, size_t line, const char *name);

/* A deletion comes before the objects of its file, wherever it stands. */
void stage_add_deletion(struct import_stage *stage, size_t line, enum import_kind kind,
                        const char *name);
void stage_add_host_deletion_by_roid(struct import_stage *stage, size_t line, const char *roid);

/* The rest is for what takes the objects out again. */

const char *stage_key(struct arena *arena, enum import_kind kind, const char *name);
const char *stage_name(struct arena *arena, enum import_kind kind, const struct stage_entry *entry);
struct place stage_place(const struct import_stage *stage, const struct stage_entry *entry);

/* Adds the deletion of the named object, with the place of `cause`. */
void stage_add_deletion_for(struct import_stage *stage, enum import_kind kind, const char *name,
                            struct stage_entry cause);

/* The packed object; or NULL, after a fault. */
const char *stage_read(struct import_stage *stage, struct arena *arena,
                       const struct stage_entry *entry);

#endif
