#include "common/registry/objects/event_view.h"

#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/version.h"

/* These tell of the present. */
#define PARTS_WITHOUT_VERSIONS ((unsigned)(VIEW_SUBORDINATE_HOSTS | VIEW_HISTORY))

/*
 * A host that is removed along with its domain finds that domain in the domain's last event. Of
 * the names above the host that were once registered, it is the one that was removed last.
 */
static const struct domain *parent_at(struct call *call, const struct event *event)
{
    const struct event *removal = NULL;
    for (const char *name = event->name; *name && config_zone_of(call->config, name_parent(name));
         name = name_parent(name)) {
        const struct event *last = version_event_up_to(call, OBJECT_DOMAIN, name, event->number);
        const struct domain *parent =
            last ? version_load(call, OBJECT_DOMAIN, name, event->number) : NULL;
        if (parent)
            return parent;
        if (last && (!removal || last->number > removal->number))
            removal = last;
    }
    return removal && event->operation == EVENT_DELETE ? version_before(call, removal) : NULL;
}

static const char *add_domain(struct call *call, const struct event *event, struct domain *domain,
                              unsigned parts, struct event_view *view)
{
    const struct domain *before = version_before(call, event);
    view->extends_term = before && domain->expires > before->expires;
    domain->auth = NULL;
    view->domain =
        view_domain_version(call, domain, parts & ~PARTS_WITHOUT_VERSIONS, event->number);
    return view->domain->registrar;
}

static const char *add_contact(struct call *call, struct contact *contact, struct event_view *view)
{
    struct contact_view *shown = arena_allocate(call->arena, sizeof *shown);
    contact->auth = NULL;
    *shown = view_contact(call, contact);
    view->contact = shown;
    return contact->registrar;
}

/* Returns the object's sponsor. Events keep no secrets, so no view says whether there was one. */
static const char *add_object(struct call *call, const struct event *event, void *record,
                              unsigned parts, struct event_view *view)
{
    if (event->type == OBJECT_DOMAIN)
        return add_domain(call, event, record, parts, view);
    if (event->type == OBJECT_CONTACT)
        return add_contact(call, record, view);
    view->host = view_host(call, record, parent_at(call, event), 0);
    return view->host->registrar;
}

const struct event_view *view_event(struct call *call, const struct event *event, unsigned parts)
{
    enum object_type type = (enum object_type)event->type;
    if (type != OBJECT_DOMAIN && type != OBJECT_HOST && type != OBJECT_CONTACT)
        return NULL;
    struct event_view *view = arena_allocate(call->arena, sizeof *view);
    *view = (struct event_view){.number = event->number,
                                .time = event->time,
                                .operation = (enum event_operation)event->operation,
                                .actor = (enum actor_kind)event->actor,
                                .registrar = event->registrar,
                                .server_transaction = event->server_transaction,
                                .reason = event->reason,
                                .is_removal = version_ends_object(call, event)};
    void *record = view->is_removal ? version_before(call, event)
                                    : version_load(call, type, event->name, event->number);
    if (!record)
        return NULL;
    /* Grace periods go by the clock. */
    int64_t now = call->now;
    call->now = event->time;
    const char *sponsor = add_object(call, event, record, parts, view);
    call->now = now;
    return actor_is_registrar(call, sponsor) ? view : NULL;
}
