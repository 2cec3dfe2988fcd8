#include "common/registry/operations/host_rename.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/dependant.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/host.h"
#include "common/registry/objects/message.h"
#include "common/registry/operations/cluster_request.h"
#include "common/registry/operations/redemption.h"
#include "common/registry/schema/page.h"

/* A rename rewrites every cluster that names the host, in one transaction. */
#define RENAME_LIMIT 2000

static void rename_entry(struct call *call, struct cluster *cluster, const char *from,
                         const char *to)
{
    struct list entries = {0}, names = {0};
    for (size_t i = 0; i < cluster->entries.count; i++) {
        const char *entry = cluster->entries.items[i];
        const char *name = cluster_entry_name(call->arena, entry);
        bool renamed = text_equal(name, from);
        if (list_add_new(call->arena, &names, renamed ? to : name))
            list_add(call->arena, &entries, renamed ? to : entry);
    }
    cluster->entries = entries;
    cluster_save(call, cluster, EVENT_RENAME_HOST, text_join(call->arena, from, " to ", to));
}

/* Anyone can add a host outside the registry, which must give no power over its users. */
static bool check_not_shared(struct call *call, const char *name, const struct page *users)
{
    enum result result =
        (call->rules & RULE_NO_RENAMING_OF_SHARED_HOSTS) ? RESULT_HOST_SHARED : RESULT_DENIED;
    for (size_t i = 0; i < users->count && call_ok(call); i++) {
        const struct cluster *cluster = cluster_find(call, key_last_number(users->rows[i].key));
        if (cluster && !actor_speaks_for(call, cluster->registrar))
            return call_refuse(call, result, "other registrars' domains use %s", name);
    }
    return call_ok(call);
}

static bool users_permit_renaming(struct call *call, int64_t cluster)
{
    if (!(call->rules & RULE_RENAMING_DESPITE_USERS_BANS))
        return cluster_request_may_change(call, cluster);
    const char *key =
        page_first_key(call, domains_of_cluster_locked_by_operator(call->arena, cluster));
    return !key || domain_find_for(call, key_last_name(call->arena, key), OPERATION_UPDATE);
}

/* Does up to RENAME_LIMIT clusters. `event` is the one in which the old name ended. */
static bool rename_in_clusters(struct call *call, const struct event *event, bool has_parent,
                               const char *to)
{
    const char *from = event->name;
    struct page page = page_read(call, clusters_naming(call->arena, from), NULL, RENAME_LIMIT);
    struct list told = {0};
    if (!has_parent && !check_not_shared(call, from, &page))
        return false;
    /* An import has no other way to follow the previous registry, so the limit does not bind it. */
    if (page.next && !actor_is_registry(call))
        return call_refuse(call, RESULT_TOO_LARGE,
                           "%s is in more than %d sets of name servers, too many to rename at once",
                           from, RENAME_LIMIT);
    for (size_t i = 0; i < page.count && call_ok(call); i++) {
        struct cluster *cluster = cluster_find(call, key_last_number(page.rows[i].key));
        if (!cluster)
            break;
        bool own = actor_speaks_for(call, cluster->registrar);
        /* A domain in redemption follows only a host in the zones: its old name loses its glue. */
        if (!has_parent)
            redemption_leave_cluster(call, cluster);
        if (own && !users_permit_renaming(call, cluster->id))
            return false;
        rename_entry(call, cluster, from, to);
        if (!own && list_add_new(call->arena, &told, cluster->registrar))
            message_send(call, cluster->registrar, event, NOTICE_PARTY);
    }
    return call_ok(call);
}

/* Events are kept by name, so a rename has one under each of the two. */
bool host_rename_save(struct call *call, struct host *old, bool had_parent, struct host *renamed,
                      const char *other_changes)
{
    const char *from = old->name, *zone = dependant_zone_of_host(call, from);
    if (zone)
        return call_refuse(call, RESULT_HOST_LOCKED, "%s is a name server of %s", from, zone);
    const struct event *event =
        host_remove(call, old, EVENT_RENAME_HOST, text_join(call->arena, "to ", renamed->name));
    host_save(call, renamed, EVENT_RENAME_HOST,
              text_join(call->arena, "from ", from, other_changes ? "; " : NULL, other_changes));
    do
        rename_in_clusters(call, event, had_parent, renamed->name);
    while (actor_is_registry(call) && call_ok(call) && host_is_linked(call, from));
    return call_ok(call);
}
