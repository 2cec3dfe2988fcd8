/* The record of a domain, and the indexes that find it. */
#ifndef SCHEMA_DOMAIN_TABLE_H
#define SCHEMA_DOMAIN_TABLE_H

#include "common/registry/schema/ban.h"
#include "common/registry/schema/table.h"
#include "common/registry/schema/transfer_fields.h"

enum stage {
    STAGE_REGISTERED,
    STAGE_DELETE_NOTIFY, /* expired, but other domains depend on its hosts */
    STAGE_LAPSED,
    STAGE_REDEMPTION,
};
extern const char *const stage_words[];

/* The attribute that names a domain's contact, by enum contact_role. Ends with NULL. */
extern const char *const domain_contact_attributes[];

/* The values that an import makes up if its file lacks them, and that a later one may fill in. */
enum assumed {
    ASSUMED_REGISTRAR = 1 << 0,
    ASSUMED_CREATED = 1 << 1,
    ASSUMED_EXPIRY = 1 << 2,
};

struct domain {
    struct record record;
    const char *name, *roid, *registrar, *auth;
    int64_t inactive; /* the sponsor's hold */
    int64_t cluster, expires, paid_until;
    int64_t expiry_second;      /* of the day `expires`, counted from midnight */
    int64_t first_renewed_from; /* the earliest expiry date that a registrar has extended */
    int64_t created, updated, transferred, restored;
    const char *created_by, *updated_by;
    struct list ds;
    struct list keys; /* those from which DS records were made */
    struct list ttls; /* those that the sponsor has chosen */
    struct list contacts[CONTACT_ROLES];
    int64_t bans;
    const char *registry_lock, *registry_hold; /* the operator's reasons */
    int64_t stage, stage_ends;
    struct list refundable;
    struct list auto_renewed_to; /* the last dates of the refundable charges that were automatic */
    const char *transfer_to;
    int64_t transfer_requested;
    struct transfer_terms transfer_terms;
    struct transfer_outcome last_transfer;
    const char *registrant_ref; /* the sponsor's own reference for its customer */
    int64_t term;               /* the months of a renewal; 0 for default-period */
    /* With either, it lapses when it expires. The first is the sponsor's, the second the
     * registry's. */
    int64_t zero_term, no_auto_renew;
    int64_t assumed; /* of enum assumed; only while nothing but imports has changed the domain */

    /* Not fields: what the store had when domain_load read it. */
    int64_t stored_cluster;
    const char *stored_registrar;
    struct list stored_contacts;
};

/* A charge for the time `from` to `to`, which a deletion before `until` takes back. */
struct refundable {
    int64_t until, amount, from, to;
    bool registration, transfer; /* what it was for, if not for a renewal */
    int64_t own_price;           /* of a year, if it was charged at the name's own price; or 0 */
};

bool refundable_parse(struct arena *arena, const char *text, struct refundable *charge);
const char *refundable_format(struct arena *arena, const struct refundable *charge);

/* Returns whether the charge is for a renewal that the life cycle made. */
bool refundable_is_automatic(struct arena *arena, const struct domain *domain,
                             const struct refundable *charge);

/* The expiry date with its time of day, which is midnight unless the registration gave it one. */
int64_t domain_expiry_time(const struct domain *domain);

/* When the life cycle's next step is due. */
int64_t domain_deadline(const struct domain *domain);

/* Returns whether the domain keeps its cluster from being deleted. */
bool domain_needs_cluster(const struct domain *domain);

/* The ids of its contacts in all roles, each once. */
struct list domain_contact_ids(struct arena *arena, const struct domain *domain);

extern const struct table domain_table;
extern const struct index domains_by_registrar, domains_by_cluster, domains_by_redemption,
    domains_by_operator_lock, domains_by_contact;
/* The keys of these two start with a time: domain_deadline, and when the transfer was asked for. */
extern const struct index domains_by_deadline, domains_by_transfer;

const char *domain_key(struct arena *arena, const char *name);

/* How a domain uses its cluster. A locked domain is listed as active or inactive too. */
enum cluster_use {
    CLUSTER_USE_ACTIVE,
    CLUSTER_USE_INACTIVE,
    CLUSTER_USE_LOCKED,
};

/* Every key in these ranges ends with a domain's name. */
struct range domains_within(struct arena *arena, const char *name);
struct range domains_of_registrar(struct arena *arena, const char *registrar);
struct range domains_of_registrar_within(struct arena *arena, const char *registrar,
                                         const char *name);
struct range domains_of_cluster(struct arena *arena, int64_t cluster);
struct range domains_of_cluster_by_use(struct arena *arena, int64_t cluster, enum cluster_use use);
struct range domains_of_cluster_in_redemption(struct arena *arena, int64_t cluster);
struct range domains_of_cluster_locked_by_operator(struct arena *arena, int64_t cluster);
struct range domains_of_contact(struct arena *arena, const char *contact);
struct range domains_of_contact_locked_by_operator(struct arena *arena, const char *contact);

#endif
