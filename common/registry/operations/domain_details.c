#include "common/registry/operations/domain_details.h"

#include "common/base/address.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/host.h"
#include "common/registry/operations/delegation.h"
#include "common/registry/operations/dnssec.h"
#include "common/registry/operations/inline_contacts.h"
#include "common/registry/schema/cluster_table.h"

#include <inttypes.h>

bool domain_details_go_beyond_term(const struct domain_details *details)
{
    for (size_t role = 0; role < CONTACT_ROLES; role++)
        if (details->contacts[role].given)
            return true;
    return details->entries_given || details->ds_given || details->delegate != CHOICE_NOT_GIVEN ||
           details->registrant_ref;
}

bool domain_details_check_term(struct call *call, int64_t term)
{
    const int64_t longest_period = 1200;
    int64_t maximum = call->config->maximum_period ? call->config->maximum_period : longest_period;
    return term <= maximum ||
           call_refuse(call, RESULT_TERM_TOO_LONG,
                       "the term is longer than maximum-period, %" PRId64 " months", maximum);
}

/*
 * A request has room for one address of each family. One that only repeats a host's first
 * addresses, as they were shown, leaves the host its others.
 */
static struct list keep_further_addresses(struct call *call, const struct domain *domain,
                                          const struct list *entries)
{
    struct list kept = {0};
    for (size_t i = 0; i < entries->count; i++) {
        struct name_server server = cluster_parse_entry(call->arena, entries->items[i]);
        const struct host *host =
            name_within(server.name, domain->name) ? host_load(call, server.name) : NULL;
        if (host &&
            text_equal(address_first_of_family(&host->addresses, false),
                       address_first_of_family(&server.addresses, false)) &&
            text_equal(address_first_of_family(&host->addresses, true),
                       address_first_of_family(&server.addresses, true)))
            server.addresses = host->addresses;
        list_add(call->arena, &kept, cluster_format_entry(call->arena, &server));
    }
    return kept;
}

/* These return whether the domain has changed. */

static bool set_term(struct domain *domain, int64_t term)
{
    bool changed = domain->term != term || domain->zero_term != (term == 0);
    domain->term = term;
    domain->zero_term = term == 0;
    return changed;
}

static bool set_hold(struct domain *domain, bool held)
{
    bool changed = domain->inactive != held;
    domain->inactive = held;
    return changed;
}

static bool set_reference(struct domain *domain, const char *text)
{
    const char *before = domain->registrant_ref;
    domain->registrant_ref = *text ? text : NULL;
    return !text_equal(before, domain->registrant_ref);
}

bool domain_details_apply(struct call *call, struct domain *domain,
                          const struct domain_details *details, struct list *changed)
{
    struct arena *arena = call->arena;
    if (!inline_contacts_apply(call, domain, details->contacts, changed))
        return false;
    struct list entries = keep_further_addresses(call, domain, &details->entries);
    if (details->entries_given && delegation_set_entries(call, domain, &entries))
        list_add(arena, changed, "name servers");
    if (details->ds_given && dnssec_replace(call, domain, &details->ds))
        list_add(arena, changed, "ds");
    if (details->delegate != CHOICE_NOT_GIVEN && set_hold(domain, details->delegate == CHOICE_NO))
        list_add(arena, changed, "status");
    if (details->term_given && domain_details_check_term(call, details->term) &&
        set_term(domain, details->term))
        list_add(arena, changed, "term");
    if (details->registrant_ref && set_reference(domain, details->registrant_ref))
        list_add(arena, changed, "registrant-ref");
    return call_ok(call);
}
