#include "common/registry/objects/status.h"

#include "common/registry/objects/domain.h"

struct list status_of_domain(struct arena *arena, const struct domain *domain,
                             bool has_name_servers)
{
    bool server_lock = domain->registry_lock || domain->registry_hold;
    bool in_redemption = domain->stage == STAGE_REDEMPTION;
    bool pending_transfer = domain_has_pending_transfer(domain);
    bool pending_delete =
        in_redemption || (domain->stage == STAGE_DELETE_NOTIFY && !pending_transfer);
    const struct {
        bool applies;
        const char *word;
    } statuses[] = {
        {domain->registrar_lock && !pending_delete, "clientDeleteProhibited"},
        {domain->inactive, "clientHold"},
        {domain->registrar_lock, "clientTransferProhibited"},
        {domain->registrar_lock, "clientUpdateProhibited"},
        {!has_name_servers, "inactive"},
        {pending_delete, "pendingDelete"},
        {pending_transfer, "pendingTransfer"},
        {in_redemption, "redemptionPeriod"},
        {server_lock && !pending_delete, "serverDeleteProhibited"},
        {domain->registry_hold || domain->stage == STAGE_LAPSED, "serverHold"},
        {server_lock, "serverTransferProhibited"},
        {server_lock, "serverUpdateProhibited"},
    };
    struct list words = {0};
    for (size_t i = 0; i < COUNT(statuses); i++)
        if (statuses[i].applies)
            list_add(arena, &words, statuses[i].word);
    if (words.count == 0)
        list_add(arena, &words, "ok");
    return words;
}
