#include "srrpd/session/request.h"

#include "common/base/date.h"
#include "common/base/escape.h"
#include "common/base/text.h"

#include <syslog.h>

void request_parse(struct session *session)
{
    session->entry = (struct session_entry){0};
    session->call = (struct call){.config = &session->service->config,
                                  .arena = &session->arena,
                                  .secret_work = &session->secret_work,
                                  .protocol = session->protocol->name,
                                  .rules = session->protocol->rules};
    session->protocol->parse(session);
}

/* Only a resident server sees more than one connection, and so can count a registrar's rate. */
static bool admit_registrar(struct session *session)
{
    struct service *service = session->service;
    int64_t limit = service->config.rate_limit;
    if (session->counted || limit == 0 || !service_is_resident(service))
        return true;
    session->counted = rate_limit_registrar(&service->config.arena, &service->registrar_rates,
                                            session->call.actor.id, limit);
    return session->counted ||
           call_refuse(&session->call, RESULT_TOO_FAST,
                       "more than rate-limit, %d requests a second; slow down", (int)limit);
}

static bool log_in(struct session *session, struct login *login)
{
    struct call *call = &session->call;
    login->peer = &session->peer;
    bool passed;
    if (login->secret)
        passed = login_check(call, login);
    else if (login->has_signed)
        passed = login_admit_signer(call, login);
    else
        passed = login_resume(call, login);
    session->entry.registrar = login->known ? login->id : NULL;
    session->entry.login_failed = login->secret && call->result == RESULT_WRONG_SECRET;
    return passed && admit_registrar(session);
}

static void run_job(struct call *call, void *argument)
{
    struct session *session = argument;
    const struct session_job *job = &session->job;
    session->logged_in = job->login && log_in(session, job->login);
    if (session->logged_in || !job->login)
        job->work(call, session->request);
}

/* Its `rates` are NULL if peer-rate-limit does not apply. */
static struct peer_limit peer_limit_of(struct session *session, struct peer_rates *rates)
{
    struct service *service = session->service;
    struct peer_limit limit = {.arena = &service->config.arena,
                               .address = session->peer.address,
                               .per_minute = service->config.peer_rate_limit,
                               .is_only_peer = !service_is_resident(service)};
    if (limit.per_minute > 0 && limit.address)
        limit.rates = rates;
    return limit;
}

/* Returns what rate_limit_peer_delay does, and refuses the call unless that is 0. */
static int64_t check_peer_limit(struct session *session, struct peer_limit limit, const char *what)
{
    int64_t delay = limit.rates ? rate_limit_peer_delay(limit) : 0;
    if (delay == 0)
        return 0;
    session->call.result = RESULT_OK;
    call_refuse(&session->call, RESULT_TOO_FAST,
                "more than peer-rate-limit, %d %s a minute from this address; try again later",
                (int)limit.per_minute, what);
    return delay;
}

int64_t request_count_public(struct session *session)
{
    struct peer_limit limit = peer_limit_of(session, &session->service->public_requests);
    int64_t delay = check_peer_limit(session, limit, "requests");
    if (limit.rates && delay == 0)
        rate_limit_peer_count(limit);
    return delay;
}

static struct peer_limit login_limit_of(struct session *session)
{
    struct service *service = session->service;
    return peer_limit_of(session, service_is_resident(service) ? &service->failed_logins : NULL);
}

/*
 * Past the limit no secret is looked at, or the answers would still tell a right guess from a wrong
 * one.
 */
static void run_within_login_limit(struct session *session)
{
    const struct session_job *job = &session->job;
    bool tries_login = job->precedes_login || (job->login && job->login->secret);
    struct peer_limit limit = tries_login ? login_limit_of(session) : (struct peer_limit){0};
    if (check_peer_limit(session, limit, "failed logins") > 0) {
        /* Work that is left over from the run before would keep the request waiting. */
        session->secret_work = (struct secret_work){0};
        return;
    }
    if (job->login)
        login_announce(&session->call, job->login);
    call_run(&session->call, job->mode, run_job, session);
    if (limit.rates && session->entry.login_failed)
        rate_limit_peer_count(limit);
}

bool request_execute(struct session *session)
{
    struct service *service = session->service;
    if (!session->job.work)
        return true;
    session->call.store = service->store;
    if (service->fault)
        call_refuse(&session->call, RESULT_FAILED, "%s", service->fault);
    else
        run_within_login_limit(session);
    session->call.store = NULL;
    return !secret_work_pending(&session->secret_work);
}

bool request_advance(struct session *session)
{
    if (!session->protocol->advance)
        return false;
    session->job = (struct session_job){0};
    session->protocol->advance(session);
    return session->job.work || session->task.run;
}

void request_work(struct session *session)
{
    struct session_task task = session->task;
    session->task = (struct session_task){0};
    if (task.run)
        task.run(session->request);
    else
        secret_work_run(&session->secret_work);
}

void request_run_steps(struct session *session)
{
    do {
        if (session->task.run)
            request_work(session);
        while (!request_execute(session))
            request_work(session);
    } while (request_advance(session));
}

void request_note_failed_login(struct session *session)
{
    struct peer_limit limit = login_limit_of(session);
    session->entry.login_failed = true;
    if (limit.rates)
        rate_limit_peer_count(limit);
}

void request_fail(struct session *session, const char *error)
{
    if (!session->job.work)
        return;
    session->call.result = RESULT_OK;
    call_refuse(&session->call, RESULT_FAILED, "%s", error);
}

static bool is_worth_logging(enum result result)
{
    return call_is_temporary(result) || result == RESULT_DENIED ||
           result == RESULT_TOO_MANY_GUESSES || result == RESULT_LOCKED || result == RESULT_HELD ||
           result == RESULT_PARENT_LOCKED || result == RESULT_HOST_LOCKED;
}

void request_note_result(struct session *session)
{
    const struct call *call = &session->call;
    struct session_entry *entry = &session->entry;
    if (call->result == RESULT_FAILED || call->result == RESULT_UNREADABLE) {
        entry->server_error = true;
        entry->login_failed = false;
    }
    if (is_worth_logging(call->result))
        entry->reason = call->reason;
}

void request_render(struct session *session)
{
    request_note_result(session);
    session->protocol->render(session);
    request_log(session);
}

static int priority_of(const struct session_entry *entry)
{
    if (entry->server_error)
        return LOG_ERR;
    return entry->reason || entry->login_failed ? LOG_NOTICE : LOG_INFO;
}

static const char *or_dash(const char *value)
{
    return value ? value : "-";
}

void request_log(struct session *session)
{
    const struct session_entry *entry = &session->entry;
    struct arena *arena = &session->arena;
    if (!entry->code && !entry->reason)
        return;
    int64_t microseconds = (int64_t)((date_monotonic() - session->started) * 1e6);
    struct buffer line = {.arena = arena};
    buffer_join(&line, "peer=", or_dash(session->peer.address),
                " protocol=", session->protocol->name, " registrar=", or_dash(entry->registrar),
                " command=\"", or_dash(entry->command), "\" object=", or_dash(entry->object),
                " code=", entry->code ? text_number(arena, entry->code, 1) : "-",
                " ms=", text_number(arena, microseconds / 1000, 1), ".",
                text_number(arena, microseconds % 1000, 3),
                entry->login_failed ? " login=failed" : "");
    if (entry->error)
        buffer_join(&line, " error=", entry->error);
    if (entry->source)
        buffer_join(&line, " source=", entry->source);
    if (entry->transaction)
        buffer_join(&line, " transaction=", entry->transaction);
    if (entry->reason) {
        buffer_add(&line, " reason=");
        escape_json(&line, entry->reason);
    }
    log_line(&session->service->log, priority_of(entry), line.data);
}
