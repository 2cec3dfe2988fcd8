#include "common/registry/operations/registrar_removal.h"

#include "common/registry/call/actor.h"
#include "common/registry/call/value.h"
#include "common/registry/objects/account.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/host.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/cluster_request.h"
#include "common/registry/operations/contact_request.h"
#include "common/registry/operations/transfer_contact.h"
#include "common/registry/operations/transfer_request.h"

static void discard_host(struct call *call, const char *name)
{
    struct host *host = host_load(call, name);
    if (!host)
        return;
    if (!host_is_linked(call, name)) {
        host_remove(call, host, EVENT_DELETE, NULL);
        return;
    }
    /* From now on it only records that delegations use it, and so follows them. */
    host->automatic = true;
    host->bans &= ~(int64_t)BANS_OF_CLIENT;
    host_save(call, host, EVENT_UPDATE, "its registrar is being removed");
    host_note_leaver(call, name, host->registrar);
}

static void discard_contact(struct call *call, const char *id)
{
    struct contact *contact = contact_find(call, id);
    if (contact && transfer_contact_drop_pending(call, contact))
        contact_request_delete(call, id);
}

void registrar_removal_discard(struct call *call, enum holding_kind kind, const char *id)
{
    if (!actor_require_operator(call))
        return;
    if (kind == HOLDING_HOSTS)
        discard_host(call, id);
    else if (kind == HOLDING_CONTACTS)
        discard_contact(call, id);
    else if (kind == HOLDING_CLUSTERS)
        cluster_request_delete(call, value_parse_cluster_id(call, id));
    else if (kind == HOLDING_DOMAIN_REQUESTS)
        transfer_request_answer(call, id, ANSWER_CANCEL);
    else if (kind == HOLDING_CONTACT_REQUESTS)
        transfer_contact_answer(call, id, ANSWER_CANCEL);
}

static bool has_any(struct call *call, const char *id, enum holding_kind kind)
{
    return holding_read(call, id, kind, NULL).ids.count > 0;
}

bool registrar_removal_finish(struct call *call, const char *id)
{
    struct registrar *registrar = actor_require_operator(call) ? registrar_find(call, id) : NULL;
    const struct account *account = registrar ? account_find(call, id) : NULL;
    if (!account)
        return false;
    if (!registrar->suspended || account->balance != 0 || has_any(call, id, HOLDING_DOMAINS) ||
        has_any(call, id, HOLDING_CONTACTS) || has_any(call, id, HOLDING_CLUSTERS))
        return call_refuse(call, RESULT_INVALID,
                           "registrar %s has changed meanwhile; run the command again", id);
    registrar->removed = call->now;
    registrar->auth = registrar->old_auth = NULL;
    registrar->openpgp_keys = registrar->srs_contact = registrar->tech_contact = (struct list){0};
    return registrar_save(call, registrar, EVENT_DELETE);
}
