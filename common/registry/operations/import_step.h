/*
 * Moving one object in: the terms of the import, and what it may do to an object that is here
 * already. An import is free of charge, and policy's limits on name servers do not bind it.
 */
#ifndef OPERATIONS_IMPORT_STEP_H
#define OPERATIONS_IMPORT_STEP_H

#include "common/base/hash_map.h"
#include "common/registry/call/call.h"
#include "common/registry/schema/event_table.h"

/* Poll tells of a larger import in one message, so that it does not bury the registrar's queue. */
#define IMPORT_MESSAGE_LIMIT 1000

struct import_terms {
    size_t count;              /* of the objects in the whole import */
    bool dry_run;              /* nothing is written */
    bool update;               /* the file's values replace any that differ */
    bool keep_old_names;       /* see availability_check_import */
    bool whole;                /* a value that an object lacks is not set, rather than not known */
    bool differential;         /* the file's values replace those of an earlier import */
    struct hash_map *clusters; /* see import_cluster.h */
};

enum import_outcome {
    IMPORT_ADDED,
    IMPORT_PRESENT,   /* it is here already, with the same values */
    IMPORT_FILLED,    /* it is from an earlier import, which lacked some of the values */
    IMPORT_UPDATED,   /* values that it had are replaced */
    IMPORT_DIFFERENT, /* it has other values than the file's, and keeps those */
    IMPORT_DELETED,
    IMPORT_SKIPPED,
    IMPORT_OUTCOMES,
};

struct import_step {
    struct call *call;
    struct import_terms terms;

    /* Each warning and difference is a clause that does not name the object. */
    struct list warnings;    /* what was mended or left out */
    struct list changes;     /* the file's values that were taken */
    struct list differences; /* those that were not */
    const char *obstacle;    /* why not, in spite of `update`; or NULL */

    bool as_imported; /* nothing here has changed the object since an import wrote it */
    bool replaces;    /* one of the changes is to a value that the object had */
};

void import_step_warn(struct import_step *step, const char *format, ...) PRINTF(2, 3);

/*
 * Returns whether the object is to take the file's value in place of its own, and notes the change
 * or the difference. `lacking` says that no import has given the object this value yet.
 */
bool import_step_takes(struct import_step *step, const char *what, const char *ours,
                       const char *theirs, bool lacking);

/* The same for a set of values, which the object lacks if it has none. */
bool import_step_takes_list(struct import_step *step, const char *what, const struct list *ours,
                            const struct list *theirs);

/* The same for a value that differs, and must not be shown: a secret, or personal data. */
bool import_step_takes_hidden(struct import_step *step, const char *what, bool lacking);

/*
 * The same for an object's ROID, dates and authors. They change with little else, so a difference
 * in them is not worth a report.
 */
bool import_step_takes_history(struct import_step *step, bool lacking);

/* Returns whether the file may delete the object, and otherwise notes the difference. */
bool import_step_may_delete(struct import_step *step);

/* What the comparison of an object that is here already has come to. */
enum import_outcome import_step_outcome(const struct import_step *step);

/* The changes or the differences as one clause, for an outcome that has some; otherwise NULL. */
const char *import_step_detail(const struct import_step *step, enum import_outcome outcome);

/* Returns whether the step has changes, and is to write them. */
bool import_step_writes(const struct import_step *step);

/* The object's latest event; or NULL if that is from format 1. */
const struct event *import_last_event(struct call *call, enum object_type type, const char *name,
                                      const struct record *record);

/*
 * Returns whether the last event of a host, a contact or a cluster is a change that someone has
 * asked for here. The rest come from imports, or follow from changes to domains.
 */
bool import_event_is_own_change(const struct event *last);

/*
 * The ROID to store for an object that the file gives `theirs`, and that has `ours`; either may be
 * NULL. One that this registry has given to another object is not taken.
 */
const char *import_step_roid(struct import_step *step, enum object_type type, const char *name,
                             const char *ours, const char *theirs);

/*
 * The number in a ROID that this registry could give out itself, as it would after importing its
 * own deposit; otherwise 0. The events' counter must pass the highest before anything is written.
 */
int64_t import_roid_number(struct arena *arena, const struct config *config, const char *roid);
void import_skip_roid_numbers(struct call *call, int64_t highest);

/* Refuses the call if the record could not be stored, so that a dry run finds that too. */
bool import_record_is_valid(struct call *call, const struct table *table, const void *record);

bool import_record_differs(struct arena *arena, const struct table *table, const void *one,
                           const void *other);

bool import_is_in_bulk(const struct import_terms *terms);

/* Sends the one message of an import in bulk. `what` says which of the registrar's domains it has.
 */
void import_announce(struct call *call, const char *registrar, const char *what);

#endif
