#include "common/registry/objects/cluster.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/event.h"
#include "common/registry/objects/history.h"
#include "common/registry/objects/host.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#include <inttypes.h>

struct cluster *cluster_load(struct call *call, int64_t id)
{
    return record_load(call, &cluster_table, key_of_number(call->arena, id));
}

struct cluster *cluster_find(struct call *call, int64_t id)
{
    struct cluster *cluster = cluster_load(call, id);
    if (!cluster)
        call_refuse(call, RESULT_UNREADABLE, "the record of cluster %" PRId64 " is missing", id);
    return cluster;
}

struct cluster *cluster_find_own(struct call *call, int64_t id)
{
    struct cluster *cluster = id > 0 ? cluster_load(call, id) : NULL;
    if (!cluster || cluster->deleted)
        call_refuse(call, RESULT_NO_CLUSTER, "there is no cluster with that cluster-id");
    else if (!actor_speaks_for(call, cluster->registrar))
        call_refuse(call, RESULT_DENIED, "cluster %" PRId64 " belongs to another registrar", id);
    return call_ok(call) ? cluster : NULL;
}

struct cluster *cluster_of(struct call *call, const struct domain *domain)
{
    return domain->cluster ? cluster_find(call, domain->cluster) : NULL;
}

struct list cluster_names_of(struct call *call, const struct domain *domain)
{
    return cluster_names(call->arena, cluster_of(call, domain));
}

/* The names that domains are delegated to by way of the cluster, which may be NULL. */
static struct list hosts_in_use(struct arena *arena, const struct cluster *cluster)
{
    return cluster && cluster->in_use ? cluster_names(arena, cluster) : (struct list){0};
}

/* `event` is NULL for a change to the marks that only follow from the cluster's domains. */
static bool write_cluster(struct call *call, struct cluster *cluster, struct event *event)
{
    struct arena *arena = call->arena;
    struct list before = hosts_in_use(arena, record_as_stored(arena, &cluster_table, cluster));
    struct list after = hosts_in_use(arena, cluster);
    if (!event)
        record_save(call, &cluster_table, cluster);
    else if (!cluster->in_use && (cluster->automatic || cluster->deleted))
        event_delete_object(call, event, cluster);
    else
        event_save_object(call, event, cluster);
    for (size_t i = 0; i < after.count; i++)
        if (!list_has(&before, after.items[i]))
            host_note_user(call, after.items[i], cluster->registrar);
    for (size_t i = 0; i < before.count; i++)
        if (!list_has(&after, before.items[i]))
            host_note_leaver(call, before.items[i], cluster->registrar);
    return call_ok(call);
}

int64_t cluster_add_for_domain(struct call *call, struct cluster cluster)
{
    cluster.id = store_next_number(call->store, call->arena);
    cluster.in_use = true;
    write_cluster(call, &cluster, NULL);
    return cluster.id;
}

bool cluster_save(struct call *call, struct cluster *cluster, enum event_operation operation,
                  const char *detail)
{
    if (history_takes_in(operation)) {
        cluster->updated = call->now;
        cluster->updated_by = actor_name(call);
    }
    const char *name = text_number(call->arena, cluster->id, 1);
    return write_cluster(call, cluster, event_start(call, OBJECT_CLUSTER, name, operation, detail));
}

bool cluster_list_users(struct call *call, int64_t id, struct list *names, size_t limit)
{
    /* One domain has at most two rows, so more rows than these are more domains than the limit. */
    struct page page = page_read(call, domains_of_cluster(call->arena, id), NULL, 2 * limit + 1);
    for (size_t i = 0; i < page.count; i++)
        list_add_new(call->arena, names, key_last_name(call->arena, page.rows[i].key));
    return names->count <= limit;
}

const char *cluster_other_user(struct call *call, int64_t id, const char *except)
{
    struct list names = {0};
    cluster_list_users(call, id, &names, 1);
    if (except)
        list_remove(&names, except);
    return list_first(&names);
}

void cluster_note_user(struct call *call, int64_t id)
{
    struct cluster *cluster = cluster_find(call, id);
    if (!cluster || (cluster->in_use && !cluster->unlisted))
        return;
    cluster->in_use = true;
    cluster->unlisted = false;
    write_cluster(call, cluster, NULL);
}

void cluster_note_leaver(struct call *call, int64_t id)
{
    if (cluster_other_user(call, id, NULL))
        return;
    struct cluster *cluster = cluster_find(call, id);
    if (!cluster)
        return;
    cluster->in_use = false;
    if (cluster->deleted || cluster->automatic)
        cluster_save(call, cluster, EVENT_RELEASE, NULL);
    else
        write_cluster(call, cluster, NULL);
}
