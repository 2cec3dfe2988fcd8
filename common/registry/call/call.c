#include "common/registry/call/call.h"

#include "common/base/address.h"
#include "common/base/escape.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/name.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#define TEXT_LIMIT 400

struct attempt {
    struct call *call;
    call_work *work;
    void *argument;
};

static bool run_attempt(void *argument)
{
    const struct attempt *attempt = argument;
    struct call *call = attempt->call;
    call->now = time(NULL);
    call->caller = NULL;
    call->result = RESULT_OK;
    call->reason[0] = '\0';
    call->keep = false;
    attempt->work(call, attempt->argument);
    return call->result == RESULT_OK || (call->keep && !call_is_temporary(call->result));
}

bool call_run(struct call *call, enum store_mode mode, call_work *work, void *argument)
{
    struct attempt attempt = {call, work, argument};
    if (!store_transact(call->store, mode, run_attempt, &attempt)) {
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
    return arena_string(call->arena, call->reason);
}

bool call_ok(const struct call *call)
{
    return call->result == RESULT_OK && !store_error(call->store);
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

const char *call_parse_name(struct call *call, const char *what, const char *text)
{
    struct name_fault fault;
    const char *name = name_parse(call->arena, text, &fault);
    if (!name)
        call_refuse(call, fault.encoding ? RESULT_BAD_ENCODING : RESULT_INVALID,
                    "%s is not a valid name: %s", what, fault.why);
    return name;
}

const char *call_parse_address(struct call *call, const char *what, const char *text)
{
    const char *address = address_parse(call->arena, text);
    if (!address)
        call_refuse(call, RESULT_INVALID, "%s is not an IPv4 or IPv6 address", what);
    return address;
}

const char *call_parse_text(struct call *call, const char *what, const char *text)
{
    text = unicode_trim(arena_string(call->arena, unicode_from_unknown(call->arena, text)));
    if (!*text || strlen(text) > TEXT_LIMIT) {
        call_refuse(call, RESULT_INVALID, "%s must be 1 to %d bytes", what, TEXT_LIMIT);
        return NULL;
    }
    if (unicode_has_control(text)) {
        call_refuse(call, RESULT_INVALID, "%s must have no control characters, and is \"%s\"", what,
                    escape_controls(call->arena, text));
        return NULL;
    }
    return text;
}
