#include "common/registry/operations/cluster_request.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/redemption.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#include <inttypes.h>

bool cluster_request_check_maximum(struct call *call, size_t count)
{
    int64_t most = call->config->maximum_ns;
    return most == 0 || (int64_t)count <= most ||
           call_refuse(call, RESULT_NAME_SERVER_COUNT,
                       "too many name servers: %zu, and maximum-ns is %" PRId64, count, most);
}

bool cluster_request_check_entries(struct call *call, const struct list *entries)
{
    const struct config *config = call->config;
    int64_t count = (int64_t)entries->count;
    struct list names = {0};
    for (size_t i = 0; i < entries->count; i++) {
        struct name_server server = cluster_parse_entry(call->arena, entries->items[i]);
        if (!list_add_new(call->arena, &names, server.name))
            return call_refuse(call, RESULT_NOT_UNIQUE, "the name server %s is given twice",
                               server.name);
        if (!glue_check_address_count(call, &server))
            return false;
    }
    if (count < config->minimum_ns)
        return call_refuse(call, RESULT_NAME_SERVER_COUNT,
                           "too few name servers: %" PRId64 ", and minimum-ns is %" PRId64, count,
                           config->minimum_ns);
    return cluster_request_check_maximum(call, entries->count);
}

int64_t cluster_request_create(struct call *call, const struct list *entries)
{
    if (!actor_require_registrar(call) || !cluster_request_check_entries(call, entries) ||
        !glue_check_entries(call, entries, NULL))
        return 0;
    struct cluster cluster = {.id = store_next_number(call->store, call->arena),
                              .registrar = call->actor.id,
                              .entries = *entries};
    return cluster_save(call, &cluster, EVENT_CREATE, NULL) ? cluster.id : 0;
}

/* NULL if no domain uses the cluster in that way. */
static const struct domain *first_user(struct call *call, int64_t id, enum cluster_use use)
{
    const char *key = page_first_key(call, domains_of_cluster_by_use(call->arena, id, use));
    return key ? domain_find(call, key_last_name(call->arena, key)) : NULL;
}

bool cluster_request_may_change(struct call *call, int64_t id)
{
    const struct domain *locked = first_user(call, id, CLUSTER_USE_LOCKED);
    return !locked || domain_permits(call, locked, OPERATION_UPDATE);
}

/* The same entries in another order are saved, but are no change to the cluster's domains. */
static bool save_entries(struct call *call, struct cluster *cluster, const struct list *old_entries)
{
    const char *text = list_join(call->arena, &cluster->entries, ", ");
    if (!list_same(old_entries, &cluster->entries))
        return cluster_save(call, cluster, EVENT_SET_NAME_SERVERS,
                            text_join(call->arena, "to ", text));
    return cluster_save(call, cluster, EVENT_UPDATE, NULL);
}

bool cluster_request_set_entries(struct call *call, int64_t id, const struct list *entries)
{
    struct cluster *cluster = cluster_find_own(call, id);
    if (!cluster || !cluster_request_check_entries(call, entries) ||
        !glue_check_entries(call, entries, &cluster->entries))
        return false;
    struct list old_entries = cluster->entries;
    if (!list_same(&old_entries, entries))
        redemption_leave_cluster(call, cluster);
    if (!cluster_request_may_change(call, id))
        return false;
    cluster->entries = *entries;
    cluster->automatic = cluster->unlisted = false;
    if (cluster->in_use && !glue_follow_cluster(call, cluster))
        return false;
    if (!record_is_changed(call->arena, &cluster_table, cluster))
        return true;
    return save_entries(call, cluster, &old_entries);
}

bool cluster_request_delete(struct call *call, int64_t id)
{
    struct cluster *cluster = cluster_find_own(call, id);
    if (!cluster)
        return false;
    const struct domain *user = first_user(call, id, CLUSTER_USE_ACTIVE);
    /* A held domain is shown as inactive, so its hold is the cause to name. */
    if (user && !user->registry_hold)
        call_refuse(call, RESULT_CLUSTER_IN_USE,
                    "cluster %" PRId64 " is in use by the %s domain %s", id,
                    user->stage == STAGE_LAPSED ? "lapsed" : "active", user->name);
    if (!call_ok(call))
        return false;
    redemption_leave_cluster(call, cluster);
    if (!cluster_request_may_change(call, id))
        return false;
    cluster->deleted = true;
    cluster->entries = (struct list){0};
    return cluster_save(call, cluster, EVENT_DELETE_CLUSTER, NULL);
}
