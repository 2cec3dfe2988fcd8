/* One RRP request: what it asks for, and what the registry answered. */
#ifndef RRP_REQUEST_H
#define RRP_REQUEST_H

#include "common/registry/operations/edit.h"
#include "common/registry/operations/login.h"
#include "common/registry/operations/lookup.h"

#define RRP_VERSION "2.0.0"

/* Attributes and options, which a client may write in any letter case. */
enum rrp_parameter {
    RRP_ENTITY_NAME,
    RRP_DOMAIN_NAME,
    RRP_NAME_SERVER,
    RRP_NEW_NAME_SERVER,
    RRP_IP_ADDRESS,
    RRP_STATUS,
    RRP_PERIOD,
    RRP_CURRENT_EXPIRATION_YEAR,
    RRP_APPROVE,
    RRP_TARGET,
    RRP_ID,
    RRP_PASSWORD,
    RRP_NEW_PASSWORD,
    RRP_PARAMETERS,
};

#define RRP_HAS(parameter) (1U << RRP_##parameter)

/* The request's values, in their stored forms. */
struct rrp_values {
    const char *name; /* of the domain or the name server */
    const char *new_name;
    int64_t months, current_year; /* each is 0 if it is not given */
    struct edits name_servers, statuses, addresses;
    struct list new_name_servers; /* of a domain that is being added */
    bool approved;
};

/* What the command has found or made. Each sets only what its reply needs. */
struct rrp_outcome {
    int code; /* of a CHECK; 0 for the usual code of success */
    const struct domain_view *domain;
    const struct host_view *host;
};

struct rrp_request {
    struct call *call;
    const struct rrp_verb *verb; /* NULL if unknown */
    const struct rrp_command *command;
    struct list parameters[RRP_PARAMETERS]; /* the values as they were sent */
    struct rrp_values values;
    struct login login;

    int code;                 /* of a refusal that is the protocol's own; otherwise 0 */
    struct refusal bad_value; /* a client hears of it only after its login has been checked again */
    struct rrp_outcome outcome;
};

struct rrp_command {
    const char *verb;
    const char *entity; /* NULL for a command that takes none */
    void (*execute)(struct call *call, struct rrp_request *request);       /* may be NULL */
    void (*render)(struct buffer *out, const struct rrp_request *request); /* may be NULL */
    enum store_mode mode;
    unsigned required, optional, repeating;
};

/* RFC 2832's six statuses. Ends with a NULL word. */
extern const struct status_name rrp_statuses[];

/* The first value of a parameter as it was sent, or NULL. */
const char *rrp_value(const struct rrp_request *request, enum rrp_parameter parameter);

bool rrp_is_verb(const struct rrp_request *request, const char *name);

/*
 * Refuses the call with one of RRP's own codes, unless it is refused already. Always returns false.
 */
bool rrp_refuse(struct rrp_request *request, int code, const char *format, ...) PRINTF(3, 4);

#endif
