#include "common/registry/operations/glue.h"

#include "common/base/address.h"
#include "common/base/text.h"
#include "common/dns/bidi.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/host.h"
#include "common/registry/objects/poll_queue.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#include <string.h>

bool glue_check_address_count(struct call *call, const struct name_server *server)
{
    return server->addresses.count <= GLUE_ADDRESS_LIMIT ||
           call_refuse(call, RESULT_INVALID, "the name server %s has more than %d addresses",
                       server->name, GLUE_ADDRESS_LIMIT);
}

const char *glue_address_fault(struct arena *arena, const char *address)
{
    const char *kind = address_unusable_kind(address);
    return kind ? text_join(arena, address, " is ", kind, ", and cannot be glue") : NULL;
}

bool glue_check_reachable(struct call *call, const char *address)
{
    if (!(call->rules & RULE_NO_RESTRICTED_ADDRESSES) || !address_is_restricted(address))
        return true;
    if ((call->rules & RULE_DOCUMENTATION_ADDRESSES_BY_SETTING) &&
        address_is_for_documentation(address))
        return call->config->documentation_addresses ||
               call_refuse(
                   call, RESULT_RESTRICTED_ADDRESS,
                   "%s is only for documentation, and the setting documentation-addresses is off",
                   address);
    return call_refuse(call, RESULT_RESTRICTED_ADDRESS, "%s is a restricted address", address);
}

/* Refuses an address that cannot be glue, unless it is among the `known` ones. */
static bool check_new_addresses(struct call *call, const struct name_server *server,
                                const struct list *known)
{
    for (size_t i = 0; i < server->addresses.count; i++) {
        const char *address = server->addresses.items[i];
        const char *fault = glue_address_fault(call->arena, address);
        if (list_has(known, address))
            continue;
        if (fault)
            return call_refuse(call, RESULT_RESTRICTED_ADDRESS, "the name server %s: %s",
                               server->name, fault);
        if (!glue_check_reachable(call, address))
            return false;
    }
    return true;
}

/* The addresses that the entries have for this name. */
static struct list addresses_in(struct arena *arena, const struct list *entries, const char *name)
{
    for (size_t i = 0; entries && i < entries->count; i++)
        if (text_equal(cluster_entry_name(arena, entries->items[i]), name))
            return cluster_parse_entry(arena, entries->items[i]).addresses;
    return (struct list){0};
}

bool glue_check_entries(struct call *call, const struct list *entries,
                        const struct list *old_entries)
{
    for (size_t i = 0; i < entries->count; i++) {
        struct name_server server = cluster_parse_entry(call->arena, entries->items[i]);
        struct list known = addresses_in(call->arena, old_entries, server.name);
        if (config_zone_of(call->config, server.name) &&
            !check_new_addresses(call, &server, &known))
            return false;
    }
    return true;
}

bool glue_check_new_name(struct call *call, const struct domain *parent, const char *name)
{
    for (const char *rest = name; !text_equal(rest, parent->name); rest = name_parent(rest)) {
        const char *label = arena_copy(call->arena, rest, strcspn(rest, "."));
        const char *fault = bidi_fault(call->arena, label);
        if (fault)
            return call_refuse(call, RESULT_BAD_ENCODING, "the name server %s %s", name, fault);
    }
    return true;
}

bool glue_set_host(struct call *call, const struct domain *parent, const struct name_server *server,
                   bool needed)
{
    struct host *host = host_load(call, server->name);
    if (server->addresses.count == 0) {
        if (needed && !(host && host->addresses.count))
            return call_refuse(call, RESULT_NO_GLUE,
                               "the name server %s lies within %s, so it needs an address",
                               server->name, parent->name);
        return true;
    }
    if (host && list_same(&host->addresses, &server->addresses))
        return true;
    if (!domain_permits(call, parent, OPERATION_CHANGE_HOSTS) ||
        (host && !host_permits(call, host, OPERATION_UPDATE)))
        return false;
    bool is_new = !host || host->automatic;
    struct host changed = {.name = server->name};
    if (is_new)
        host_take_over(&changed, host);
    else
        changed = *host;
    if (!check_new_addresses(call, server, &changed.addresses))
        return false;
    /* An import keeps the names that the old registry had. */
    if (is_new && !actor_is_registry(call) && !glue_check_new_name(call, parent, server->name))
        return false;
    changed.addresses = server->addresses;
    changed.registrar = NULL;
    host_save(call, &changed, is_new ? EVENT_CREATE : EVENT_UPDATE, NULL);
    return call_ok(call);
}

/* For a name within the zones: it has no registered host, or one that was given no address. */
static bool awaits_glue(struct call *call, const char *name)
{
    const struct host *host = host_load_registered(call, name);
    return !host || (!host->registrar && host->addresses.count == 0);
}

bool glue_attach(struct call *call, const struct domain *domain, const struct list *entries)
{
    for (size_t i = 0; i < entries->count && call_ok(call); i++) {
        struct name_server server = cluster_parse_entry(call->arena, entries->items[i]);
        if (name_within(server.name, domain->name)) {
            glue_set_host(call, domain, &server, true);
            continue;
        }
        const struct domain *parent =
            server.addresses.count ? domain_load_enclosing(call, server.name) : NULL;
        if (parent && text_equal(parent->registrar, domain->registrar) &&
            awaits_glue(call, server.name))
            glue_set_host(call, parent, &server, false);
    }
    return call_ok(call);
}

bool glue_follow_cluster(struct call *call, const struct cluster *cluster)
{
    for (size_t i = 0; i < cluster->entries.count && call_ok(call); i++) {
        struct name_server server = cluster_parse_entry(call->arena, cluster->entries.items[i]);
        const struct domain *parent = domain_load_enclosing(call, server.name);
        if (parent && text_equal(parent->registrar, cluster->registrar))
            glue_set_host(call, parent, &server, parent->cluster == cluster->id);
    }
    return call_ok(call);
}

static void check_deletion(struct call *call, struct store_row row, void *argument)
{
    (void)argument;
    const struct host *host = record_of_row(call, &host_table, row);
    if (host)
        host_permits(call, host, OPERATION_DELETE);
}

bool glue_may_delete_hosts(struct call *call, const struct domain *domain)
{
    page_visit_all(call, hosts_within(call->arena, domain->name), check_deletion, NULL);
    return call_ok(call);
}

static void delete_host(struct call *call, struct store_row row, void *argument)
{
    const struct domain *parent = argument;
    struct host *host = record_of_row(call, &host_table, row);
    if (!host)
        return;
    const char *user = page_first_key(call, clusters_naming(call->arena, host->name));
    if (user && host->automatic)
        return;
    const struct event *event = host_remove(call, host, EVENT_DELETE, NULL);
    if (!host->automatic)
        poll_queue_tell(call, parent->registrar, event, NOTICE_SPONSOR);
    const struct cluster *cluster = user ? cluster_find(call, key_last_number(user)) : NULL;
    if (cluster)
        host_note_user(call, host->name, cluster->registrar);
}

void glue_delete_hosts(struct call *call, struct domain *domain)
{
    page_visit_all(call, hosts_within(call->arena, domain->name), delete_host, domain);
}
