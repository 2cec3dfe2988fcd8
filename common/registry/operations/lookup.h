/* Looking one object up. What comes back is a view, with only what the actor may see. */
#ifndef OPERATIONS_LOOKUP_H
#define OPERATIONS_LOOKUP_H

#include "common/registry/objects/view.h"

/*
 * For any actor. NULL, and no refusal, if the name is not registered. `parts` are of enum
 * view_part.
 */
struct domain_view *lookup_domain(struct call *call, const char *name, unsigned parts);
struct host_view *lookup_host(struct call *call, const char *name, unsigned parts);

/* The registered domain that the name is at or below; or NULL. */
struct domain_view *lookup_enclosing_domain(struct call *call, const char *name, unsigned parts);

#define LOOKUP_HOST_LIMIT 100

struct found_hosts {
    struct host_view *views[LOOKUP_HOST_LIMIT];
    size_t count;
    bool has_more;
};

/* For any actor. The first hosts that have this address, which is in its canonical form. */
struct found_hosts *lookup_hosts_at_address(struct call *call, const char *address);

struct public_registrar {
    const char *id;
    struct registrar_details details;
};

/*
 * For any actor. The registrar with this id, IANA id or name, in that order; or NULL. With
 * gtld-profile the IANA id comes first. `text` may be any text.
 */
struct public_registrar *lookup_registrar(struct call *call, const char *text);

/*
 * For a registrar, which sees more with the domain's `secret`, if that is not NULL. A name that is
 * not registered refuses the call, and so does a wrong secret: see guess.h, also for `roid`.
 */
struct domain_view *lookup_domain_with_secret(struct call *call, const char *name, unsigned parts,
                                              const char *secret, const char *roid);

/* Each refuses the call unless the object exists and the actor speaks for its sponsor. */
struct domain_view *lookup_own_domain(struct call *call, const char *name, unsigned parts);
struct host_view *lookup_own_host(struct call *call, const char *name, unsigned parts);
bool lookup_own_contact(struct call *call, const char *id, struct contact_view *view);
bool lookup_own_cluster(struct call *call, int64_t id, struct list *entries);

/* The amounts are as they are printed. The two of credit may be "unlimited". */
struct account_view {
    const char *registrar, *balance, *credit_limit, *available_credit;
};

/* The account of the registrar that asks. */
bool lookup_own_account(struct call *call, struct account_view *view);

#endif
