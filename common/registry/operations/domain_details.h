/* The parts of a domain that one request can give together, for a new domain or an old one. */
#ifndef OPERATIONS_DOMAIN_DETAILS_H
#define OPERATIONS_DOMAIN_DETAILS_H

#include "common/registry/call/value.h"
#include "common/registry/operations/contact_edit.h"
#include "common/registry/schema/domain_table.h"

/* What is not given stays as it is. */
struct domain_details {
    struct inline_contact contacts[CONTACT_ROLES];
    bool entries_given, ds_given, term_given;
    struct list entries; /* as a cluster has them */
    struct list ds;
    int64_t term;
    enum choice delegate;
    const char *registrant_ref; /* "" clears it */
};

/* Returns whether anything but the term is given. */
bool domain_details_go_beyond_term(const struct domain_details *details);

/* Adds a word for each part that has changed to `changed`. The caller saves the domain. */
bool domain_details_apply(struct call *call, struct domain *domain,
                          const struct domain_details *details, struct list *changed);

/* Refuses a term that is longer than maximum-period. */
bool domain_details_check_term(struct call *call, int64_t term);

#endif
