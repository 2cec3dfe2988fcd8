#include "tools/srrpadm/backup/dump.h"

#include "common/base/progress.h"
#include "common/registry/schema/record.h"
#include "tools/srrpadm/backup/dump_text.h"

#include <unistd.h>

struct dumping {
    struct dump_stream stream;
    const struct table *table;
    size_t unreadable;
};

static void dump_row(struct call *call, struct store_row row, void *argument)
{
    struct dumping *dumping = argument;
    const void *record = record_of_row(call, dumping->table, row);
    if (record) {
        dump_write_record(&dumping->stream, call->arena, dumping->table, record);
    } else {
        admin_say("%s", call_withdraw_refusal(call));
        dumping->unreadable++;
    }
    if (ferror(stdout))
        call_refuse(call, RESULT_FAILED, "the dump is not complete");
    progress_count(1);
}

static void dump_all(struct call *call, void *argument)
{
    struct dumping *dumping = argument;
    dump_write_start(&dumping->stream);
    for (const struct table *const *table = all_tables; *table; table++) {
        dumping->table = *table;
        page_visit_all(call, range_whole(&dumping->table->store), dump_row, dumping);
    }
    int64_t last_cluster = store_last_number(call->store, call->arena);
    if (!call_ok(call))
        return;
    /* A dump that lacks records gets a wrong last sum, so that only load --edited takes it. */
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
