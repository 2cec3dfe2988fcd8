/* srrpadm maintain: the duties and the schedules that are due, and removing what is too old. */
#include "common/base/progress.h"
#include "common/registry/objects/message.h"
#include "common/registry/operations/action_log.h"
#include "common/registry/operations/receipt.h"
#include "common/registry/operations/schedule_run.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/commands/duties.h"
#include "tools/srrpadm/commands/forecast.h"
#include "tools/srrpadm/commands/runner.h"
#include "tools/srrpadm/shared/last_success.h"

#include <stdio.h>

#define TRIM_BATCH 500
#define ACTION_TRIM_BATCH 50 /* their texts may be large */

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
    trimming->more =
        receipt_trim(call, trimming->registrar, TRIM_BATCH) == TRIM_BATCH ||
        message_trim(call, trimming->registrar, TRIM_BATCH) == TRIM_BATCH ||
        action_log_trim(call, trimming->registrar, ACTION_TRIM_BATCH) == ACTION_TRIM_BATCH;
}

/* Removes the receipts, messages and texts of actions that are past their retention. */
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

/* How far the two walks are. A transaction moves a copy, since it may be run again. */
struct job_trimming {
    struct job_places {
        struct run_log_place run_log;
        struct schedule_place schedules;
    } reached, if_committed;
};

static void trim_job_records(struct call *call, void *argument)
{
    struct job_trimming *trimming = argument;
    struct job_places *places = &trimming->if_committed;
    *places = trimming->reached;
    if (!places->run_log.at_end)
        run_log_trim(call, &places->run_log);
    if (!places->schedules.at_end)
        schedule_run_trim(call, &places->schedules);
}

/* Removes the run log's entries and the ended schedules that are past their retention. */
static bool trim_jobs(struct admin *admin)
{
    struct job_trimming trimming = {0};
    while (!trimming.reached.run_log.at_end || !trimming.reached.schedules.at_end) {
        if (!admin_call(admin, STORE_MAY_WRITE, trim_job_records, &trimming))
            return false;
        trimming.reached = trimming.if_committed;
    }
    return true;
}

static void print_totals(struct admin *admin, const struct duty_totals *totals)
{
    progress_clear();
    printf("renewed: %zu, %s, transfers settled: %zu", totals->steps[LIFECYCLE_RENEWED],
           duties_describe_releases(&admin->arena, totals), totals->transfers);
    if (totals->contacts)
        printf(", unused contacts removed: %zu", totals->contacts);
    putchar('\n');
}

/*
 * The scheduled renewals and releases come before maintain's own, which would leave them nothing
 * to do. The jobs that write files come last, so that the files show all the changes.
 */
static bool maintain(struct admin *admin)
{
    struct duty_totals totals = {0};
    bool jobs_succeeded = true;
    bool done = duties_do(admin, DUTY_TRANSFERS, &totals) &&
                duties_do(admin, DUTY_CONTACT_TRANSFERS, &totals);
    if (done)
        jobs_succeeded = runner_run_due(admin, JOB_RENEW_DOMAINS, JOB_RELEASE_DOMAINS);
    done = done && duties_do(admin, DUTY_DOMAINS, &totals) &&
           duties_do(admin, DUTY_CONTACTS, &totals) && trim_all(admin) && trim_jobs(admin);
    print_totals(admin, &totals);
    bool store_failed = admin->call.result == RESULT_FAILED;
    if (!store_failed && !runner_run_due(admin, JOB_BUILD_ZONES, JOB_STATISTICS))
        jobs_succeeded = false;
    return done && duties_succeeded(&totals) && jobs_succeeded;
}

static bool run_dry(struct admin *admin)
{
    struct duty_totals totals = {0};
    if (!forecast_print(admin, &totals))
        return false;
    print_totals(admin, &totals);
    admin_say("this was a dry run, and nothing has changed");
    return duties_succeeded(&totals);
}

bool command_maintain(struct admin *admin)
{
    admin->call.actor.kind = ACTOR_LIFE_CYCLE;
    if (admin_option(admin, OPTION_DRY_RUN))
        return run_dry(admin);
    if (!maintain(admin))
        return false;
    last_success_record(admin, REGULAR_MAINTAIN, NULL);
    return true;
}
