/* srrpadm maintain. Each domain and contact is judged afresh, in a transaction of its own. */
#include "common/base/progress.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/message.h"
#include "common/registry/operations/contact_request.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/receipt.h"
#include "common/registry/operations/transfer.h"
#include "tools/srrpadm/commands/commands.h"

#include <stdio.h>
#include <string.h>

#define TRIM_BATCH 500
#define KEY_LIMIT 512

/* What has been done. */
struct totals {
    size_t steps[LIFECYCLE_STEPS], transfers, contacts;
};

/* Work that falls due by the time at the start of an index's keys. */
struct duty {
    const struct index *index;
    int64_t (*cutoff)(const struct call *call); /* the latest time that is due */
    void (*perform)(struct call *call, const char *key, struct totals *totals);
};

static int64_t now(const struct call *call)
{
    return call->now;
}

static void time_transfer_out(struct call *call, const char *key, struct totals *totals)
{
    struct domain *domain = domain_load(call, key_last_name(call->arena, key));
    if (domain && transfer_time_out(call, domain))
        totals->transfers++;
}

static void advance_domain(struct call *call, const char *key, struct totals *totals)
{
    struct domain *domain = domain_load(call, key_last_name(call->arena, key));
    if (domain)
        totals->steps[lifecycle_advance(call, domain)]++;
}

static void release_contact(struct call *call, const char *key, struct totals *totals)
{
    if (contact_request_release(call, key_last_word(key)))
        totals->contacts++;
}

static const struct duty duties[] = {
    {&domains_by_transfer, transfer_cutoff, time_transfer_out},
    {&domains_by_deadline, now, advance_domain},
    {&contacts_by_unused, contact_request_cutoff, release_contact},
};

struct maintenance {
    const struct duty *duty;
    char after[KEY_LIMIT]; /* the entry that was last dealt with, or "" */
    char found[KEY_LIMIT]; /* the one that is being dealt with, or "" */
    struct totals totals;
    struct totals if_committed; /* with the transaction that is running */
    size_t refused;
};

static void take_next(struct call *call, void *argument)
{
    struct maintenance *work = argument;
    struct page page = page_read(call, range_whole(&work->duty->index->store),
                                 *work->after ? work->after : NULL, 1);
    work->found[0] = '\0';
    work->if_committed = work->totals;
    if (page.count == 0 || key_first_number(page.rows[0].key) > work->duty->cutoff(call))
        return;
    snprintf(work->found, sizeof work->found, "%s", page.rows[0].key);
    work->duty->perform(call, work->found, &work->if_committed);
}

static bool do_duty(struct admin *admin, struct maintenance *work)
{
    work->after[0] = '\0';
    do {
        if (admin_call(admin, STORE_MAY_WRITE, take_next, work))
            work->totals = work->if_committed;
        else if (admin->call.result == RESULT_FAILED)
            return false;
        else
            work->refused++;
        memcpy(work->after, work->found, sizeof work->after);
        progress_count(1);
    } while (*work->after);
    return true;
}

struct trimming {
    struct arena *lasting;
    struct list registrars;
    const char *registrar;
    bool more;
};

static void note_registrar(struct call *call, struct store_row row, void *argument)
{
    (void)call;
    struct trimming *trimming = argument;
    list_add(trimming->lasting, &trimming->registrars, arena_string(trimming->lasting, row.key));
}

static void trim(struct call *call, void *argument)
{
    struct trimming *trimming = argument;
    trimming->more = receipt_trim(call, trimming->registrar, TRIM_BATCH) == TRIM_BATCH ||
                     message_trim(call, trimming->registrar, TRIM_BATCH) == TRIM_BATCH;
}

/* Removes the receipts and messages that are past their retention. */
static bool trim_all(struct admin *admin)
{
    struct trimming trimming = {.lasting = &admin->arena};
    if (!admin_each(admin, range_whole(&registrar_table.store), note_registrar, &trimming))
        return false;
    for (size_t i = 0; i < trimming.registrars.count; i++) {
        trimming.registrar = trimming.registrars.items[i];
        do {
            if (!admin_call(admin, STORE_MAY_WRITE, trim, &trimming))
                return false;
        } while (trimming.more);
    }
    return true;
}

static void print_totals(const struct totals *totals)
{
    progress_clear();
    printf("renewed: %zu, lapsed: %zu, in redemption: %zu, released: %zu, expired and kept: %zu, "
           "transfers settled: %zu",
           totals->steps[LIFECYCLE_RENEWED], totals->steps[LIFECYCLE_LAPSED],
           totals->steps[LIFECYCLE_REDEMPTION], totals->steps[LIFECYCLE_RELEASED],
           totals->steps[LIFECYCLE_KEPT], totals->transfers);
    if (totals->contacts)
        printf(", unused contacts removed: %zu", totals->contacts);
    putchar('\n');
}

bool command_maintain(struct admin *admin)
{
    struct maintenance work = {0};
    bool done = true;
    admin->call.actor.kind = ACTOR_LIFE_CYCLE;
    progress_start("maintaining domains");
    for (size_t i = 0; done && i < COUNT(duties); i++) {
        work.duty = &duties[i];
        done = do_duty(admin, &work);
    }
    done = done && trim_all(admin);
    print_totals(&work.totals);
    return done &&
           (work.refused == 0 || admin_fail("%zu domains could not be maintained", work.refused));
}
