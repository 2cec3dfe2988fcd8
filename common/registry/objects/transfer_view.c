#include "common/registry/objects/transfer_view.h"

#include "common/base/date.h"
#include "common/registry/objects/version.h"

/* A request without the secret is answered by transfer-default, which may be unset. */
static int64_t time_out_of(const struct config *config, int64_t requested, bool has_auth)
{
    if (config->transfer_timeout == 0 ||
        (!has_auth && config->transfer_default == CONFIG_TRANSFER_UNSET))
        return DATE_LAST;
    return requested + config->transfer_timeout * DATE_DAY;
}

static const struct transfer_view *make_view(struct arena *arena, enum object_type type,
                                             const char *name, struct transfer_outcome transfer)
{
    if (transfer.status == TRANSFER_NONE)
        return NULL;
    struct transfer_view *view = arena_allocate(arena, sizeof *view);
    *view = (struct transfer_view){type, name, transfer, transfer_status_words[transfer.status]};
    return view;
}

const struct transfer_view *transfer_view_of_domain(struct call *call, const struct domain *domain)
{
    if (!domain->transfer_to)
        return make_view(call->arena, OBJECT_DOMAIN, domain->name, domain->last_transfer);
    const struct transfer_terms *terms = &domain->transfer_terms;
    struct transfer_outcome pending = {
        .status = TRANSFER_PENDING,
        .losing = domain->registrar,
        .gaining = domain->transfer_to,
        .requested = domain->transfer_requested,
        .settled = time_out_of(call->config, domain->transfer_requested, terms->has_auth)};
    if (terms->months) {
        int64_t time_of_day = domain_expiry_time(domain) - domain->expires;
        pending.expires = date_add_months(domain->expires, terms->months) + time_of_day;
    }
    return make_view(call->arena, OBJECT_DOMAIN, domain->name, pending);
}

const struct transfer_view *transfer_view_of_contact(struct call *call,
                                                     const struct contact *contact)
{
    if (!contact->transfer_to)
        return make_view(call->arena, OBJECT_CONTACT, contact->id, contact->last_transfer);
    struct transfer_outcome pending = {
        .status = TRANSFER_PENDING,
        .losing = contact->registrar,
        .gaining = contact->transfer_to,
        .requested = contact->transfer_requested,
        .settled = time_out_of(call->config, contact->transfer_requested, true)};
    return make_view(call->arena, OBJECT_CONTACT, contact->id, pending);
}

/* Of the event's object, as it was just after the event with the given number. */
static const struct transfer_view *view_of_version(struct call *call, const struct event *event,
                                                   int64_t number)
{
    const void *version = version_load(call, (enum object_type)event->type, event->name, number);
    if (!version)
        return NULL;
    if (event->type == OBJECT_CONTACT)
        return transfer_view_of_contact(call, version);
    return transfer_view_of_domain(call, version);
}

/* The event may have removed the object, or put another registrar's transfer in its record. */
static const struct transfer_view *view_of_ended(struct call *call, const struct event *event)
{
    const struct transfer_view *before = view_of_version(call, event, event->number - 1);
    if (!before)
        return NULL;
    struct transfer_outcome ended = before->transfer;
    ended.status = TRANSFER_SERVER_CANCELLED;
    ended.settled = event->time;
    ended.expires = 0;
    return make_view(call->arena, before->type, before->name, ended);
}

const struct transfer_view *transfer_view_of_event(struct call *call, const struct event *event,
                                                   enum notice notice)
{
    if (notice == NOTICE_TRANSFER_ENDED)
        return view_of_ended(call, event);
    switch (event->operation) {
    case EVENT_TRANSFER:
    case EVENT_TRANSFER_REQUEST:
    case EVENT_TRANSFER_REJECT:
    case EVENT_TRANSFER_CANCEL:
        return view_of_version(call, event, event->number);
    default:
        return NULL;
    }
}
