/*
 * The statuses of domains, hosts and contacts, as sets of bits. They are derived here and nowhere
 * else. permit.h says what they forbid, and a protocol only renames them.
 */
#ifndef OBJECTS_STATUS_H
#define OBJECTS_STATUS_H

#include "common/registry/call/call.h"
#include "common/registry/schema/contact_table.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/host_table.h"

/* A set of statuses also has the bits of enum ban, which come first. */
enum status {
    /* In the words of RFC 5731 to 5733 and RFC 3915. */
    STATUS_CLIENT_HOLD = 1 << 8,
    STATUS_SERVER_HOLD = 1 << 9,
    STATUS_INACTIVE = 1 << 10, /* no name servers */
    STATUS_LINKED = 1 << 11,
    STATUS_PENDING_DELETE = 1 << 12,
    STATUS_PENDING_TRANSFER = 1 << 13,
    STATUS_REDEMPTION_PERIOD = 1 << 14,
    STATUS_ADD_PERIOD = 1 << 15,
    STATUS_RENEW_PERIOD = 1 << 16,
    STATUS_AUTO_RENEW_PERIOD = 1 << 17,
    STATUS_TRANSFER_PERIOD = 1 << 18,

    /* The causes of some of those. The RFCs have no words for them, but older protocols do. */
    STATUS_OPERATOR_LOCK = 1 << 19,
    STATUS_OPERATOR_HOLD = 1 << 20,
    STATUS_LAPSED = 1 << 21,
    STATUS_DELETE_NOTIFY = 1 << 22,
    STATUS_CLIENT_LOCK = 1 << 23, /* any of the sponsor's three bans of a lock */
    STATUS_SERVER_LOCK = 1 << 24, /* the operator's lock, or any of its three bans set alone */
};

#define STATUSES_OF_GRACE                                                                          \
    (STATUS_ADD_PERIOD | STATUS_RENEW_PERIOD | STATUS_AUTO_RENEW_PERIOD | STATUS_TRANSFER_PERIOD)
/* Each of these keeps a domain out of the zone. */
#define STATUSES_UNPUBLISHED (STATUS_CLIENT_HOLD | STATUS_SERVER_HOLD | STATUS_REDEMPTION_PERIOD)
/* The domain is locked or held by the operator, or locked by its sponsor. */
#define STATUSES_OF_LOCKS (STATUS_OPERATOR_HOLD | STATUS_SERVER_LOCK | STATUS_CLIENT_LOCK)

unsigned status_of_domain(struct call *call, const struct domain *domain, bool has_name_servers);
unsigned status_of_host(const struct host *host, bool linked);
unsigned status_of_contact(const struct contact *contact);

/* Returns whether the domain has any of the statuses, of which STATUS_INACTIVE cannot be one. */
bool status_applies(struct call *call, const struct domain *domain, unsigned statuses);

/* The statuses to show: without the pairs that RFC 5731 section 2.3 forbids. */
unsigned status_shown(unsigned statuses);

/* The RFCs' words in alphabetical order, with "ok" where they prescribe it. */
struct list status_words(struct arena *arena, unsigned statuses);

/* The status that status_words gives this word for; 0 for "ok" and for any other text. */
unsigned status_of_word(const char *word);

/* As status_words, but with "ok" only if it is alone, as checkers of RDAP demand. */
struct list status_words_for_public(struct arena *arena, unsigned statuses);

/* One of a protocol's own words. A list of them ends with a NULL word. */
struct status_name {
    const char *word;
    unsigned shown_by; /* it applies if any of these does; with 0, if no other word applies */
    unsigned sets;     /* what a sponsor sets and clears with it; 0 if a sponsor cannot */
};

/* The words that apply, in the order of `names`. */
struct list status_rename(struct arena *arena, unsigned statuses, const struct status_name *names);

/* SRRP's and srrpadm's one word: "active" if the domain belongs in the zone, or else "inactive". */
const char *status_effective(unsigned statuses);

/*
 * The reason of the call's refusal. If one of the sponsor's own bans was the cause, it adds where
 * that is lifted: in RRP for a domain's lock, and otherwise in EPP.
 */
const char *status_reason_with_remedy(const struct call *call);

#endif
