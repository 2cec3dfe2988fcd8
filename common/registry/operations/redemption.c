#include "common/registry/operations/redemption.h"

#include "common/base/text.h"
#include "common/registry/objects/cluster.h"

#include <string.h>

/*
 * Version 1.0.0 did not index the domains that it put in redemption. They are found among the
 * cluster's inactive domains, which may be very many, so no more than this are looked at.
 */
#define INACTIVE_LIMIT 100

struct move {
    const struct cluster *from;
    int64_t to; /* 0 until the copy is needed */
};

static void move_domain(struct call *call, struct store_row row, void *argument)
{
    struct move *move = argument;
    struct domain *domain = record_load(call, &domain_table, strrchr(row.key, ' ') + 1);
    if (!domain || domain->stage != STAGE_REDEMPTION || domain->cluster != move->from->id)
        return;
    if (!move->to)
        move->to = cluster_add(call, (struct cluster){.registrar = move->from->registrar,
                                                      .entries = move->from->entries,
                                                      .in_use = true,
                                                      .automatic = true,
                                                      .unlisted = true});
    domain->cluster = move->to;
    record_save(call, &domain_table, domain);
}

void redemption_leave_cluster(struct call *call, struct cluster *cluster)
{
    if (!cluster->in_use)
        return;
    const char *id = record_key_number(call->arena, cluster->id);
    struct move move = {.from = cluster};
    record_each(call, &domains_by_redemption, text_join(call->arena, id, " "), move_domain, &move);
    struct store_range range = {.prefix = text_join(call->arena, id, USE_INACTIVE),
                                .limit = INACTIVE_LIMIT};
    struct store_rows inactive = store_scan(call->store, call->arena, &domains_by_cluster, range);
    for (size_t i = 0; i < inactive.count; i++)
        move_domain(call, inactive.rows[i], &move);
    if (move.to)
        cluster->in_use = cluster_other_user(call, cluster->id, NULL) != NULL;
}
