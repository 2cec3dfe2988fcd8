/* srrpadm dump and load. */
#include "common/base/progress.h"
#include "tools/srrpadm/backup/dump_text.h"
#include "tools/srrpadm/commands/commands.h"

#include <time.h>
#include <unistd.h>

#define BATCH_RECORDS 1000

struct dumping {
    struct dump_stream stream;
    const struct table *table;
    size_t unreadable;
};

static void dump_row(struct call *call, struct store_row row, void *argument)
{
    struct dumping *dumping = argument;
    const void *record = record_of_row(call, dumping->table, row);
    if (record)
        dump_write_record(&dumping->stream, call->arena, dumping->table, record);
    else
        dumping->unreadable += !admin_fail("%s", call_withdraw_refusal(call));
    if (ferror(stdout))
        call_refuse(call, RESULT_FAILED, "the dump is not complete");
    progress_count(1);
}

static void dump_all(struct call *call, void *argument)
{
    struct dumping *dumping = argument;
    dump_write_start(&dumping->stream);
    for (const struct table *const *table = all_tables; *table; table++)
        record_each(call, &(dumping->table = *table)->store, "", dump_row, dumping);
    int64_t last_cluster = store_last_number(call->store, call->arena);
    if (!call_ok(call))
        return;
    /* A wrong last sum: what could be read can be loaded, but not without being meant. */
    if (dumping->unreadable)
        dumping->stream.sum[0] = '\0';
    dump_write_end(&dumping->stream, call->arena, last_cluster);
}

bool command_dump(struct admin *admin)
{
    struct dumping dumping = {.stream = {.file = stdout}};
    struct store *snapshot = admin_snapshot(admin, true);
    progress_start(isatty(STDOUT_FILENO) ? NULL : "dumping records");
    bool done = snapshot && admin_call_on(admin, snapshot, STORE_READ, dump_all, &dumping);
    store_close(snapshot);
    if (done && dumping.unreadable)
        return admin_fail("the dump lacks %zu records; only load --edited will take it",
                          dumping.unreadable);
    return done;
}

struct loading {
    struct dump_stream stream;
    int64_t mark;
    struct dump_item items[BATCH_RECORDS];
    size_t count;
    bool more;
};

static void take_store(struct call *call, void *argument)
{
    const struct loading *loading = argument;
    for (const struct table *const *table = all_tables; *table; table++)
        if (!store_loading_mark(call->store) && record_first_key(call, &(*table)->store, ""))
            call_refuse(call, RESULT_DENIED,
                        "the registry is not empty; load needs one fresh from init");
    store_set_loading_mark(call->store, call->arena, loading->mark);
}

static bool still_ours(struct call *call, const struct loading *loading)
{
    return store_loading_mark(call->store) == loading->mark ||
           call_refuse(call, RESULT_DENIED, "another load has taken the store over");
}

static size_t wipe_some(struct call *call, const struct store_table *table)
{
    struct store_range range = {.prefix = "", .limit = BATCH_RECORDS};
    struct store_rows rows = store_scan(call->store, call->arena, table, range);
    for (size_t i = 0; i < rows.count; i++)
        store_delete(call->store, call->arena, table, rows.rows[i].key);
    return rows.count;
}

static void wipe_batch(struct call *call, void *argument)
{
    struct loading *loading = argument;
    loading->more = false;
    if (!still_ours(call, loading))
        return;
    for (const struct table *const *table = all_tables; *table && !loading->more; table++)
        loading->more = wipe_some(call, &(*table)->store) > 0;
    for (const struct store_table *const *index = all_indexes; *index && !loading->more; index++)
        loading->more = wipe_some(call, *index) > 0;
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
    if (still_ours(call, argument))
        store_set_loading_mark(call->store, call->arena, 0);
}

static void load_batch(struct call *call, void *argument)
{
    struct loading *loading = argument;
    for (size_t i = 0; i < loading->count && still_ours(call, loading); i++) {
        const struct dump_item *item = &loading->items[i];
        if (!item->table) {
            store_set_last_number(call->store, call->arena, item->last_cluster);
            release_store(call, loading);
            return;
        }
        const char *key = item->table->key(call->arena, item->record);
        if (loading->stream.edited && store_get(call->store, call->arena, &item->table->store, key))
            call_refuse(call, RESULT_NOT_UNIQUE, "line %zu: this record is there twice",
                        item->line);
        ((struct record *)item->record)->stored = NULL;
        record_save(call, item->table, item->record);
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

bool command_load(struct admin *admin)
{
    struct loading *loading = arena_allocate(&admin->arena, sizeof *loading);
    loading->stream =
        (struct dump_stream){.file = stdin, .edited = admin_option(admin, OPTION_EDITED)};
    loading->mark = (int64_t)time(NULL) * 10000000 + getpid();
    /* The mark keeps everyone else out, also if this process dies half way. */
    if (!admin_call(admin, STORE_WRITE, take_store, loading) || !wipe(admin, loading))
        return false;
    if (load_all(admin, loading)) {
        if (loading->stream.edited)
            admin_say("loaded without comparing sums; run srrpadm check");
        return true;
    }
    if (wipe(admin, loading) && admin_call(admin, STORE_WRITE, release_store, loading))
        admin_say("nothing was loaded");
    return false;
}
