#include "common/registry/schema/zone_table.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/schema/fields.h"

#define RECORD block
static const struct field block_fields[] = {{"name", NAME(name)}, {0}};
#undef RECORD

static const char *key_of_block(struct arena *arena, const void *record)
{
    (void)arena;
    return ((const struct block *)record)->name;
}

const struct table block_table = {
    {"block", STORE_STATE}, sizeof(struct block), block_fields, key_of_block, NULL};

#define RECORD zone_state
static const struct field zone_fields[] = {
    {"zone", AT(TEXT, name), REQUIRED, .valid = field_is_zone_name},
    {"serial", AT(NUMBER, serial), REQUIRED},
    {"fingerprint", AT(TEXT, fingerprint)},
    {"delegations", AT(NUMBER, delegations)},
    {"own-name", AT(LIST, own_names), .valid = field_is_word},
    {"own-subtree", AT(LIST, own_subtrees), .valid = field_is_word},
    {"own-ds", AT(LIST, own_ds), .valid = field_is_word},
    {0},
};
#undef RECORD

static const char *key_of_zone(struct arena *arena, const void *record)
{
    (void)arena;
    return ((const struct zone_state *)record)->name;
}

const char *own_name_key(struct arena *arena, const char *name, enum own_kind kind,
                         const char *zone)
{
    static const char *const kind_words[] = {"name", "subtree", "ds"};
    return key_join(arena, name_to_key(arena, name), kind_words[kind], zone);
}

static void index_own_names(const struct zone_state *zone, const struct list *names,
                            enum own_kind kind, struct index_entries *entries)
{
    for (size_t i = 0; i < names->count; i++)
        table_add_entry(entries, &zones_by_own_name,
                        own_name_key(entries->arena, names->items[i], kind, zone->name));
}

static void index_zone(const void *record, struct index_entries *entries)
{
    const struct zone_state *zone = record;
    index_own_names(zone, &zone->own_names, OWN_NAME, entries);
    index_own_names(zone, &zone->own_subtrees, OWN_SUBTREE, entries);
    index_own_names(zone, &zone->own_ds, OWN_DS, entries);
}

const struct table zone_table = {
    {"zone", STORE_STATE}, sizeof(struct zone_state), zone_fields, key_of_zone, index_zone};
const struct index zones_by_own_name = {{"zone-by-own-name", STORE_STATE}, &zone_table, 0, 2};

struct range own_names_within(struct arena *arena, const char *name)
{
    return range_within(arena, &zones_by_own_name.store, name);
}
