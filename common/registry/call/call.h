/*
 * A call is one transaction on the registry: who asks, under which rules, and how it came out.
 *
 * Like the store, a call remembers its first refusal, and a refused call changes nothing. A
 * function of the registry that fails has recorded the cause in the call, unless its header says
 * otherwise.
 */
#ifndef CALL_CALL_H
#define CALL_CALL_H

#include "common/base/secret.h"
#include "common/registry/call/result.h"
#include "common/store/store.h"

enum actor_kind {
    ACTOR_PUBLIC, /* zero, so that a call which names no actor has no rights */
    ACTOR_REGISTRAR,
    ACTOR_LIFE_CYCLE, /* srrpadm maintain */
    ACTOR_OPERATOR,
};

/* Who asks. Only a login makes a registrar the actor, and only for one run of the transaction. */
struct actor {
    enum actor_kind kind;
    const char *id;              /* the registrar's; otherwise NULL */
    struct registrar *registrar; /* its record; otherwise NULL */
    /* The id of a registrar with the role Registry that acts for this actor; or NULL. */
    const char *agent;
    int64_t roles; /* of enum srs_role: those of the registrar that has logged in */
};

/* Rules that only some protocols have. A protocol turns its own on in the call's `rules`. */
enum rule {
    /* A domain that its sponsor holds, or that has lapsed, cannot be changed. */
    RULE_NO_CHANGES_ON_HOLD = 1 << 0,
    RULE_NO_CHANGES_IN_TRANSFER = 1 << 1,
    /* Private, loopback and documentation addresses cannot be given to a host. */
    RULE_NO_RESTRICTED_ADDRESSES = 1 << 2,
    RULE_ONE_HOST_TO_AN_ADDRESS = 1 << 3,
    /* A host counts as registered only if a registrar has added it or given it glue. */
    RULE_ONLY_ADDED_HOSTS = 1 << 4,
    /* The protocol has no clusters, so a transfer's copy of an automatic one is automatic too. */
    RULE_NO_CLUSTERS = 1 << 5,
    /* The setting documentation-addresses makes an exception to RULE_NO_RESTRICTED_ADDRESSES. */
    RULE_DOCUMENTATION_ADDRESSES_BY_SETTING = 1 << 6,
    RULE_NO_TRANSFER_IN_ADD_GRACE = 1 << 7,
    RULE_TRANSFER_IN_REDEMPTION = 1 << 8,
    RULE_NO_UPDATES_WHEN_LAPSED = 1 << 9,
    /* A secret that replaces a domain's or a contact's must have minimum-auth-bits. */
    RULE_STRONG_AUTH = 1 << 10,
    RULE_NO_DELETION_WITH_HOSTS = 1 << 11,
    /* A host outside the zones keeps its name while another registrar's domain uses it. */
    RULE_NO_RENAMING_OF_SHARED_HOSTS = 1 << 12,
    /* A new domain expires at the time of day of its registration, and not at midnight. */
    RULE_EXPIRY_TIME_OF_DAY = 1 << 13,
    /*
     * A host within the zones may lack addresses until it is needed as glue, and one that is
     * renamed out of them loses its own.
     */
    RULE_ADDRESSES_ONLY_FOR_GLUE = 1 << 14,
    RULE_NO_RENEWAL_IN_TRANSFER = 1 << 15,
    /* While a domain's transfer is pending, no host within it is made, changed or deleted. */
    RULE_NO_HOST_CHANGES_IN_TRANSFER = 1 << 16,
    /* The sponsor's bans on a domain that only uses a host do not stop that host's renaming. */
    RULE_RENAMING_DESPITE_USERS_BANS = 1 << 17,
    /* An update that leaves a host as it was is not recorded. */
    RULE_NO_EMPTY_HOST_UPDATES = 1 << 18,
    /* Reasons call a host a host, and name the list that an addition or a removal does not fit. */
    RULE_REASONS_IN_EPP_WORDS = 1 << 19,
    /* No sponsor is told of each change, because one message stands for all of them. */
    RULE_CHANGES_IN_BULK = 1 << 20,
    /* The operator gives the call's time, and its restore, free of charge. */
    RULE_FREE_OF_CHARGE = 1 << 21,
};

struct call {
    const struct config *config;
    struct store *store; /* NULL while a request is being parsed or rendered */
    struct arena *arena;
    struct secret_work *secret_work;
    struct actor actor;
    unsigned rules;
    struct old_name *old_names; /* read before the transaction, and yet to be confirmed in it */

    /* For the events of the call. Each may be NULL. */
    const char *protocol;
    const char *client_transaction, *server_transaction;
    const char *operator_reason;
    const char *audit_text; /* the words of an SRS request on why it is made */

    /* Set by call_run and the work. */
    int64_t now;
    enum result result;
    char reason[768];
    unsigned refusing_status; /* the status that forbade the operation, if one did */
    bool refused_by_domain;   /* that status is a domain's, and not a host's or a contact's */
    const char *missing_role; /* the role that the actor lacked, if that was the cause */
    bool keep;                /* commit what was written, although the call is refused */
    /* The prices that the request agrees to; NULL if it has no way to. */
    const struct agreement *agreement;
};

typedef void call_work(struct call *call, void *argument);

/* Runs `work` as one transaction, perhaps more than once. Returns whether the result is OK. */
bool call_run(struct call *call, enum store_mode mode, call_work *work, void *argument);

/* Records the refusal, unless there is one already. Always returns false. */
bool call_refuse(struct call *call, enum result result, const char *format, ...) PRINTF(3, 4);

/*
 * Takes a refusal back, and returns its reason. It is for a caller that only wanted to know
 * whether a rule would refuse, and nothing may have been written for the refused step.
 */
const char *call_withdraw_refusal(struct call *call);

/*
 * A refusal that is put aside, such as one of a value, which a client hears only after its login.
 */
struct refusal {
    enum result result;
    const char *reason;
};

/* Withdraws the call's refusal and returns it. Its result is RESULT_OK if there was none. */
struct refusal call_postpone_refusal(struct call *call);

/* Refuses the call if there is a refusal. Returns whether there is none. */
bool call_raise_refusal(struct call *call, struct refusal refusal);

/* Returns whether nothing has been refused, and the store has not failed. */
bool call_ok(const struct call *call);

/* Returns whether the result may be different if the same call is simply made again. */
bool call_is_temporary(enum result result);

/* Returns whether the answer is SECRET_YES. PENDING and FAILED become the call's result. */
bool call_take_secret_answer(struct call *call, enum secret_answer answer);

#endif
