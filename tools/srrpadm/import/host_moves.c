#include "tools/srrpadm/import/host_moves.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/operations/import_host.h"
#include "common/registry/schema/record.h"
#include "tools/srrpadm/import/packing.h"

#define INTERIM_LABEL "being-renamed"

struct search {
    struct host_moves *moves;
    struct import_stage *stage;
    bool update;
    /* By ROID: the places, from 1, of its first entry in a file that may move it, and its last. */
    struct hash_map first, last;
    struct host_moves wanted; /* from each stored name to the last one, in no order */
};

/* The entry lasts until the stage grows. */
static const struct stage_entry *entry_in(const struct search *search, const struct hash_map *map,
                                          uint64_t roid_hash)
{
    int64_t place = roid_hash ? hash_map_get(map, roid_hash) : 0;
    return place ? &search->stage->entries[IMPORT_HOST].items[place - 1] : NULL;
}

/* Within one file, a deletion takes effect before the objects. */
static bool takes_effect_before(const struct stage_entry *one, const struct stage_entry *other)
{
    return one->file != other->file ? one->file < other->file
                                    : one->is_deletion && !other->is_deletion;
}

static void index_first_entries(struct search *search)
{
    const struct stage_entries *hosts = &search->stage->entries[IMPORT_HOST];
    for (size_t i = 0; hosts->items && i < hosts->count; i++) {
        const struct stage_entry *entry = &hosts->items[i];
        const struct stage_entry *first = entry_in(search, &search->first, entry->roid_hash);
        bool may_move = search->update ||
                        search->stage->files[entry->file].form == IMPORT_FORM_DIFFERENTIAL_DEPOSIT;
        if (entry->roid_hash && may_move &&
            (!first || (first->file == entry->file && first->is_deletion)))
            hash_map_set(&search->first, entry->roid_hash, (int64_t)i + 1);
    }
}

/* Returns its place, from 1. */
static int64_t append(struct search *search, struct host_moves *moves, struct host_rename rename)
{
    struct arena *arena = &search->stage->arena;
    rename.from = arena_string(arena, rename.from);
    rename.to = arena_string(arena, rename.to);
    moves->renames = arena_grow(arena, moves->renames, moves->count, sizeof rename);
    moves->renames[moves->count++] = rename;
    return (int64_t)moves->count;
}

static int64_t add_rename(struct search *search, struct host_moves *moves,
                          struct host_rename rename)
{
    rename.earlier = hash_map_get(&moves->by_old_name, hash_map_hash(rename.from));
    int64_t place = append(search, moves, rename);
    hash_map_set(&moves->by_old_name, hash_map_hash(rename.from), place);
    return place;
}

/* 0 if it is not known. */
static int64_t creation_of(struct search *search, struct arena *scratch,
                           const struct stage_entry *entry)
{
    const char *bytes = entry->is_deletion ? NULL : stage_read(search->stage, scratch, entry);
    return bytes ? unpack_host(scratch, bytes)->values.created : 0;
}

/*
 * Returns whether the entry moves or deletes the host that has its ROID under this name. Two
 * registries may have given out the same ROID, but a renamed host keeps its date of creation.
 */
static bool takes_away(struct search *search, struct arena *scratch, const char *name,
                       int64_t created, const struct stage_entry *entry)
{
    if (text_equal(entry->key, stage_key(scratch, IMPORT_HOST, name)))
        return false;
    int64_t theirs = creation_of(search, scratch, entry);
    return !created || !theirs || created == theirs;
}

/* The host had this name, and `next` renames or deletes it. */
static void note_fate(struct search *search, struct arena *scratch, const char *name,
                      struct stage_entry next)
{
    if (next.key)
        add_rename(search, search->moves,
                   (struct host_rename){.from = name,
                                        .to = stage_name(scratch, IMPORT_HOST, &next),
                                        .file = next.file});
    stage_add_deletion_for(search->stage, IMPORT_HOST, name, next);
}

static void compare_entries(struct search *search, const struct stage_entry *earlier,
                            const struct stage_entry *entry)
{
    const struct stage_file *files = search->stage->files;
    if (earlier->is_deletion || earlier->file == entry->file ||
        !text_equal(files[earlier->file].zone, files[entry->file].zone))
        return;
    struct arena scratch = {0};
    const char *name = stage_name(&scratch, IMPORT_HOST, earlier);
    if (takes_away(search, &scratch, name, creation_of(search, &scratch, earlier), entry))
        note_fate(search, &scratch, name, *entry);
    arena_free(&scratch);
}

static void search_files(struct search *search)
{
    const struct stage_entries *hosts = &search->stage->entries[IMPORT_HOST];
    for (size_t i = 0, count = hosts->count; hosts->items && i < count; i++) {
        const struct stage_entry *entry = &hosts->items[i];
        const struct stage_entry *earlier = entry_in(search, &search->last, entry->roid_hash);
        if (!entry_in(search, &search->first, entry->roid_hash) ||
            (earlier && takes_effect_before(entry, earlier)))
            continue;
        hash_map_set(&search->last, entry->roid_hash, (int64_t)i + 1);
        if (earlier)
            compare_entries(search, earlier, entry);
    }
}

static void want_rename(struct search *search, struct call *call, const char *from,
                        const struct stage_entry *last)
{
    const char *to = stage_name(call->arena, IMPORT_HOST, last);
    const char *obstacle = import_host_rename_obstacle(call, from, to, search->update);
    if (obstacle)
        findings_fault(search->stage->findings, stage_place(search->stage, last),
                       "the host %s is to be renamed to %s, but %s", from, to, obstacle);
    int64_t place =
        add_rename(search, &search->wanted, (struct host_rename){.from = from, .to = to});
    hash_map_set(&search->wanted.by_new_name, hash_map_hash(to), place);
}

static void search_stored_host(struct call *call, struct store_row row, void *argument)
{
    struct search *search = argument;
    const struct host *host = record_of_row(call, &host_table, row);
    uint64_t roid_hash = host && roid_is_imported(host->roid) ? hash_map_hash(host->roid) : 0;
    const struct stage_entry *first = entry_in(search, &search->first, roid_hash);
    const struct stage_entry *last = entry_in(search, &search->last, roid_hash);
    if (!host || !first || !last)
        return;
    if (last->key && takes_away(search, call->arena, host->name, host->created, last))
        want_rename(search, call, host->name, last);
    if (takes_away(search, call->arena, host->name, host->created, first))
        note_fate(search, call->arena, host->name, *first);
}

/* The wanted rename that `map` has for the name, unless it has its step already. */
static struct host_rename *find_waiting(const struct search *search, const struct hash_map *map,
                                        const char *name)
{
    int64_t place = hash_map_get(map, hash_map_hash(name));
    struct host_rename *rename = place ? &search->wanted.renames[place - 1] : NULL;
    return rename && !rename->in_store ? rename : NULL;
}

static void add_step(struct search *search, const char *from, const char *to)
{
    int64_t place = append(search, search->moves,
                           (struct host_rename){.from = from, .to = to, .in_store = true});
    hash_map_set(&search->moves->by_new_name, hash_map_hash(to), place);
    hash_map_set(&search->moves->vacated, hash_map_hash(from), place);
}

/* Renames the host to `to`, then the one that waits for its name, and so on. */
static void add_chain_of_steps(struct search *search, struct host_rename *rename, const char *to)
{
    while (rename) {
        add_step(search, rename->from, to);
        rename->in_store = true;
        to = rename->from;
        rename = find_waiting(search, &search->wanted.by_new_name, to);
    }
}

/* A host waits under this name while another takes its own. Below that one, it keeps its glue. */
static const char *interim_name(struct arena *arena, const char *name)
{
    struct name_fault fault;
    const char *below = name_parse_old(arena, text_join(arena, INTERIM_LABEL ".", name), &fault);
    return below ? below : INTERIM_LABEL ".invalid";
}

/* A name is given up before it is taken. What is left after that is swaps, of two hosts or more. */
static void order_steps(struct search *search)
{
    const struct host_moves *wanted = &search->wanted;
    for (size_t i = 0; i < wanted->count; i++) {
        struct host_rename *rename = &wanted->renames[i];
        if (!rename->in_store && !find_waiting(search, &wanted->by_old_name, rename->to))
            add_chain_of_steps(search, rename, rename->to);
    }
    for (size_t i = 0; i < wanted->count; i++) {
        struct host_rename *rename = &wanted->renames[i];
        if (rename->in_store)
            continue;
        const char *interim = interim_name(&search->stage->arena, rename->from);
        add_chain_of_steps(search, rename, interim);
        add_step(search, interim, rename->to);
    }
}

bool host_moves_find(struct host_moves *moves, struct admin *admin, struct import_stage *stage)
{
    struct search search = {
        .moves = moves, .stage = stage, .update = admin_option(admin, OPTION_UPDATE)};
    index_first_entries(&search);
    if (search.first.count == 0)
        return true;
    search_files(&search);
    bool done = admin_each(admin, range_whole(&host_table.store), search_stored_host, &search);
    order_steps(&search);
    hash_map_free(&search.first);
    hash_map_free(&search.last);
    host_moves_free(&search.wanted);
    return done;
}

void host_moves_free(struct host_moves *moves)
{
    hash_map_free(&moves->by_old_name);
    hash_map_free(&moves->by_new_name);
    hash_map_free(&moves->vacated);
}

/* The first rename from the name in a later file of the same zone; or NULL. */
static const struct host_rename *next_rename(const struct host_moves *moves,
                                             const struct import_stage *stage, const char *name,
                                             size_t file)
{
    const struct host_rename *next = NULL;
    for (int64_t place = hash_map_get(&moves->by_old_name, hash_map_hash(name)); place;) {
        const struct host_rename *rename = &moves->renames[place - 1];
        if (rename->file > file &&
            text_equal(stage->files[rename->file].zone, stage->files[file].zone) &&
            (!next || rename->file <= next->file))
            next = rename;
        place = rename->earlier;
    }
    return next;
}

const char *host_moves_follow(const struct host_moves *moves, const struct import_stage *stage,
                              const char *name, size_t file)
{
    for (const struct host_rename *rename; (rename = next_rename(moves, stage, name, file));) {
        name = rename->to;
        file = rename->file;
    }
    return name;
}

bool host_moves_vacate(const struct host_moves *moves, const char *name)
{
    return hash_map_get(&moves->vacated, hash_map_hash(name)) != 0;
}

bool host_moves_occupy(const struct host_moves *moves, const char *name)
{
    return hash_map_get(&moves->by_new_name, hash_map_hash(name)) != 0;
}
