#include "common/registry/operations/name_server_change.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/dependant.h"
#include "common/registry/objects/host.h"
#include "common/registry/operations/cluster_request.h"
#include "common/registry/operations/delegation.h"
#include "common/registry/operations/glue.h"

static bool refuse_without_glue(struct call *call, const struct domain *domain, const char *name)
{
    return call_refuse(call, RESULT_NO_GLUE,
                       "the name server %s lies within %s, so it needs an address", name,
                       domain->name);
}

/* A zone's own name servers count as hosts, since no registrar could create those within it. */
static bool check_host(struct call *call, const struct domain *domain, const char *name)
{
    const struct host *host = host_load_registered(call, name);
    if (!host && !dependant_zone_of_host(call, name))
        return call_refuse(call, RESULT_NO_HOST, "there is no host %s", name);
    if (name_within(name, domain->name) && !(host && host->addresses.count))
        return refuse_without_glue(call, domain, name);
    return true;
}

/* Addresses that would not become glue are refused, unless they only repeat the host's own. */
static bool set_glue(struct call *call, const struct domain *domain,
                     const struct name_server *server)
{
    bool is_within = name_within(server->name, domain->name);
    if (server->addresses.count == 0)
        return !is_within || refuse_without_glue(call, domain, server->name);
    if (!glue_check_address_count(call, server))
        return false;
    const struct domain *parent = is_within ? domain : domain_load_enclosing(call, server->name);
    if (parent && text_equal(parent->registrar, domain->registrar))
        return glue_set_host(call, parent, server, false);
    const struct host *host = host_load(call, server->name);
    return (host && list_same(&host->addresses, &server->addresses)) ||
           call_refuse(
               call, RESULT_INVALID,
               "the name server %s lies within none of your domains, so it takes no address",
               server->name);
}

static struct edits edits_of(struct arena *arena, const struct name_server_change *change)
{
    struct edits edits = {0};
    for (size_t i = 0; i < change->removed.count; i++)
        edit_add(arena, &edits, change->removed.items[i], NULL);
    for (size_t i = 0; i < change->added.count; i++)
        edit_add(arena, &edits, NULL, cluster_entry_name(arena, change->added.items[i]));
    return edits;
}

/* The entries that stay are kept as they are. A new one is a name alone: its host has the glue. */
static struct list entries_after(struct arena *arena, const struct cluster *old,
                                 const struct name_server_change *change)
{
    struct list entries = {0};
    for (size_t i = 0; old && i < old->entries.count; i++)
        if (!list_has(&change->removed, cluster_entry_name(arena, old->entries.items[i])))
            list_add(arena, &entries, old->entries.items[i]);
    for (size_t i = 0; i < change->added.count; i++)
        list_add(arena, &entries, cluster_entry_name(arena, change->added.items[i]));
    return entries;
}

bool name_server_change_apply(struct call *call, struct domain *domain,
                              const struct name_server_change *change, struct list *details)
{
    struct arena *arena = call->arena;
    struct edits edits = edits_of(arena, change);
    if (edits.count == 0)
        return true;
    struct cluster *old = cluster_of(call, domain);
    struct list names = cluster_names(arena, old);
    if (!cluster_request_check_maximum(call, edit_count_after(&edits, &names)) ||
        !edit_apply_in(call, &edits, &names, "the domain's name servers") ||
        (names.count && !cluster_request_check_entries(call, &names)))
        return false;
    for (size_t i = 0; i < change->added.count && call_ok(call); i++) {
        struct name_server server = cluster_parse_entry(arena, change->added.items[i]);
        if (change->are_attributes)
            set_glue(call, domain, &server);
        else
            check_host(call, domain, server.name);
    }
    edit_describe(arena, details, "name servers", names);
    return call_ok(call) &&
           delegation_use_entries(call, domain, old, entries_after(arena, old, change));
}
