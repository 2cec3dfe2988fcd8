/*
 * A call is one transaction on the registry: who asks, when, and how it came out.
 *
 * Like the store, a call remembers its first refusal, and a refused call changes nothing. Every
 * function in this folder that returns false or NULL for a reason has recorded it in the call.
 */
#ifndef CALL_CALL_H
#define CALL_CALL_H

#include "common/base/secret.h"
#include "common/store/store.h"

enum result {
    RESULT_OK,
    RESULT_FAILED,     /* the store failed; the reason is for the operator alone */
    RESULT_UNREADABLE, /* a record is damaged */
    RESULT_PENDING,    /* run the call's secret_work, then the call again */
    RESULT_TOO_FAST,
    RESULT_UNSUPPORTED, /* a protocol's version */
    RESULT_UNKNOWN,     /* a command or an attribute */
    RESULT_INVALID,
    RESULT_BAD_ENCODING,
    RESULT_MISSING,
    RESULT_BAD_DATE,
    RESULT_PERIOD_TOO_LONG,
    RESULT_NAME_SERVER_COUNT,
    RESULT_RESTRICTED_ADDRESS,
    RESULT_NOT_UNIQUE,
    RESULT_NO_SUCH_VALUE,
    RESULT_NOT_SETTABLE,
    RESULT_TAKEN,
    RESULT_TAKEN_BY_CALLER,
    RESULT_BLOCKED,
    RESULT_NO_DOMAIN,
    RESULT_NO_CLUSTER,
    RESULT_NO_HOST,
    RESULT_NO_PARENT,
    RESULT_CLUSTER_IN_USE,
    RESULT_HOST_IN_USE,
    RESULT_SERVES_OTHERS,
    RESULT_NO_CREDIT,
    RESULT_WRONG_SECRET,
    RESULT_DENIED,
    RESULT_LOCKED,
    RESULT_HELD,
    RESULT_PARENT_LOCKED,
    RESULT_HOST_LOCKED,
    RESULT_TRANSFER_PENDING,
    RESULT_TRANSFER_REQUESTED,
    RESULT_NO_TRANSFER,
    RESULT_RENEWED_ALREADY,
    RESULT_NOT_RENEWABLE,
    RESULT_TOO_LARGE,
    RESULT_COUNT,
};

struct call {
    const struct config *config;
    struct store *store;
    struct arena *arena;
    struct secret_work *secret_work;
    const char *actor; /* "operator" or "registry", when no registrar is calling */
    const char *note;  /* the operator's reason, for the history */
    bool strict;       /* the rules that only RRP states apply too */

    /* Set by call_run and the work. */
    int64_t now;
    struct registrar *caller;
    enum result result;
    char reason[768];
    bool keep; /* commit what was written, although the call is refused */
};

typedef void call_work(struct call *call, void *argument);

/* Runs `work` as one transaction, perhaps more than once. Returns whether the result is OK. */
bool call_run(struct call *call, enum store_mode mode, call_work *work, void *argument);

/* Records the refusal, unless there is one already. Always returns false. */
bool call_refuse(struct call *call, enum result result, const char *format, ...) PRINTF(3, 4);

/* For a refusal that was only an answer, and came before any write. Returns its reason. */
const char *call_withdraw_refusal(struct call *call);

/* Whether nothing has been refused, and the store has not failed. */
bool call_ok(const struct call *call);

/* Whether the result may be different if the same call is simply made again. */
bool call_is_temporary(enum result result);

/* Turns an answer other than YES or NO into the call's result. Returns whether it was YES. */
bool call_take_secret_answer(struct call *call, enum secret_answer answer);

/* The stored form of a name or an address. `what` names the value in a refusal. */
const char *call_parse_name(struct call *call, const char *what, const char *text);
const char *call_parse_address(struct call *call, const char *what, const char *text);

/* Free text as it is stored: trimmed UTF-8 with no controls, neither empty nor very long. */
const char *call_parse_text(struct call *call, const char *what, const char *text);

#endif
