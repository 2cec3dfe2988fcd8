#include "common/registry/operations/import_cluster.h"

#include "common/base/text.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/schema/record.h"

/* The registrar and the entries, as one text; or NULL if an import should not share the cluster. */
static const char *describe(struct arena *arena, const struct cluster *cluster)
{
    if (!cluster || cluster->deleted || cluster->automatic)
        return NULL;
    return text_join(arena, cluster->registrar, " ", list_join(arena, &cluster->entries, " "));
}

void import_cluster_note(struct call *call, struct store_row row, void *map)
{
    const struct cluster *cluster = record_of_row(call, &cluster_table, row);
    const char *description = describe(call->arena, cluster);
    if (description)
        hash_map_set(map, hash_map_hash(description), cluster->id);
}

void import_cluster_share(const struct import_step *step, struct domain *domain,
                          const struct list *names)
{
    struct call *call = step->call;
    domain->cluster = 0;
    if (names->count == 0)
        return;
    struct cluster wanted = {.registrar = domain->registrar, .entries = *names};
    const char *description = describe(call->arena, &wanted);
    uint64_t hash = hash_map_hash(description);
    int64_t id = hash_map_get(step->terms.clusters, hash);
    if (!id || !text_equal(describe(call->arena, cluster_load(call, id)), description))
        id = cluster_add_for_domain(call, wanted);
    hash_map_set(step->terms.clusters, hash, id);
    domain->cluster = id;
}

void import_cluster_tidy(struct call *call, int64_t id)
{
    struct cluster *cluster = id ? cluster_load(call, id) : NULL;
    if (!cluster || cluster->in_use || cluster->record.last_event)
        return;
    cluster->automatic = true;
    cluster_save(call, cluster, EVENT_RELEASE, NULL);
}
