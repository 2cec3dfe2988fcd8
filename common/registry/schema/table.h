/*
 * How a table is described. Its records are structs, stored as lines of attribute=value. The
 * fields drive reading, writing and checking, and the index function says which index entries a
 * record has. A field that is 0, NULL or empty is not written, and one that this version does not
 * know is kept, so a new field needs no migration.
 */
#ifndef SCHEMA_TABLE_H
#define SCHEMA_TABLE_H

#include "common/registry/schema/key.h"
#include "common/wire/wire.h"

enum field_type {
    FIELD_TEXT,   /* const char * */
    FIELD_LIST,   /* struct list, a line for each item */
    FIELD_NUMBER, /* int64_t, as are all that follow */
    FIELD_MONEY,
    FIELD_DATE,
    FIELD_TIME,
    FIELD_CHOICE, /* the place of a word in `choices` */
    FIELD_SET,    /* a bit for each word in `choices`, and a line for each bit that is set */
};

struct field {
    const char *name;
    size_t offset;
    enum field_type type;
    bool required;
    bool secret; /* a hash, which is never shown and never copied into an event */
    size_t most; /* items in a list; 0 for no limit */
    bool (*valid)(struct arena *arena, const char *text); /* for text and lists; may be NULL */
    const char *const *choices;
};

/* The first member of every record's struct. */
struct record {
    const char *stored; /* the text that the store has for it; NULL for a new record */
    int64_t last_event; /* for the tables whose changes are events */
    struct wire_message unknown;
};

/* Keys with empty values. Each is its record's key, with some parts added to sort it by. */
struct index {
    struct store_table store;
    const struct table *table;
    size_t first_added, added; /* where those parts are, from 0, and how many */
};

struct index_entry {
    const struct index *index;
    const char *key;
};

struct index_entries {
    struct arena *arena;
    struct index_entry *items;
    size_t count;
};

struct table {
    struct store_table store;
    size_t size;
    const struct field *fields; /* at most 64, and then a NULL name */
    const char *(*key)(struct arena *arena, const void *record);
    /* May be NULL. Adds each of the record's entries with table_add_entry. */
    void (*index)(const void *record, struct index_entries *entries);
};

static inline void table_add_entry(struct index_entries *entries, const struct index *index,
                                   const char *key)
{
    entries->items =
        arena_grow(entries->arena, entries->items, entries->count, sizeof *entries->items);
    entries->items[entries->count++] = (struct index_entry){index, key};
}

#endif
