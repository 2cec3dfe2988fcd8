#include "tools/srrpadm/backup/load.h"

#include "common/base/progress.h"
#include "common/registry/schema/format1.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/upgrade.h"
#include "tools/srrpadm/backup/dump_text.h"
#include "tools/srrpadm/backup/format.h"

#include <time.h>
#include <unistd.h>

#define BATCH_RECORDS 1000

struct loading {
    struct dump_stream stream;
    int64_t mark;
    struct dump_item items[BATCH_RECORDS];
    size_t count;
    bool more;
};

/*
 * The first table or index that has a row, or NULL. A load of format 1 writes that format's history
 * too.
 */
static const struct store_table *find_rows(struct call *call)
{
    for (const struct table *const *table = all_tables; *table; table++)
        if (page_first_key(call, range_whole(&(*table)->store)))
            return &(*table)->store;
    for (const struct index *const *index = all_indexes; *index; index++)
        if (page_first_key(call, range_whole(&(*index)->store)))
            return &(*index)->store;
    if (page_first_key(call, range_whole(&format1_history_table.store)))
        return &format1_history_table.store;
    return NULL;
}

static void take_store(struct call *call, void *argument)
{
    const struct loading *loading = argument;
    if (!store_loading_mark(call->store) && find_rows(call))
        call_refuse(call, RESULT_DENIED,
                    "the registry is not empty; load needs one fresh from init");
    store_set_upgrade_progress(call->store, call->arena, NULL);
    store_set_loading_mark(call->store, call->arena, loading->mark);
}

static bool still_ours(struct call *call, const struct loading *loading)
{
    return store_loading_mark(call->store) == loading->mark ||
           call_refuse(call, RESULT_DENIED, "another load has taken the store over");
}

static void wipe_batch(struct call *call, void *argument)
{
    struct loading *loading = argument;
    const struct store_table *table = still_ours(call, loading) ? find_rows(call) : NULL;
    loading->more = table != NULL;
    if (!table) {
        store_reset_counts(call->store, call->arena);
        return;
    }
    struct page page = page_read(call, range_whole(table), NULL, BATCH_RECORDS);
    for (size_t i = 0; i < page.count; i++)
        store_delete(call->store, call->arena, table, page.rows[i].key);
}

static bool wipe(struct admin *admin, struct loading *loading)
{
    do {
        if (!admin_call(admin, STORE_WRITE, wipe_batch, loading))
            return false;
    } while (loading->more);
    return true;
}

static void release_store(struct call *call, void *argument)
{
    if (!still_ours(call, argument))
        return;
    store_set_upgrade_progress(call->store, call->arena, NULL);
    store_set_loading_mark(call->store, call->arena, 0);
    store_resume_serials(call->store, call->arena, &events_by_number.store);
    for (const struct optional_table *optional = optional_tables; optional->table; optional++)
        if (page_first_key(call, range_whole(&optional->table->store)))
            store_start_using(call->store, call->arena, optional->feature);
}

static void load_record(struct call *call, const struct loading *loading,
                        const struct dump_item *item)
{
    const char *key = item->table->key(call->arena, item->record);
    if (loading->stream.edited && record_exists(call, &item->table->store, key))
        call_refuse(call, RESULT_NOT_UNIQUE, "line %zu: this record is there twice", item->line);
    ((struct record *)item->record)->stored = NULL;
    record_save(call, item->table, item->record);
}

static void load_end(struct call *call, struct loading *loading, const struct dump_item *item)
{
    store_set_last_number(call->store, call->arena, item->last_cluster);
    if (loading->stream.format < STORE_FORMAT)
        upgrade_mark_as_due(call);
    else
        release_store(call, loading);
}

static void load_batch(struct call *call, void *argument)
{
    struct loading *loading = argument;
    for (size_t i = 0; i < loading->count && still_ours(call, loading); i++) {
        if (loading->items[i].table)
            load_record(call, loading, &loading->items[i]);
        else
            load_end(call, loading, &loading->items[i]);
    }
}

/* Each batch is read before its transaction, so a slow pipe holds nothing up. */
static bool load_all(struct admin *admin, struct loading *loading)
{
    bool done = true;
    progress_start("loading records");
    for (bool ended = false; done && !ended;) {
        struct arena arena = {0};
        const char *error = NULL;
        for (loading->count = 0; loading->count < BATCH_RECORDS && !error && !ended;
             loading->count++) {
            error = dump_read(&loading->stream, &arena, &loading->items[loading->count]);
            ended = !loading->items[loading->count].table;
        }
        done =
            error ? admin_fail("%s", error) : admin_call(admin, STORE_WRITE, load_batch, loading);
        progress_count(loading->count);
        arena_free(&arena);
    }
    return done;
}

/* A dump of an earlier format is loaded as it is, and upgraded while the store is still marked. */
static bool upgrade_if_due(struct admin *admin, struct loading *loading)
{
    size_t unreadable; /* none, since every record has just been read */
    if (loading->stream.format == STORE_FORMAT)
        return true;
    return format_upgrade_store(admin, admin->store, &unreadable) &&
           admin_call(admin, STORE_WRITE, release_store, loading);
}

bool command_load(struct admin *admin)
{
    struct loading *loading = arena_allocate(&admin->arena, sizeof *loading);
    loading->stream =
        (struct dump_stream){.file = stdin, .edited = admin_option(admin, OPTION_EDITED)};
    loading->mark = (int64_t)time(NULL) * 10000000 + getpid();
    /* The mark keeps everyone else out, also if this process dies half way. */
    if (!admin_call(admin, STORE_WRITE, take_store, loading) || !wipe(admin, loading))
        return false;
    if (load_all(admin, loading) && upgrade_if_due(admin, loading)) {
        if (loading->stream.edited)
            admin_say("loaded without comparing sums; run srrpadm check");
        return true;
    }
    if (wipe(admin, loading) && admin_call(admin, STORE_WRITE, release_store, loading))
        admin_say("nothing was loaded");
    return false;
}
