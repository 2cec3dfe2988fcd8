#include "common/registry/import.h"

#include "common/base/text.h"
#include "common/registry/glue.h"
#include "common/registry/registration.h"

const char *import_cluster_names(struct call *call, const struct cluster *cluster)
{
    return cluster->deleted || cluster->automatic ? NULL
                                                  : list_join(call->arena, &cluster->entries, " ");
}

static int64_t share_cluster(struct call *call, const char *registrar, struct import_set *set)
{
    const struct cluster *cluster =
        set->cluster
            ? record_load(call, &cluster_table, record_key_number(call->arena, set->cluster))
            : NULL;
    if (!cluster || !text_equal(cluster->registrar, registrar) ||
        !text_equal(import_cluster_names(call, cluster), set->names))
        set->cluster = cluster_add(
            call, (struct cluster){.registrar = registrar,
                                   .in_use = true,
                                   .entries = list_split(call->arena, set->names, " ")});
    return set->cluster;
}

static void add(struct call *call, const char *registrar,
                const struct import_delegation *delegation)
{
    struct domain *domain = registration_start(call, delegation->name, registrar);
    domain->paid_until = domain->expires;
    domain->ds = delegation->ds;
    domain->cluster = share_cluster(call, registrar, delegation->set);
    for (size_t i = 0; i < delegation->host_count; i++)
        glue_set_host(call, domain, glue_load_host(call, delegation->hosts[i].name),
                      &delegation->hosts[i], false);
    domain_save(call, domain, "IMPORT DOMAIN");
}

enum import_outcome import_delegation(struct call *call, const char *registrar,
                                      const struct import_delegation *delegation, bool dry_run,
                                      const char **reason)
{
    if (!call_ok(call))
        return IMPORT_SKIPPED;
    if (registration_check_place(call, delegation->name)) {
        if (!dry_run)
            add(call, registrar, delegation);
        return IMPORT_ADDED;
    }
    if (call_is_temporary(call->result))
        return IMPORT_SKIPPED;
    *reason = call_withdraw_refusal(call);
    const struct domain *domain = domain_load(call, delegation->name);
    return domain && text_equal(domain->registrar, registrar) ? IMPORT_PRESENT : IMPORT_SKIPPED;
}
