#include "common/registry/operations/host_request.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/dependant.h"
#include "common/registry/objects/host.h"
#include "common/registry/objects/message.h"
#include "common/registry/operations/ban_edit.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/host_rename.h"
#include "common/registry/operations/lock.h"
#include "common/registry/schema/page.h"

static bool refuse_missing(struct call *call, const char *name)
{
    if (call->rules & RULE_REASONS_IN_EPP_WORDS)
        return call_refuse(call, RESULT_NO_HOST, "there is no host %s", name);
    return call_refuse(call, RESULT_NO_HOST, "the name server %s is not registered", name);
}

static bool refuse_parent(struct call *call, const char *name, const struct domain *parent)
{
    if (call->rules & RULE_REASONS_IN_EPP_WORDS)
        return call_refuse(call, RESULT_DENIED,
                           "%s lies within %s, which belongs to another registrar", name,
                           parent->name);
    return call_refuse(call, RESULT_DENIED, "%s belongs to another registrar", parent->name);
}

bool host_request_find_own(struct call *call, const char *name, struct found_host *found)
{
    *found = (struct found_host){.host = host_load_registered(call, name)};
    if (!found->host)
        return refuse_missing(call, name);
    found->parent = domain_load_enclosing(call, name);
    if (!actor_speaks_for(call, host_sponsor(found->host, found->parent)))
        return call_refuse(call, RESULT_DENIED, "%s belongs to another registrar",
                           host_phrase(call, name));
    return call_ok(call);
}

static bool parent_permits(struct call *call, const struct found_host *found,
                           enum operation operation)
{
    return !found->parent || domain_permits(call, found->parent, operation);
}

bool host_request_is_taken(struct call *call, const char *name)
{
    return host_load_registered(call, name) != NULL;
}

/* Gives the host a name that no one has added, under a domain that the registrar may change. */
static bool take_name(struct call *call, struct host *host, const char *name)
{
    const struct domain *parent = domain_load_enclosing(call, name);
    const struct host *present = host_load(call, name);
    if (!actor_require_registrar(call))
        return false;
    if (present && host_request_is_taken(call, name))
        return call_refuse(call, RESULT_HOST_TAKEN, "%s exists already", host_phrase(call, name));
    if (!parent && config_zone_of(call->config, name))
        return call_refuse(call, RESULT_NO_PARENT, "the parent domain of %s is not registered",
                           name);
    if (parent && !actor_speaks_for(call, parent->registrar))
        return refuse_parent(call, name, parent);
    host->record.stored = NULL;
    host_take_over(host, present);
    host->name = name;
    host->registrar = parent ? NULL : call->actor.id;
    return !parent || (domain_permits(call, parent, OPERATION_CHANGE_HOSTS) &&
                       glue_check_new_name(call, parent, name));
}

static bool check_new_address(struct call *call, const char *address)
{
    if (!glue_check_reachable(call, address))
        return false;
    const char *fault = glue_address_fault(call->arena, address);
    if (fault)
        return call_refuse(call, RESULT_RESTRICTED_ADDRESS, "%s", fault);
    if ((call->rules & RULE_ONE_HOST_TO_AN_ADDRESS) &&
        page_first_key(call, hosts_at_address(call->arena, address)))
        return call_refuse(call, RESULT_NOT_UNIQUE, "another name server has the address %s",
                           address);
    return true;
}

static struct list values_not_in(struct arena *arena, const struct list *values,
                                 const struct list *others)
{
    struct list rest = {0};
    for (size_t i = 0; i < values->count; i++)
        if (!list_has(others, values->items[i]))
            list_add(arena, &rest, values->items[i]);
    return rest;
}

static bool edit_addresses(struct call *call, struct host *host, const struct edits *edits)
{
    struct list before = host->addresses;
    if (!edit_apply_in(call, edits, &host->addresses, "the host's addresses"))
        return false;
    /* An imported host may be past the limit already. */
    if (host->addresses.count > before.count &&
        !glue_check_address_count(call, &(struct name_server){host->name, host->addresses}))
        return false;
    if (!host->registrar && host->addresses.count == 0 &&
        !(call->rules & RULE_ADDRESSES_ONLY_FOR_GLUE))
        return call_refuse(call, RESULT_MISSING, "the name server %s needs an address", host->name);
    struct list added = values_not_in(call->arena, &host->addresses, &before);
    /* Its addresses are of no use outside the zones, but one that is added is still a mistake. */
    if (host->registrar && (call->rules & RULE_ADDRESSES_ONLY_FOR_GLUE))
        host->addresses = added;
    if (host->registrar && host->addresses.count > 0)
        return call_refuse(call, RESULT_INVALID,
                           "%s is outside this registry's zones, so it takes no address",
                           host->name);
    for (size_t i = 0; i < added.count && call_ok(call); i++)
        check_new_address(call, added.items[i]);
    return call_ok(call);
}

/*
 * Refuses to leave a host within the zones with no address if its parent is delegated to it, or if
 * it had glue on which any delegation relied. `old` is the host before the change, or NULL.
 */
static bool check_glue_stays(struct call *call, const struct host *host, const struct host *old)
{
    if (host->registrar || host->addresses.count > 0)
        return true;
    const char *user = old && old->addresses.count > 0 ? dependant_of_host(call, old->name) : NULL;
    bool has_new_name = !old || !text_equal(old->name, host->name);
    const struct domain *parent = has_new_name ? domain_load_enclosing(call, host->name) : NULL;
    if (!user && parent) {
        struct list servers = cluster_names_of(call, parent);
        if (list_has(&servers, host->name) || (old && list_has(&servers, old->name)))
            user = parent->name;
    }
    return !user || call_refuse(call, RESULT_NO_GLUE,
                                "%s is delegated to %s, so it needs an address", user, host->name);
}

static const char *join_details(struct call *call, const struct list *details)
{
    return details->count ? list_join(call->arena, details, "; ") : NULL;
}

bool host_request_create(struct call *call, const char *name, const struct host_change *change)
{
    struct host host = {0};
    struct list details = {0};
    if (!take_name(call, &host, name) || !edit_addresses(call, &host, &change->addresses) ||
        !check_glue_stays(call, &host, NULL) ||
        !ttl_apply_to_host(call, &host, &change->ttls, &details))
        return false;
    host_save(call, &host, EVENT_CREATE, join_details(call, &details));
    return call_ok(call);
}

/* The sponsor's own lock on the parent leaves it free to lock and unlock the host. */
static bool edit_statuses(struct call *call, const struct found_host *found, struct host *host,
                          const struct host_change *change)
{
    bool only_statuses = change->statuses.count > 0 && change->addresses.count == 0 &&
                         !change->new_name && !ttl_change_is_given(&change->ttls);
    return ban_edit_host(call, host, &change->statuses) &&
           parent_permits(call, found,
                          only_statuses ? OPERATION_SET_OWN_STATUSES : OPERATION_CHANGE_HOSTS);
}

/* TTLs are left to the caller, which has the details of their changes. */
static bool has_same_values(const struct host *old, const struct host *host)
{
    return text_equal(old->name, host->name) && old->bans == host->bans &&
           list_same(&old->addresses, &host->addresses);
}

bool host_request_update(struct call *call, const char *name, const struct host_change *change)
{
    struct found_host found;
    if (!host_request_find_own(call, name, &found))
        return false;
    struct host host = *found.host;
    struct list details = {0};
    bool renamed = change->new_name && !text_equal(name, change->new_name);
    host.automatic = false;
    if (found.parent)
        host.registrar = NULL;
    if (!edit_statuses(call, &found, &host, change) ||
        (renamed && !take_name(call, &host, change->new_name)) ||
        !edit_addresses(call, &host, &change->addresses) ||
        !check_glue_stays(call, &host, found.host) ||
        !ttl_apply_to_host(call, &host, &change->ttls, &details))
        return false;
    if ((call->rules & RULE_NO_EMPTY_HOST_UPDATES) && details.count == 0 &&
        has_same_values(found.host, &host))
        return true;
    if (host.bans != found.host->bans)
        list_add(call->arena, &details, ban_edit_describe(call->arena, host.bans));
    if (renamed)
        return host_rename_save(call, found.host, found.parent != NULL, &host,
                                join_details(call, &details));
    host_save(call, &host, EVENT_UPDATE, join_details(call, &details));
    return call_ok(call);
}

bool host_request_add(struct call *call, const char *name, const struct edits *addresses)
{
    return host_request_create(call, name, &(struct host_change){.addresses = *addresses});
}

bool host_request_edit(struct call *call, const char *name, const char *new_name,
                       const struct edits *addresses)
{
    return host_request_update(
        call, name, &(struct host_change){.addresses = *addresses, .new_name = new_name});
}

bool host_request_delete(struct call *call, const char *name)
{
    struct found_host found;
    if (!host_request_find_own(call, name, &found) ||
        !host_permits(call, found.host, OPERATION_DELETE) ||
        !parent_permits(call, &found, OPERATION_CHANGE_HOSTS))
        return false;
    const char *dependant = dependant_of_host(call, name);
    if (dependant)
        return call_refuse(call, RESULT_HOST_IN_USE, "%s is delegated to %s", dependant, name);
    host_remove(call, found.host, EVENT_DELETE, NULL);
    return call_ok(call);
}

bool host_request_set_lock(struct call *call, const char *name, bool locked)
{
    struct found_host found;
    if (!actor_require_operator(call) || !host_request_find_own(call, name, &found))
        return false;
    const char *lifted = locked ? NULL : lock_lift_bans(call->arena, &found.host->bans);
    if (!locked && !found.host->lock && !lifted)
        return call_refuse(call, RESULT_NO_SUCH_VALUE, "the registry has no lock on %s", name);
    found.host->lock = locked ? call->operator_reason : NULL;
    const struct event *event =
        host_save(call, found.host, locked ? EVENT_LOCK : EVENT_UNLOCK, lifted);
    message_tell_sponsor(call, host_sponsor(found.host, found.parent), event);
    /* The lock may have been all that kept an automatic host. */
    host_note_leaver(call, name, found.host->registrar);
    return call_ok(call);
}
