/* The words of a deposit, and how it carries what RFC 9022 has no element for. */
#ifndef DEPOSIT_WORDS_H
#define DEPOSIT_WORDS_H

#include "common/base/arena.h"

enum deposit_type {
    DEPOSIT_FULL,
    DEPOSIT_DIFFERENTIAL, /* the changes since the deposit before it */
    DEPOSIT_INCREMENTAL,  /* the changes since the last full deposit */
};

/* The values of the attribute `type`, by enum deposit_type. Ends with NULL. */
extern const char *const deposit_type_words[];

/*
 * A registrar whose id does not fit RFC 9022 is named by its alias. Its element then starts with
 * the processing instruction <?srrpd-registrar-id ID?>.
 */
#define DEPOSIT_REGISTRAR_ID_INSTRUCTION "srrpd-registrar-id"

/* The statuses of a suspended registrar, and of one that has been removed. */
#define DEPOSIT_SUSPENDED "readonly"
#define DEPOSIT_REMOVED "terminated"

/*
 * The text of a status gives its cause. That of serverUpdateProhibited is the reason of the
 * operator's lock. That of pendingDelete is this word, if the domain is kept for its dependants.
 */
#define DEPOSIT_DELETE_NOTIFY "delete-notify"

/*
 * The text of a domain's pendingTransfer, if it was asked for without the secret, as RRP does it.
 * A time-out must then not approve it unless transfer-default says so.
 */
#define DEPOSIT_WITHOUT_SECRET "without-secret"

/* A domain has serverHold because it has lapsed, because the operator holds it, or for both. */
struct deposit_hold {
    bool lapsed;
    const char *reason; /* of the operator's hold; or NULL */
};

/*
 * The text of serverHold: "lapsed", "REASON", or "lapsed; hold: REASON". A reason that could be
 * mistaken for one of the other forms is written as "hold: REASON".
 */
const char *deposit_format_hold(struct arena *arena, struct deposit_hold hold);

/* An empty text, as other registries write it, gives neither cause. */
struct deposit_hold deposit_parse_hold(const char *text);

#endif
