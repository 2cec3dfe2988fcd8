#include "common/registry/objects/host_view.h"

#include "common/registry/objects/host.h"

struct host_view *view_host(struct call *call, const struct host *host, const struct domain *parent,
                            unsigned parts)
{
    struct host_view *view = arena_allocate(call->arena, sizeof *view);
    /* A host moves with its parent, and has no record of that itself. */
    int64_t transferred = parent && parent->transferred >= host->created ? parent->transferred : 0;
    view->name = host->name;
    view->roid = roid_show(call->arena, call->config, host->roid);
    view->registrar = host_sponsor(host, parent);
    view->dates = view_dates_for(call, view->registrar,
                                 (struct view_dates){host->created, host->updated, transferred,
                                                     host->created_by, host->updated_by});
    /* Any registrar may read a host, and RFC 5732's answer must name its creator. */
    if (call->actor.kind == ACTOR_REGISTRAR)
        view->dates.created_by = host->created_by;
    view->statuses = status_of_host(host, host_is_linked(call, host->name));
    view->moves_with_parent = parent && parent->transfer_to;
    view->addresses = host->addresses;
    view->ttls = host->ttls;
    if (parts & VIEW_SPONSOR)
        view->sponsor = view_sponsor(call, view->registrar);
    return view;
}
