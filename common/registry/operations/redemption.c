#include "common/registry/operations/redemption.h"

#include "common/registry/objects/cluster.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/event.h"
#include "common/registry/schema/page.h"

struct move {
    const struct cluster *from;
    int64_t to; /* 0 until the copy is needed */
};

/*
 * The domain's name servers stay as they are, so its sponsor is not told and its history has no
 * line.
 */
static void move_domain(struct call *call, struct store_row row, void *argument)
{
    struct move *move = argument;
    struct domain *domain = domain_find(call, key_last_name(call->arena, row.key));
    if (!domain)
        return;
    if (!move->to)
        move->to = cluster_add_for_domain(call, (struct cluster){.registrar = move->from->registrar,
                                                                 .entries = move->from->entries,
                                                                 .automatic = true,
                                                                 .unlisted = true});
    domain_take_in_update(domain, move->from);
    domain->cluster = move->to;
    event_save_object(call, domain_start_event(call, domain, EVENT_KEEP_NAME_SERVERS, NULL),
                      domain);
}

void redemption_leave_cluster(struct call *call, struct cluster *cluster)
{
    if (!cluster->in_use)
        return;
    struct move move = {.from = cluster};
    page_visit_all(call, domains_of_cluster_in_redemption(call->arena, cluster->id), move_domain,
                   &move);
    if (move.to)
        cluster->in_use = cluster_other_user(call, cluster->id, NULL) != NULL;
}
