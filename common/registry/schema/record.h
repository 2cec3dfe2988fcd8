/* Records and their index entries, to and from the store. */
#ifndef SCHEMA_RECORD_H
#define SCHEMA_RECORD_H

#include "common/registry/call/call.h"
#include "common/registry/schema/table.h"

/* The record of a row. One that is damaged is NULL, and refuses the call. */
void *record_of_row(struct call *call, const struct table *table, struct store_row row);

/* The record with this key. One that is absent is NULL, and does not refuse the call. */
void *record_load(struct call *call, const struct table *table, const char *key);

/* Returns whether the table or the index has the key. */
bool record_exists(struct call *call, const struct store_table *table, const char *key);

/* The record as the store has it, without the changes made since; NULL for a new one. */
void *record_as_stored(struct arena *arena, const struct table *table, const void *record);

/* Returns whether saving the record would write anything. */
bool record_is_changed(struct arena *arena, const struct table *table, const void *record);

/*
 * Both keep the indexes in step, so the fields that make up the key must not have changed. A record
 * that could not be read back refuses the call, and is not written.
 */
void record_save(struct call *call, const struct table *table, void *record);
void record_delete(struct call *call, const struct table *table, void *record);

/* The entries that a record has in the indexes. `record` may be NULL, which has none. */
struct index_entries record_entries(struct arena *arena, const struct table *table,
                                    const void *record);

/* The key of the record that an index entry stands for. */
const char *record_key_of_entry(struct arena *arena, const struct index *index, const char *entry);

#endif
