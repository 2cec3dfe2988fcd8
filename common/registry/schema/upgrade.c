#include "common/registry/schema/upgrade.h"

#include "common/base/text.h"
#include "common/registry/schema/event_table.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/upgrade_steps.h"

#define BATCH_ROWS 1000

/* Stored as "STEP SERIAL", and then the last key that was converted, if there is one. */
struct progress {
    const struct upgrade_step *step;
    int64_t serial;
    const char *after;
};

static void write_progress(struct call *call, const struct progress *progress)
{
    const char *text = key_join(call->arena, progress->step->name,
                                text_number(call->arena, progress->serial, 1), progress->after);
    store_set_upgrade_progress(call->store, call->arena, text);
}

static bool read_progress(struct call *call, struct progress *progress)
{
    const char *text = store_upgrade_progress(call->store);
    *progress = (struct progress){.step = upgrade_steps};
    if (!text)
        return true;
    struct list words = list_split(call->arena, text, " ");
    while (progress->step->name && words.count > 0 &&
           !text_equal(progress->step->name, words.items[0]))
        progress->step++;
    if (!progress->step->name || words.count < 2 ||
        !text_parse_number(words.items[1], 0, KEY_NUMBER_LIMIT, &progress->serial))
        return call_refuse(call, RESULT_UNREADABLE,
                           "the record of the upgrade's progress is damaged");
    if (words.count > 2)
        progress->after = key_without(call->arena, text, 0, 2);
    return true;
}

void upgrade_mark_as_due(struct call *call)
{
    write_progress(call, &(struct progress){.step = upgrade_steps});
}

void upgrade_run_batch(struct call *call, struct upgrade_batch *batch)
{
    struct progress progress;
    *batch = (struct upgrade_batch){.finished = !store_needs_upgrade(call->store)};
    if (batch->finished || !read_progress(call, &progress))
        return;
    /* Format 1 has no counts, so each step counts the records that it finds. */
    if (progress.step == upgrade_steps && !progress.after)
        store_reset_counts(call->store, call->arena);
    struct page page =
        page_read(call, range_whole(progress.step->table), progress.after, BATCH_ROWS);
    batch->doing = progress.step->doing;
    batch->rows = page.count;
    for (size_t i = 0; i < page.count && call_ok(call); i++) {
        progress.step->convert(call, page.rows[i], &progress.serial);
        /* One damaged record must not keep the whole registry from being served. */
        if (call->result == RESULT_UNREADABLE)
            list_add(call->arena, &batch->faults, call_withdraw_refusal(call));
        else if (call->result == RESULT_INVALID)
            list_add(call->arena, &batch->faults,
                     arena_format(call->arena, "%s %s: %s", progress.step->table->name,
                                  page.rows[i].key, call_withdraw_refusal(call)));
    }
    progress.after = page.next;
    if (!page.next)
        progress.step++;
    if (progress.step->name) {
        write_progress(call, &progress);
        return;
    }
    batch->finished = true;
    store_set_upgrade_progress(call->store, call->arena, NULL);
    store_resume_serials(call->store, call->arena, &events_by_number.store);
}
