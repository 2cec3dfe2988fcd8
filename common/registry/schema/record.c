#include "common/registry/schema/record.h"

#include "common/base/text.h"
#include "common/registry/schema/counts.h"
#include "common/registry/schema/record_text.h"

#include <stdlib.h>
#include <string.h>

void *record_of_row(struct call *call, const struct table *table, struct store_row row)
{
    struct record_fault fault;
    void *record = record_decode(call->arena, table, row.value, &fault);
    if (record && strcmp(table->key(call->arena, record), row.key) == 0)
        return record;
    call_refuse(call, RESULT_UNREADABLE, "the record \"%s %s\" cannot be read: %s",
                table->store.name, row.key, record ? "it belongs under another key" : fault.why);
    return NULL;
}

void *record_load(struct call *call, const struct table *table, const char *key)
{
    const char *text = store_get(call->store, call->arena, &table->store, key);
    return text ? record_of_row(call, table, (struct store_row){key, text}) : NULL;
}

bool record_exists(struct call *call, const struct store_table *table, const char *key)
{
    return store_get(call->store, call->arena, table, key) != NULL;
}

void *record_as_stored(struct arena *arena, const struct table *table, const void *record)
{
    struct record_fault fault;
    const char *text = ((const struct record *)record)->stored;
    return text ? record_decode(arena, table, text, &fault) : NULL;
}

bool record_is_changed(struct arena *arena, const struct table *table, const void *record)
{
    struct record_fault fault;
    return !text_equal(record_encode(arena, table, record, &fault),
                       ((const struct record *)record)->stored);
}

static int compare_entries(const void *one, const void *other)
{
    const struct index_entry *first = one, *second = other;
    if (first->index != second->index)
        return strcmp(first->index->store.name, second->index->store.name);
    return strcmp(first->key, second->key);
}

struct index_entries record_entries(struct arena *arena, const struct table *table,
                                    const void *record)
{
    struct index_entries entries = {.arena = arena};
    if (record && table->index)
        table->index(record, &entries);
    if (entries.count > 1)
        qsort(entries.items, entries.count, sizeof *entries.items, compare_entries);
    return entries;
}

const char *record_key_of_entry(struct arena *arena, const struct index *index, const char *entry)
{
    return key_without(arena, entry, index->first_added, index->added);
}

/* Both lists are sorted. */
static bool has_entry(const struct index_entries *entries, const struct index_entry *entry)
{
    return entries->count > 0 &&
           bsearch(entry, entries->items, entries->count, sizeof *entry, compare_entries);
}

/*
 * Also updates the counts, which only tables with an index have. `kept` is the record as it will
 * be, or NULL if it is being deleted.
 */
static void update_indexes(struct call *call, const struct table *table, const void *record,
                           const void *kept)
{
    if (!table->index)
        return;
    struct arena *arena = call->arena;
    const void *stored = record_as_stored(arena, table, record);
    counts_update(call, table, stored, kept);
    struct index_entries before = record_entries(arena, table, stored);
    struct index_entries after = record_entries(arena, table, kept);
    for (size_t i = 0; i < before.count; i++)
        if (!has_entry(&after, &before.items[i]))
            store_delete(call->store, arena, &before.items[i].index->store, before.items[i].key);
    for (size_t i = 0; i < after.count; i++)
        if (!has_entry(&before, &after.items[i]))
            store_put(call->store, arena, &after.items[i].index->store, after.items[i].key, "");
}

void record_save(struct call *call, const struct table *table, void *record)
{
    struct record *header = record;
    struct record_fault fault;
    const char *text = record_encode(call->arena, table, record, &fault);
    if (fault.why) {
        call_refuse(call, RESULT_INVALID, "the %s cannot be stored: %s", table->store.name,
                    fault.why);
        return;
    }
    if (text_equal(text, header->stored))
        return;
    update_indexes(call, table, record, record);
    store_put(call->store, call->arena, &table->store, table->key(call->arena, record), text);
    header->stored = text;
}

void record_delete(struct call *call, const struct table *table, void *record)
{
    struct record *header = record;
    if (!header->stored)
        return;
    update_indexes(call, table, record, NULL);
    store_delete(call->store, call->arena, &table->store, table->key(call->arena, record));
    header->stored = NULL;
}
