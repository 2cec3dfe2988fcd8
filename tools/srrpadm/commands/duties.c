#include "tools/srrpadm/commands/duties.h"

#include "common/base/progress.h"
#include "common/registry/objects/domain.h"
#include "common/registry/operations/contact_request.h"
#include "common/registry/operations/transfer_contact.h"
#include "common/registry/operations/transfer_request.h"

#include <stdio.h>
#include <string.h>

#define KEY_LIMIT 512

/* Work that falls due by the time at the start of an index's keys. */
struct duty {
    const struct index *index;
    int64_t (*cutoff)(const struct call *call); /* the latest time that is due */
    void (*perform)(struct call *call, const char *key, struct duty_totals *totals);
};

static int64_t now(const struct call *call)
{
    return call->now;
}

static void time_transfer_out(struct call *call, const char *key, struct duty_totals *totals)
{
    struct domain *domain = domain_load(call, key_last_name(call->arena, key));
    if (domain && transfer_request_time_out(call, domain))
        totals->transfers++;
}

static void time_contact_transfer_out(struct call *call, const char *key,
                                      struct duty_totals *totals)
{
    if (transfer_contact_time_out(call, key_last_word(key)))
        totals->transfers++;
}

static void advance_domain(struct call *call, const char *key, struct duty_totals *totals)
{
    struct domain *domain = domain_load(call, key_last_name(call->arena, key));
    if (domain)
        totals->steps[lifecycle_advance(call, domain)]++;
}

static void renew_domain(struct call *call, const char *key, struct duty_totals *totals)
{
    struct domain *domain = domain_load(call, key_last_name(call->arena, key));
    if (domain && lifecycle_would_renew(call, domain))
        totals->steps[lifecycle_advance(call, domain)]++;
}

static void release_domain(struct call *call, const char *key, struct duty_totals *totals)
{
    struct domain *domain = domain_load(call, key_last_name(call->arena, key));
    if (domain && !lifecycle_would_renew(call, domain))
        totals->steps[lifecycle_advance(call, domain)]++;
}

static void release_contact(struct call *call, const char *key, struct duty_totals *totals)
{
    if (contact_request_release(call, key_last_word(key)))
        totals->contacts++;
}

static const struct duty duties[] = {
    [DUTY_TRANSFERS] = {&domains_by_transfer, transfer_step_cutoff, time_transfer_out},
    [DUTY_CONTACT_TRANSFERS] = {&contacts_by_transfer, transfer_step_cutoff,
                                time_contact_transfer_out},
    [DUTY_DOMAINS] = {&domains_by_deadline, now, advance_domain},
    [DUTY_RENEWALS] = {&domains_by_deadline, now, renew_domain},
    [DUTY_RELEASES] = {&domains_by_deadline, now, release_domain},
    [DUTY_CONTACTS] = {&contacts_by_unused, contact_request_cutoff, release_contact},
};

struct maintenance {
    const struct duty *duty;
    duty_forecaster *foresee; /* for a dry run; otherwise NULL */
    struct buffer *out;
    char after[KEY_LIMIT]; /* the entry that was last dealt with, or "" */
    char found[KEY_LIMIT]; /* the one that is being dealt with, or "" */
    struct duty_totals *totals;
    struct duty_totals if_committed; /* with the transaction that is running */
};

static void take_next(struct call *call, void *argument)
{
    struct maintenance *work = argument;
    struct page page = page_read(call, range_whole(&work->duty->index->store),
                                 *work->after ? work->after : NULL, 1);
    work->found[0] = '\0';
    work->if_committed = *work->totals;
    if (page.count == 0 || key_first_number(page.rows[0].key) > work->duty->cutoff(call))
        return;
    snprintf(work->found, sizeof work->found, "%s", page.rows[0].key);
    if (!work->foresee) {
        work->duty->perform(call, work->found, &work->if_committed);
        return;
    }
    const char *line = work->foresee(call, work->found, &work->if_committed);
    if (line)
        buffer_join(work->out, line, "\n");
}

static bool do_duty(struct admin *admin, struct maintenance *work, struct duty_totals *totals)
{
    work->totals = totals;
    progress_start("maintaining domains");
    do {
        if (admin_call(admin, work->foresee ? STORE_READ : STORE_MAY_WRITE, take_next, work))
            *totals = work->if_committed;
        else if (admin->call.result == RESULT_FAILED)
            return false;
        else
            totals->refused++;
        memcpy(work->after, work->found, sizeof work->after);
        progress_count(1);
    } while (*work->after);
    return true;
}

bool duties_do(struct admin *admin, enum duty_kind kind, struct duty_totals *totals)
{
    struct maintenance work = {.duty = &duties[kind]};
    return do_duty(admin, &work, totals);
}

bool duties_foresee(struct admin *admin, enum duty_kind kind, duty_forecaster *foresee,
                    struct duty_totals *totals)
{
    struct maintenance work = {.duty = &duties[kind], .foresee = foresee, .out = &admin->out};
    return do_duty(admin, &work, totals);
}

bool duties_succeeded(const struct duty_totals *totals)
{
    return totals->refused == 0 ||
           admin_fail("%zu domains could not be maintained", totals->refused);
}

const char *duties_describe_releases(struct arena *arena, const struct duty_totals *totals)
{
    return arena_format(arena,
                        "lapsed: %zu, in redemption: %zu, released: %zu, expired and kept: %zu",
                        totals->steps[LIFECYCLE_LAPSED], totals->steps[LIFECYCLE_REDEMPTION],
                        totals->steps[LIFECYCLE_RELEASED], totals->steps[LIFECYCLE_KEPT]);
}
