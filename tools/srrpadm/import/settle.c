#include "tools/srrpadm/import/settle.h"

#include "common/base/hash_map.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/operations/import_contact.h"
#include "tools/srrpadm/import/packing.h"

#include <stdlib.h>
#include <string.h>

const char *const import_kind_nouns[] = {
    [IMPORT_REGISTRAR] = "registrar", [IMPORT_CONTACT] = "contact",     [IMPORT_HOST] = "host",
    [IMPORT_DOMAIN] = "domain",       [IMPORT_BLOCK] = "reserved name",
};

static int compare_numbers(uint64_t one, uint64_t other)
{
    return (one > other) - (one < other);
}

/* By key, and then in the order in which they take effect. */
static int compare_entries(const void *one, const void *other)
{
    const struct stage_entry *first = one, *second = other;
    int order = strcmp(first->key, second->key);
    if (order == 0)
        order = compare_numbers(first->file, second->file);
    if (order == 0)
        order = compare_numbers(second->is_deletion, first->is_deletion);
    if (order == 0)
        order = compare_numbers(first->line, second->line);
    return order ? order : compare_numbers(first->start, second->start);
}

static void drop_entries_without_key(struct stage_entries *entries)
{
    size_t kept = 0;
    for (size_t i = 0; i < entries->count; i++)
        if (entries->items[i].key)
            entries->items[kept++] = entries->items[i];
    entries->count = kept;
}

/* In a table, each row of a domain repeats its contacts, and with its own registrar. */
static bool are_alike(struct import_stage *stage, struct arena *arena, bool is_table_contact,
                      const struct stage_entry *first, const struct stage_entry *again)
{
    const char *one = stage_read(stage, arena, first), *other = stage_read(stage, arena, again);
    if (!one || !other ||
        (first->length == again->length && memcmp(one, other, first->length) == 0))
        return true;
    return is_table_contact &&
           import_contact_same_person(arena, &unpack_contact(arena, one)->values.person,
                                      &unpack_contact(arena, other)->values.person);
}

static void report_repeat(struct import_stage *stage, enum import_kind kind,
                          const struct stage_entry *first, const struct stage_entry *again)
{
    struct arena arena = {0};
    bool is_table_contact =
        kind == IMPORT_CONTACT && stage->files[first->file].form == IMPORT_FORM_TABLE;
    const char *noun = import_kind_nouns[kind], *name = stage_name(&arena, kind, first);
    if (!are_alike(stage, &arena, is_table_contact, first, again))
        findings_fault(stage->findings, stage_place(stage, again),
                       "the %s %s is also on line %u, with other values", noun, name, first->line);
    else if (!is_table_contact)
        findings_warn(stage->findings, stage_place(stage, again),
                      "the %s %s is also on line %u, and is taken once", noun, name, first->line);
    arena_free(&arena);
}

static const char *zone_of(const struct import_stage *stage, const struct stage_entry *entry)
{
    return stage->files[entry->file].zone;
}

/* The files of one zone stand together, so this leaves each zone's last word on each object. */
static void keep_last_states(struct import_stage *stage, enum import_kind kind)
{
    struct stage_entries *entries = &stage->entries[kind];
    if (entries->count == 0)
        return;
    size_t kept = 1;
    for (size_t i = 1; i < entries->count; i++) {
        const struct stage_entry *entry = &entries->items[i];
        struct stage_entry *last = &entries->items[kept - 1];
        if (strcmp(last->key, entry->key) != 0 ||
            !text_equal(zone_of(stage, last), zone_of(stage, entry)))
            entries->items[kept++] = *entry;
        else if (last->file != entry->file || last->is_deletion)
            *last = *entry;
        else
            report_repeat(stage, kind, last, entry);
    }
    entries->count = kept;
}

/*
 * Only the deposit of a host's own zone has its addresses. Apart from that, an object that one
 * zone no longer uses is kept for another that does.
 */
static size_t authority_of(const struct import_stage *stage, enum import_kind kind,
                           const struct stage_entry *entry)
{
    const char *zone = zone_of(stage, entry);
    if (kind != IMPORT_HOST || !zone)
        return !entry->is_deletion;
    struct arena arena = {0};
    bool is_within = name_within(stage_name(&arena, kind, entry), zone);
    arena_free(&arena);
    /* Of two zones above the host, the nearer has the longer name. The root is above them all. */
    return (is_within ? 2 * strlen(zone) : 0) + !entry->is_deletion;
}

static void choose_among_zones(struct import_stage *stage, enum import_kind kind)
{
    struct stage_entries *entries = &stage->entries[kind];
    size_t kept = 0;
    for (size_t i = 0; i < entries->count; i++) {
        const struct stage_entry *entry = &entries->items[i];
        struct stage_entry *last = kept ? &entries->items[kept - 1] : NULL;
        if (!last || strcmp(last->key, entry->key) != 0)
            entries->items[kept++] = *entry;
        else if (authority_of(stage, kind, entry) >= authority_of(stage, kind, last))
            *last = *entry;
    }
    entries->count = kept;
}

static void mark_repeated_roids(struct import_stage *stage, enum import_kind kind)
{
    const struct stage_entries *entries = &stage->entries[kind];
    struct hash_map seen = {0};
    for (size_t i = 0; i < entries->count; i++) {
        struct stage_entry *entry = &entries->items[i];
        if (!entry->roid_hash)
            continue;
        entry->repeats_roid = hash_map_get(&seen, entry->roid_hash) != 0;
        hash_map_set(&seen, entry->roid_hash, true);
    }
    hash_map_free(&seen);
}

/* A domain's key comes just before those of all names below it. */
static void report_overlaps(struct import_stage *stage)
{
    const struct stage_entries *domains = &stage->entries[IMPORT_DOMAIN];
    const struct stage_entry *above = NULL;
    for (size_t i = 0; i < domains->count; i++) {
        const struct stage_entry *entry = &domains->items[i];
        if (entry->is_deletion)
            continue;
        if (!above || !text_starts(entry->key, above->key)) {
            above = entry;
            continue;
        }
        struct arena arena = {0};
        findings_fault(stage->findings, stage_place(stage, entry),
                       "%s lies below the domain %s of line %u",
                       stage_name(&arena, IMPORT_DOMAIN, entry),
                       stage_name(&arena, IMPORT_DOMAIN, above), above->line);
        arena_free(&arena);
    }
}

void stage_settle(struct import_stage *stage)
{
    for (enum import_kind kind = 0; kind < IMPORT_KINDS; kind++) {
        struct stage_entries *entries = &stage->entries[kind];
        drop_entries_without_key(entries);
        if (entries->count > 1)
            qsort(entries->items, entries->count, sizeof *entries->items, compare_entries);
        keep_last_states(stage, kind);
        choose_among_zones(stage, kind);
        mark_repeated_roids(stage, kind);
    }
    report_overlaps(stage);
}

static int compare_key(const void *key, const void *entry)
{
    return strcmp(key, ((const struct stage_entry *)entry)->key);
}

const struct stage_entry *stage_find(const struct import_stage *stage, struct arena *arena,
                                     enum import_kind kind, const char *name)
{
    const struct stage_entries *entries = &stage->entries[kind];
    if (entries->count == 0)
        return NULL;
    return bsearch(stage_key(arena, kind, name), entries->items, entries->count,
                   sizeof *entries->items, compare_key);
}

bool stage_has(const struct import_stage *stage, struct arena *arena, enum import_kind kind,
               const char *name)
{
    const struct stage_entry *entry = stage_find(stage, arena, kind, name);
    return entry && !entry->is_deletion;
}
