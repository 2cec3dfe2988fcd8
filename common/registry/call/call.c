#include "common/registry/call/call.h"

#include "common/registry/call/policy.h"

#include <stdio.h>
#include <time.h>

struct attempt {
    struct call *call;
    call_work *work;
    void *argument;
    const struct config *file;
    enum store_mode mode;
};

/*
 * Acting on a default in place of a damaged value could free a name or show private data. Only the
 * operator's reads go on, since check, dump and backup are how the damage is mended.
 */
static bool take_policy(const struct attempt *attempt)
{
    struct call *call = attempt->call;
    const char *fault = NULL;
    call->config = policy_in_force(call->store, call->arena, attempt->file, &fault);
    if (!fault || (call->actor.kind == ACTOR_OPERATOR && attempt->mode == STORE_READ))
        return true;
    return call_refuse(call, RESULT_FAILED, "%s", fault);
}

static bool run_attempt(void *argument)
{
    const struct attempt *attempt = argument;
    struct call *call = attempt->call;
    call->now = time(NULL);
    if (call->actor.kind == ACTOR_REGISTRAR || call->actor.agent)
        call->actor = (struct actor){0};
    call->result = RESULT_OK;
    call->reason[0] = '\0';
    call->refusing_status = 0;
    call->missing_role = NULL;
    call->keep = false;
    call->agreement = NULL;
    if (take_policy(attempt))
        attempt->work(call, attempt->argument);
    return call->result == RESULT_OK || (call->keep && !call_is_temporary(call->result));
}

bool call_run(struct call *call, enum store_mode mode, call_work *work, void *argument)
{
    struct attempt attempt = {call, work, argument, call->config, mode};
    bool stored = store_transact(call->store, mode, run_attempt, &attempt);
    /* The copy points into the file's configuration, which a SIGHUP may free from here on. */
    call->config = attempt.file;
    if (!stored) {
        /* Whatever the work concluded, it did so from reads that had failed. */
        call->result = RESULT_OK;
        call_refuse(call, RESULT_FAILED, "%s", store_error(call->store));
    }
    return call->result == RESULT_OK;
}

bool call_refuse(struct call *call, enum result result, const char *format, ...)
{
    if (call->result != RESULT_OK)
        return false;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(call->reason, sizeof call->reason, format, arguments);
    va_end(arguments);
    call->result = result;
    return false;
}

const char *call_withdraw_refusal(struct call *call)
{
    call->result = RESULT_OK;
    call->refusing_status = 0;
    return arena_string(call->arena, call->reason);
}

struct refusal call_postpone_refusal(struct call *call)
{
    enum result result = call->result;
    return (struct refusal){result, result == RESULT_OK ? NULL : call_withdraw_refusal(call)};
}

bool call_raise_refusal(struct call *call, struct refusal refusal)
{
    return refusal.result == RESULT_OK || call_refuse(call, refusal.result, "%s", refusal.reason);
}

bool call_ok(const struct call *call)
{
    return call->result == RESULT_OK && !(call->store && store_error(call->store));
}

bool call_is_temporary(enum result result)
{
    return result == RESULT_FAILED || result == RESULT_UNREADABLE || result == RESULT_PENDING ||
           result == RESULT_TOO_FAST;
}

bool call_take_secret_answer(struct call *call, enum secret_answer answer)
{
    if (answer == SECRET_PENDING)
        call_refuse(call, RESULT_PENDING, "a pass-phrase has yet to be hashed");
    if (answer == SECRET_FAILED)
        call_refuse(call, RESULT_FAILED, "there is not enough memory for Argon2");
    return answer == SECRET_YES;
}
