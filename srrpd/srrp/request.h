/* One SRRP request: what it asks for, and what the registry answered. */
#ifndef SRRP_REQUEST_H
#define SRRP_REQUEST_H

#include "common/registry/operations/agreement.h"
#include "common/registry/operations/contact_request.h"
#include "common/registry/operations/listing.h"
#include "common/registry/operations/lookup.h"
#include "common/registry/operations/price_request.h"
#include "common/registry/operations/quote.h"
#include "common/registry/operations/receipt.h"
#include "common/registry/operations/registration.h"
#include "srrpd/session/session.h"

enum srrp_attribute {
    SRRP_DOMAIN_NAME,
    SRRP_DOMAIN_AUTH,
    SRRP_EXPIRE_DATE,
    SRRP_STATUS,
    SRRP_CLUSTER_ID,
    SRRP_GET_SPECIFIC,
    SRRP_NAME_SERVERS, /* nsN-name and nsN-address */
    SRRP_REQUEST_ID,
    SRRP_DS,
    SRRP_AFTER,
    SRRP_LIMIT,
    SRRP_CONTACT_ID,
    SRRP_DISCLOSE,
    SRRP_PRICE,
    SRRP_RESTORE_PRICE,
    SRRP_FIRST_ROLE,                                    /* and one for each further contact_role */
    SRRP_FIRST_FIELD = SRRP_FIRST_ROLE + CONTACT_ROLES, /* and one for each further contact_field */
    SRRP_ATTRIBUTES = SRRP_FIRST_FIELD + CONTACT_FIELDS,
};

#define SRRP_HAS(attribute) (1U << SRRP_##attribute)
#define SRRP_HAS_ROLES (((1U << CONTACT_ROLES) - 1) << SRRP_FIRST_ROLE)
#define SRRP_HAS_FIELDS (((1U << CONTACT_FIELDS) - 1) << SRRP_FIRST_FIELD)

/* The request's values, in their stored forms. */
struct srrp_values {
    struct registration domain; /* the values of every command on a domain or a cluster */
    struct list ds;
    struct agreement agreement;
    struct list wanted; /* what get-specific asks for, as its words in lower case */
    const char *contact_id;
    struct contact_edit contact;
    const char *after;
    int64_t limit;
};

/* The [policy] in force, which is known only inside the transaction. */
struct srrp_defaults {
    int64_t inactive, period, maximum_period, transfer_default, transfer_timeout;
    int64_t minimum_ns, maximum_ns;
};

/* What the command has found or made. Each sets only what its reply needs. */
struct srrp_outcome {
    const struct domain_view *domain;
    int64_t cluster;
    struct list entries;
    const char *obstacle; /* to registering the name */
    const char *contact_id;
    struct contact_view contact;
    struct account_view account;
    struct listing listing;
    struct srrp_defaults defaults;
    struct zone_prices prices;
    struct name_quote quote;
};

struct srrp_request {
    struct call *call;
    const char *words;                  /* the header's command */
    const struct srrp_command *command; /* NULL if unknown */
    struct wire_message message;
    struct login login;

    struct list attributes[SRRP_ATTRIBUTES]; /* the values as they were sent */
    struct srrp_values values;
    struct receipt_request receipt; /* its id is NULL if there is no request-id */
    /*
     * A client hears of these only after its login. The second is remembered under its request-id.
     */
    struct refusal bad_attribute, bad_value;

    struct srrp_outcome outcome;
    struct list first_reply; /* the lines to send, if the request has a request-id */
};

/* A command that writes also takes a request-id. */
struct srrp_command {
    const char *words;
    void (*execute)(struct call *call, struct srrp_request *request);
    void (*render)(struct buffer *out, const struct srrp_request *request); /* may be NULL */
    enum store_mode mode;
    unsigned required, optional;
    enum listing_kind listing; /* for a LIST command */
};

#endif
