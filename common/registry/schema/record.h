/*
 * Records: structs that are stored as lines of attribute=value. A table's fields drive reading,
 * writing and validation, and its index function says which index entries a record has. A field
 * that is 0, NULL or empty is not written, and one that this version does not know is kept, so a
 * new field needs no migration.
 */
#ifndef SCHEMA_RECORD_H
#define SCHEMA_RECORD_H

#include "common/registry/call/call.h"
#include "common/wire/wire.h"

enum field_type {
    FIELD_TEXT,   /* const char * */
    FIELD_LIST,   /* struct list, one line an item */
    FIELD_NUMBER, /* int64_t, as are all that follow */
    FIELD_MONEY,
    FIELD_DATE,
    FIELD_TIME,
    FIELD_CHOICE,
};

struct field {
    const char *name;
    size_t offset;
    enum field_type type;
    bool required;
    bool (*valid)(struct arena *arena, const char *text); /* for text and lists; may be NULL */
    const char *const *choices;
};

/* The first member of every record's struct. */
struct record {
    const char *stored; /* the text that the store has for it; NULL for a new record */
    struct wire_message unknown;
};

struct index_entry {
    const struct store_table *index;
    const char *key;
};

struct index_entries {
    struct index_entry *entries;
    size_t count;
};

struct table {
    struct store_table store;
    size_t size;
    const struct field *fields; /* ends with a NULL name */
    const char *(*key)(struct arena *arena, const void *record);
    /* May be NULL. Adds each of the record's entries with record_index. */
    void (*index)(struct arena *arena, const void *record, struct index_entries *entries);
};

void record_index(struct arena *arena, struct index_entries *entries,
                  const struct store_table *index, const char *key);
bool record_has_entry(const struct index_entries *entries, const struct index_entry *entry);

struct record_fault {
    const char *why;
    size_t line; /* of the record's text, from 1; or 0 if no one line is at fault */
};

/* Both return the record, or NULL and what is wrong. */
void *record_decode(struct arena *arena, const struct table *table, const char *text,
                    const char **why);
void *record_decode_lines(struct arena *arena, const struct table *table, const char *text,
                          struct record_fault *fault);

const char *record_encode(struct arena *arena, const struct table *table, const void *record);

/* The record of a row. One that is damaged is NULL, and refuses the call. */
void *record_of_row(struct call *call, const struct table *table, struct store_row row);

/* The same by key. One that is absent is NULL too, but is no refusal. */
void *record_load(struct call *call, const struct table *table, const char *key);

/* Both keep the indexes in step. The fields that make up the key must not have changed. */
void record_save(struct call *call, const struct table *table, void *record);
void record_delete(struct call *call, const struct table *table, void *record);

/* The rest of the first key that starts with `prefix`, or NULL. */
const char *record_first_key(struct call *call, const struct store_table *table,
                             const char *prefix);

/*
 * Visits each row whose key starts with `prefix`, until the call is refused. During a visit the
 * call's arena is a short-lived one, so memory stays bounded however many rows there are.
 */
typedef void record_visitor(struct call *call, struct store_row row, void *argument);
void record_each(struct call *call, const struct store_table *table, const char *prefix,
                 record_visitor *visit, void *argument);

/* A number or a time as part of a key, where it must sort as text. */
const char *record_key_number(struct arena *arena, int64_t number);

#endif
