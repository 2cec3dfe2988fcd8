/* The filters by which actions choose domains. */
#ifndef SRS_DOMAIN_FILTER_H
#define SRS_DOMAIN_FILTER_H

#include "common/registry/operations/domain_search.h"
#include "srrpd/srs/domain_xml.h"

/* Reads the action's DomainNameFilter elements into the search's names and patterns. */
bool domain_filter_read_names(struct reading reading, struct domain_search *search);

/* The other filters of a DomainDetailsQry. What is NULL, 0 or not given passes every domain. */
struct domain_filter {
    unsigned fields; /* those that it looks at */
    const char *status, *registrant_ref, *audit_text, *action_id;
    enum choice delegate;
    int64_t term;
    struct server_filter {
        const char *name, *addresses[2];
    } * servers; /* one of them must fit */
    size_t server_count;
    struct contact_parts contacts[CONTACT_ROLES];
    struct date_range registered, locked, cancelled, billed_until;
};

struct domain_filter domain_filter_read(struct reading reading);

/* It looks only at the view, so a filter can find out nothing that the actor may not see. */
bool domain_filter_passes(struct arena *arena, const struct domain_filter *filter,
                          const struct domain_version *version);

#endif
