/* Records and their index entries, to and from the store. */
#include "common/registry/schema/record.h"

#include "common/base/text.h"

#include <stdlib.h>
#include <string.h>

#define PAGE_ROWS 500
#define KEY_DIGITS 12

void record_index(struct arena *arena, struct index_entries *entries,
                  const struct store_table *index, const char *key)
{
    entries->entries =
        arena_grow(arena, entries->entries, entries->count, sizeof *entries->entries);
    entries->entries[entries->count++] = (struct index_entry){index, key};
}

bool record_has_entry(const struct index_entries *entries, const struct index_entry *entry)
{
    for (size_t i = 0; i < entries->count; i++)
        if (entries->entries[i].index == entry->index &&
            strcmp(entries->entries[i].key, entry->key) == 0)
            return true;
    return false;
}

void *record_of_row(struct call *call, const struct table *table, struct store_row row)
{
    const char *fault;
    void *record = record_decode(call->arena, table, row.value, &fault);
    if (record && strcmp(table->key(call->arena, record), row.key) == 0)
        return record;
    call_refuse(call, RESULT_UNREADABLE, "the record \"%s %s\" cannot be read: %s",
                table->store.name, row.key, record ? "it belongs under another key" : fault);
    return NULL;
}

void *record_load(struct call *call, const struct table *table, const char *key)
{
    const char *text = store_get(call->store, call->arena, &table->store, key);
    return text ? record_of_row(call, table, (struct store_row){key, text}) : NULL;
}

static int compare_entries(const void *one, const void *other)
{
    const struct index_entry *first = one, *second = other;
    if (first->index != second->index)
        return strcmp(first->index->name, second->index->name);
    return strcmp(first->key, second->key);
}

static void sort_entries(struct index_entries *entries)
{
    if (entries->count > 1)
        qsort(entries->entries, entries->count, sizeof *entries->entries, compare_entries);
}

/* Gives the value `value` to each entry of `these` that `others`, which is sorted, lacks. */
static void put_difference(struct call *call, const struct index_entries *these,
                           const struct index_entries *others, const char *value)
{
    for (size_t i = 0; i < these->count; i++) {
        const struct index_entry *entry = &these->entries[i];
        if (others->count == 0 ||
            !bsearch(entry, others->entries, others->count, sizeof *entry, compare_entries))
            store_put(call->store, call->arena, entry->index, entry->key, value);
    }
}

/* A NULL text deletes. */
static void put_record(struct call *call, const struct table *table, struct record *record,
                       const char *text)
{
    if (text_equal(text, record->stored))
        return;
    if (table->index) {
        struct index_entries before = {0}, after = {0};
        const char *fault;
        const void *old =
            record->stored ? record_decode(call->arena, table, record->stored, &fault) : NULL;
        if (old)
            table->index(call->arena, old, &before);
        if (text)
            table->index(call->arena, record, &after);
        sort_entries(&before);
        sort_entries(&after);
        put_difference(call, &before, &after, NULL);
        put_difference(call, &after, &before, "");
    }
    store_put(call->store, call->arena, &table->store, table->key(call->arena, record), text);
    record->stored = text;
}

void record_save(struct call *call, const struct table *table, void *record)
{
    put_record(call, table, record, record_encode(call->arena, table, record));
}

void record_delete(struct call *call, const struct table *table, void *record)
{
    put_record(call, table, record, NULL);
}

const char *record_first_key(struct call *call, const struct store_table *table, const char *prefix)
{
    struct store_rows rows = store_scan(call->store, call->arena, table,
                                        (struct store_range){.prefix = prefix, .limit = 1});
    return rows.count ? rows.rows[0].key + strlen(prefix) : NULL;
}

void record_each(struct call *call, const struct store_table *table, const char *prefix,
                 record_visitor *visit, void *argument)
{
    struct arena *lasting = call->arena, page = {0}, last_page = {0}, visit_arena = {0};
    struct store_range range = {.prefix = prefix, .limit = PAGE_ROWS};
    call->arena = &visit_arena;
    for (bool more = true; more && call_ok(call);) {
        struct store_rows rows = store_scan(call->store, &page, table, range);
        for (size_t i = 0; i < rows.count && call_ok(call); i++) {
            visit(call, rows.rows[i], argument);
            arena_free(&visit_arena);
            range.after = rows.rows[i].key;
        }
        more = rows.count == PAGE_ROWS;
        arena_free(&last_page);
        last_page = page;
        page = (struct arena){0};
    }
    arena_free(&last_page);
    call->arena = lasting;
}

const char *record_key_number(struct arena *arena, int64_t number)
{
    return text_number(arena, number, KEY_DIGITS);
}
