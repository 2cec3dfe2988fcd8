/* srrpadm maintain. Each domain is judged afresh in a transaction of its own. */
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/domain.h"
#include "common/registry/operations/history.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/receipt.h"
#include "common/registry/operations/transfer.h"
#include "tools/srrpadm/commands/commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TRIM_BATCH 500

struct maintenance {
    const struct store_table *index; /* of times and domains */
    char after[512];                 /* the entry that was last dealt with, or "" */
    char found[512];                 /* the one that is being dealt with, or "" */
    enum lifecycle_step step;
    bool settled;
    size_t steps[LIFECYCLE_STEPS], transfers, refused;

    struct list registrars;
    struct arena *lasting;
    const char *registrar;
    bool more;
};

static void take_next(struct call *call, void *argument)
{
    struct maintenance *work = argument;
    bool transfers = work->index == &domains_by_transfer;
    struct store_range range = {
        .prefix = "", .after = *work->after ? work->after : NULL, .limit = 1};
    struct store_rows rows = store_scan(call->store, call->arena, work->index, range);
    work->found[0] = '\0';
    work->step = LIFECYCLE_NOTHING;
    work->settled = false;
    if (rows.count == 0 ||
        strtoll(rows.rows[0].key, NULL, 10) > (transfers ? transfer_cutoff(call) : call->now))
        return;
    snprintf(work->found, sizeof work->found, "%s", rows.rows[0].key);
    struct domain *domain =
        domain_load(call, name_from_key(call->arena, work->found + strcspn(work->found, " ") + 1));
    if (domain && transfers)
        work->settled = transfer_time_out(call, domain);
    else if (domain)
        work->step = lifecycle_advance(call, domain);
}

static bool work_through(struct admin *admin, struct maintenance *work,
                         const struct store_table *index)
{
    work->index = index;
    work->after[0] = '\0';
    do {
        if (admin_call(admin, STORE_MAY_WRITE, take_next, work)) {
            work->steps[work->step]++;
            work->transfers += work->settled;
        } else if (admin->call.result == RESULT_FAILED) {
            return false;
        } else {
            work->refused++;
        }
        memcpy(work->after, work->found, sizeof work->after);
        progress_count(1);
    } while (*work->after);
    return true;
}

static void note_registrar(struct call *call, struct store_row row, void *argument)
{
    (void)call;
    struct maintenance *work = argument;
    list_add(work->lasting, &work->registrars, arena_string(work->lasting, row.key));
}

static void trim(struct call *call, void *argument)
{
    struct maintenance *work = argument;
    work->more = receipt_trim(call, work->registrar, TRIM_BATCH) == TRIM_BATCH ||
                 history_trim_messages(call, work->registrar, TRIM_BATCH) == TRIM_BATCH;
}

static bool trim_all(struct admin *admin, struct maintenance *work)
{
    bool done = admin_each(admin, &registrar_table.store, "", note_registrar, work);
    for (size_t i = 0; done && i < work->registrars.count; i += !work->more) {
        work->registrar = work->registrars.items[i];
        done = admin_call(admin, STORE_MAY_WRITE, trim, work);
    }
    return done;
}

bool command_maintain(struct admin *admin)
{
    struct maintenance work = {.lasting = &admin->arena};
    admin->call.actor = "registry";
    progress_start("maintaining domains");
    bool done = work_through(admin, &work, &domains_by_transfer) &&
                work_through(admin, &work, &domains_by_deadline) && trim_all(admin, &work);
    progress_clear();
    printf("renewed: %zu, lapsed: %zu, in redemption: %zu, released: %zu, expired and kept: %zu, "
           "transfers settled: %zu\n",
           work.steps[LIFECYCLE_RENEWED], work.steps[LIFECYCLE_LAPSED],
           work.steps[LIFECYCLE_REDEMPTION], work.steps[LIFECYCLE_RELEASED],
           work.steps[LIFECYCLE_KEPT], work.transfers);
    return done &&
           (work.refused == 0 || admin_fail("%zu domains could not be maintained", work.refused));
}
