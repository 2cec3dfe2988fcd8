#include "tools/srrpadm/import/host_moves.h"

#include "common/base/text.h"
#include "common/registry/schema/record.h"

struct search {
    struct host_moves *moves;
    struct import_stage *stage;
    struct hash_map
        latest; /* by ROID: the place, from 1, of its last entry in a differential file */
};

/* The entry that has the last word on the ROID, or NULL. It lasts until the stage grows. */
static const struct stage_entry *latest_entry(const struct search *search, uint64_t roid_hash)
{
    int64_t place = roid_hash ? hash_map_get(&search->latest, roid_hash) : 0;
    return place ? &search->stage->entries[IMPORT_HOST].items[place - 1] : NULL;
}

static void index_differential_files(struct search *search)
{
    const struct stage_entries *hosts = &search->stage->entries[IMPORT_HOST];
    for (size_t i = 0; hosts->items && i < hosts->count; i++) {
        const struct stage_entry *entry = &hosts->items[i];
        const struct stage_entry *earlier = latest_entry(search, entry->roid_hash);
        bool comes_first = earlier && earlier->file == entry->file && entry->is_deletion;
        if (entry->roid_hash && !comes_first &&
            search->stage->files[entry->file].form == IMPORT_FORM_DIFFERENTIAL_DEPOSIT)
            hash_map_set(&search->latest, entry->roid_hash, (int64_t)i + 1);
    }
}

static void add_rename(struct search *search, const char *from, const struct stage_entry *latest,
                       bool in_store)
{
    struct host_moves *moves = search->moves;
    struct arena *arena = &search->stage->arena;
    moves->renames = arena_grow(arena, moves->renames, moves->count, sizeof *moves->renames);
    moves->renames[moves->count++] =
        (struct host_rename){.from = arena_string(arena, from),
                             .to = stage_name(arena, IMPORT_HOST, latest),
                             .file = latest->file,
                             .in_store = in_store};
    hash_map_set(&moves->by_old_name, hash_map_hash(from), (int64_t)moves->count);
}

/* The host had this name, and `latest` says what has become of it. */
static void note_fate(struct search *search, struct arena *scratch, const char *name,
                      struct stage_entry latest, bool in_store)
{
    if (text_equal(latest.key, stage_key(scratch, IMPORT_HOST, name)))
        return;
    if (latest.key)
        add_rename(search, name, &latest, in_store);
    stage_add_deletion_for(search->stage, IMPORT_HOST, name, latest);
}

static void search_earlier_files(struct search *search)
{
    const struct stage_entries *hosts = &search->stage->entries[IMPORT_HOST];
    for (size_t i = 0, count = hosts->count; hosts->items && i < count; i++) {
        const struct stage_entry *entry = &hosts->items[i];
        const struct stage_entry *latest = latest_entry(search, entry->roid_hash);
        if (!entry->key || !latest || latest->file <= entry->file)
            continue;
        struct arena scratch = {0};
        note_fate(search, &scratch, stage_name(&scratch, IMPORT_HOST, entry), *latest, false);
        arena_free(&scratch);
    }
}

static void search_stored_host(struct call *call, struct store_row row, void *argument)
{
    struct search *search = argument;
    const struct host *host = record_of_row(call, &host_table, row);
    const char *roid = host ? roid_show(call->arena, call->config, host->roid) : NULL;
    const struct stage_entry *latest = roid ? latest_entry(search, hash_map_hash(roid)) : NULL;
    if (latest && roid_is_imported(host->roid))
        note_fate(search, call->arena, host->name, *latest, true);
}

bool host_moves_find(struct host_moves *moves, struct admin *admin, struct import_stage *stage)
{
    struct search search = {.moves = moves, .stage = stage};
    index_differential_files(&search);
    if (search.latest.count == 0)
        return true;
    search_earlier_files(&search);
    bool done = admin_each(admin, range_whole(&host_table.store), search_stored_host, &search);
    hash_map_free(&search.latest);
    return done;
}

const char *host_moves_follow(const struct host_moves *moves, const char *name, size_t file)
{
    int64_t place = moves->count ? hash_map_get(&moves->by_old_name, hash_map_hash(name)) : 0;
    const struct host_rename *rename = place ? &moves->renames[place - 1] : NULL;
    return rename && file < rename->file ? rename->to : name;
}
