#include "tools/srrpadm/import/registrar_names.h"

#include "common/base/text.h"
#include "common/registry/call/alias.h"
#include "common/registry/schema/record.h"
#include "tools/srrpadm/import/packing.h"

#define AMBIGUOUS (-1)

static uint64_t loose_hash(struct arena *arena, const char *name)
{
    return hash_map_hash(text_lower(arena_string(arena, name)));
}

static void add_loose(struct registrar_names *names, const char *name, int64_t place)
{
    uint64_t hash = loose_hash(&names->arena, name);
    int64_t holder = hash_map_get(&names->loose, hash);
    hash_map_set(&names->loose, hash, holder && holder != place ? AMBIGUOUS : place);
}

/* Returns its place. */
static int64_t add(struct registrar_names *names, const struct registrar *registrar)
{
    struct arena *arena = &names->arena;
    int64_t place = hash_map_get(&names->exact, hash_map_hash(registrar->id));
    if (!place) {
        list_add(arena, &names->ids, arena_string(arena, registrar->id));
        place = (int64_t)names->ids.count;
    }
    hash_map_set(&names->exact, hash_map_hash(registrar->id), place);
    hash_map_set(&names->exact, hash_map_hash(alias_of_registrar(arena, registrar->id)), place);
    add_loose(names, registrar->id, place);
    if (registrar->details.name)
        add_loose(names, registrar->details.name, place);
    if (registrar->details.iana_id)
        add_loose(names, text_number(arena, registrar->details.iana_id, 1), place);
    return place;
}

static void add_stored(struct call *call, struct store_row row, void *names)
{
    const struct registrar *registrar = record_of_row(call, &registrar_table, row);
    if (registrar && !registrar->removed)
        add(names, registrar);
}

bool registrar_names_read(struct registrar_names *names, struct admin *admin,
                          struct import_stage *stage)
{
    if (!admin_each(admin, range_whole(&registrar_table.store), add_stored, names))
        return false;
    const struct stage_entries *entries = &stage->entries[IMPORT_REGISTRAR];
    for (size_t i = 0; i < entries->count; i++) {
        if (entries->items[i].is_deletion)
            continue;
        const char *bytes = stage_read(stage, &names->arena, &entries->items[i]);
        if (!bytes)
            return false;
        const struct import_registrar *object = unpack_registrar(&names->arena, bytes);
        int64_t place = add(names, &object->values);
        if (object->name_in_file)
            hash_map_set(&names->exact, hash_map_hash(object->name_in_file), place);
    }
    return true;
}

void registrar_names_free(struct registrar_names *names)
{
    hash_map_free(&names->exact);
    hash_map_free(&names->loose);
    arena_free(&names->arena);
}

const char *registrar_names_find(const struct registrar_names *names, struct arena *arena,
                                 const char *name, bool loosely)
{
    int64_t place = name ? hash_map_get(&names->exact, hash_map_hash(name)) : 0;
    if (!place && name && loosely)
        place = hash_map_get(&names->loose, loose_hash(arena, name));
    return place > 0 ? names->ids.items[place - 1] : NULL;
}
