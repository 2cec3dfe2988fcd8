#include "common/registry/operations/domain_version.h"

#include "common/base/text.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/objects/version.h"

struct audit domain_version_audit_of(struct call *call, const struct event *event)
{
    const char *author = event->agent ? event->agent : event->registrar;
    return (struct audit){registrar_number_of_author(call, (enum actor_kind)event->actor, author),
                          event->client_transaction,
                          event->audit_text ? event->audit_text : event->reason};
}

static void note_start(struct call *call, const struct event *event, struct domain_version *version)
{
    version->from = event->time;
    version->number = event->number;
    if (version->view && version->view->is_whole)
        version->audit = domain_version_audit_of(call, event);
}

struct domain_version domain_version_present(struct call *call, const char *name, unsigned parts)
{
    const struct domain *domain = domain_load(call, name);
    struct domain_version version = {.name = name,
                                     .view = domain ? view_domain(call, domain, parts) : NULL};
    const struct event *event =
        domain && (parts & VIEW_AUDIT) ? version_latest_change(call, domain) : NULL;
    if (event)
        note_start(call, event, &version);
    return version;
}

struct domain_version domain_version_public(struct call *call, const char *name, unsigned parts)
{
    struct actor actor = call->actor;
    call->actor = (struct actor){0};
    struct domain_version version =
        domain_version_present(call, name, parts & ~(unsigned)VIEW_AUDIT);
    call->actor = actor;
    if (version.view && (parts & VIEW_AUDIT))
        version.from =
            version.view->dates.updated ? version.view->dates.updated : version.view->dates.created;
    return version;
}

/* Without transaction ids, that is known only of glue, which is written just before its delegation.
 */
static bool is_one_request(const struct event *first, const struct event *second)
{
    if (first->time != second->time ||
        !text_equal(first->server_transaction, second->server_transaction) ||
        !text_equal(first->client_transaction, second->client_transaction))
        return false;
    return first->server_transaction ||
           (first->type == OBJECT_HOST && second->type != OBJECT_HOST &&
            text_equal(first->protocol, second->protocol));
}

struct domain_version domain_version_at(struct call *call, const char *name, int64_t number,
                                        unsigned parts)
{
    const struct domain *domain = version_load(call, OBJECT_DOMAIN, name, number);
    const struct event *start = version_event_with_number(call, number),
                       *end = version_next_change(call, name, domain, number);
    struct domain_version version = {.name = name};
    if (domain)
        version.view = view_domain_version(call, domain, parts, end ? number : VERSION_PRESENT);
    if (start)
        note_start(call, start, &version);
    if (!end)
        return version;
    version.until = end->time;
    version.next = end->number;
    version.is_intermediate = start && is_one_request(start, end);
    return version;
}
