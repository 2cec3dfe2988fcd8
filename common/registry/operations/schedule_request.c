#include "common/registry/operations/schedule_request.h"

#include "common/base/frequency.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/schedule.h"

static const char *null_if_empty(const char *text)
{
    return text && *text ? text : NULL;
}

static struct schedule_author author_of(const struct call *call)
{
    return (struct schedule_author){call->now, actor_login_id(call), call->client_transaction,
                                    null_if_empty(call->audit_text)};
}

static bool save(struct call *call, struct schedule *schedule, struct schedule_view *view)
{
    if (!actor_require_operator(call) || !schedule_save(call, schedule))
        return false;
    *view = schedule_view_of(call, schedule);
    return call_ok(call);
}

/* The schedules of the request's process and parameters that have a run to come. */
struct candidates {
    struct schedule *exact; /* the one that has the request's first run too */
    struct schedule *any;
    size_t count;
};

static struct candidates find_candidates(struct call *call, const struct schedule_request *request)
{
    struct schedules open = schedule_load_open(call);
    struct candidates found = {0};
    for (size_t i = 0; i < open.count; i++) {
        struct schedule *schedule = open.items[i];
        if (!text_equal(job_words[schedule->job], request->process) ||
            !text_equal(schedule->parameters, null_if_empty(request->parameters)) ||
            !schedule_next_run(call->arena, schedule))
            continue;
        found.count++;
        found.any = schedule;
        if (!found.exact && schedule->first_run == request->first_run)
            found.exact = schedule;
    }
    return found;
}

static bool set_frequency(struct call *call, struct schedule *schedule, const char *text)
{
    struct frequency frequency;
    if (!frequency_parse(call->arena, text, &frequency))
        return call_refuse(call, RESULT_INVALID,
                           "a frequency is HH:MM:SS, or a number of minutes, hours, days, weeks, "
                           "months or years, such as \"15 minutes\"");
    if (!frequency.months && frequency.seconds < SCHEDULE_LEAST_SECONDS)
        return call_refuse(call, RESULT_TOO_FREQUENT, "a job can run once a minute at most");
    schedule->frequency = text;
    return true;
}

static bool set_first_run(struct call *call, struct schedule *schedule,
                          const struct schedule_request *request)
{
    schedule->first_run = request->first_run;
    schedule->first_day = request->first_day;
    return request->first_run >= call->now ||
           call_refuse(call, RESULT_BAD_DATE, "the first run, %s, is in the past; it is now %s",
                       date_format_time(call->arena, request->first_run),
                       date_format_time(call->arena, call->now));
}

/* Also checks the final run that the schedule has already, since its first may have moved. */
static bool set_final_run(struct call *call, struct schedule *schedule,
                          const struct schedule_request *request)
{
    if (request->has_final_run)
        schedule->final_run = request->final_run;
    else if (!schedule->final_run)
        return true;
    return schedule->final_run >= schedule->first_run ||
           call_refuse(call, RESULT_BAD_RANGE, "the final run, %s, is before the first, %s",
                       date_format_time(call->arena, schedule->final_run),
                       date_format_time(call->arena, schedule->first_run));
}

static bool add(struct call *call, struct schedule *schedule,
                const struct schedule_request *request, struct schedule_view *view)
{
    schedule->job = text_choice(request->process, job_words);
    if (schedule->job < 0)
        return call_refuse(call, RESULT_NO_SCHEDULE, "there is no job \"%.100s\"",
                           request->process);
    if (schedule_load_open(call).count >= SCHEDULE_OPEN_LIMIT)
        return call_refuse(call, RESULT_TOO_LARGE,
                           "%d schedules are waiting to run, which is the limit; cancel one first",
                           SCHEDULE_OPEN_LIMIT);
    schedule->number = schedule_last_number(call) + 1;
    schedule->parameters = null_if_empty(request->parameters);
    schedule->created = author_of(call);
    return save(call, schedule, view);
}

bool schedule_request_create(struct call *call, const struct schedule_request *request,
                             struct schedule_view *view)
{
    struct schedule schedule = {0};
    if (!set_frequency(call, &schedule, request->frequency) ||
        !set_first_run(call, &schedule, request) || !set_final_run(call, &schedule, request))
        return false;
    if (find_candidates(call, request).exact)
        return call_refuse(call, RESULT_SCHEDULE_TAKEN,
                           "%s has a schedule with these parameters and this first run already",
                           request->process);
    return add(call, &schedule, request, view);
}

bool schedule_request_once(struct call *call, const struct schedule_request *request,
                           struct schedule_view *view)
{
    struct schedule schedule = {.first_run = call->now, .first_day = date_of(call->now)};
    if (request->first_run > call->now)
        set_first_run(call, &schedule, request);
    return add(call, &schedule, request, view);
}

static bool refuse_as_unknown(struct call *call, const struct schedule_request *request,
                              const struct candidates *found)
{
    if (found->count == 0)
        return call_refuse(call, RESULT_NO_SCHEDULE,
                           "%s has no schedule with these parameters that is still to run",
                           request->process);
    return call_refuse(call, RESULT_NO_SCHEDULE,
                       "of the schedules of %s with these parameters that are still to run (%zu), "
                       "none has its first run at %s",
                       request->process, found->count,
                       date_format_time(call->arena, request->first_run));
}

bool schedule_request_update(struct call *call, const struct schedule_request *request,
                             struct schedule_view *view)
{
    struct candidates found = find_candidates(call, request);
    if (!found.exact && found.count != 1)
        return refuse_as_unknown(call, request, &found);
    struct schedule *schedule = found.exact ? found.exact : found.any;
    if ((request->frequency && !set_frequency(call, schedule, request->frequency)) ||
        (!found.exact && !set_first_run(call, schedule, request)) ||
        !set_final_run(call, schedule, request))
        return false;
    schedule->updated = author_of(call);
    return save(call, schedule, view);
}

bool schedule_request_cancel(struct call *call, const struct schedule_request *request,
                             struct schedule_view *view)
{
    struct candidates found = find_candidates(call, request);
    struct schedule *schedule = found.exact;
    if (!schedule)
        return refuse_as_unknown(call, request, &found);
    schedule->cancelled = author_of(call);
    if (!schedule->final_run || schedule->final_run > call->now)
        schedule->final_run = call->now;
    return save(call, schedule, view);
}
