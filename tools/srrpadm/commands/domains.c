/* srrpadm domain and host: showing one, and the operator's changes to it. */
#include "common/base/text.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/dependant.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/history.h"
#include "common/registry/objects/host.h"
#include "common/registry/objects/view.h"
#include "common/registry/operations/host_request.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/lock.h"
#include "common/registry/operations/transfer.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/commands/daily_work.h"
#include "tools/srrpadm/shared/takeover.h"

/* Where this registration starts and ends among the lines that `domain history` numbers. */
static void print_place_in_history(struct call *call, struct admin *admin,
                                   const struct domain *domain)
{
    struct history history = history_start(domain->name, domain, false);
    struct event *events[PAGE_ROWS];
    int64_t total = 0, own = 0;
    while (!history.ended && call_ok(call)) {
        size_t count = history_read(call, &history, events, COUNT(events));
        for (size_t i = 0; i < count; i++) {
            total++;
            if (own == 0 && history_starts_with(events[i]))
                own = total;
        }
    }
    admin_print(admin, "first-change", text_number(call->arena, own ? total - own + 1 : 1, 1));
    admin_print(admin, "last-change", text_number(call->arena, total, 1));
}

void command_domain_show(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const char *name = admin_name(call, admin);
    struct domain *domain = name ? domain_find(call, name) : NULL;
    if (!domain)
        return;
    const struct domain_view *view = view_domain(call, domain, VIEW_DELEGATION);
    domain->roid = view->roid;
    domain->updated = view->dates.updated;
    domain->updated_by = view->dates.updated_by;
    admin_print_record(admin, &domain_table, domain);
    print_place_in_history(call, admin, domain);
    if (view->statuses & STATUS_CLIENT_LOCK)
        admin_print(admin, "registrar-lock", "yes");
    admin_print(admin, "effective-status", status_effective(view->statuses));
    struct list statuses = status_words(call->arena, view->statuses);
    admin_print(admin, "statuses", list_join(call->arena, &statuses, " "));
    const struct cluster *cluster = cluster_of(call, domain);
    for (size_t i = 0; cluster && i < cluster->entries.count; i++)
        admin_print(admin, "name-server", cluster->entries.items[i]);
}

void command_host_show(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const char *name = admin_name(call, admin);
    struct found_host found;
    if (!name || !host_request_find_own(call, name, &found))
        return;
    const struct host_view *view = view_host(call, found.host, found.parent, 0);
    found.host->registrar = view->registrar;
    found.host->roid = view->roid;
    admin_print_record(admin, &host_table, found.host);
    struct list statuses = status_words(call->arena, view->statuses);
    admin_print(admin, "statuses", list_join(call->arena, &statuses, " "));
}

static void set_or_clear(struct call *call, const struct admin *admin,
                         bool (*set)(struct call *, const char *, bool), bool on)
{
    const char *name = admin_name(call, admin);
    if (name)
        set(call, name, on);
}

void command_domain_lock(struct call *call, void *argument)
{
    set_or_clear(call, argument, lock_set, true);
}

void command_domain_unlock(struct call *call, void *argument)
{
    set_or_clear(call, argument, lock_set, false);
}

void command_domain_hold(struct call *call, void *argument)
{
    const char *name = admin_name(call, argument);
    if (!name || !lock_set_hold(call, name, true))
        return;
    const char *zone = dependant_zone_of_domain(call, name);
    if (zone)
        admin_warn(argument, "the name servers of %s that lie within %s keep their addresses", zone,
                   name);
}

void command_domain_unhold(struct call *call, void *argument)
{
    set_or_clear(call, argument, lock_set_hold, false);
}

void command_domain_delete(struct call *call, void *argument)
{
    const char *name = admin_name(call, argument);
    if (name && lifecycle_remove(call, name, admin_option(argument, OPTION_FORCE)))
        takeover_warn_if_freed(call, argument, name);
}

void command_host_lock(struct call *call, void *argument)
{
    set_or_clear(call, argument, host_request_set_lock, true);
}

void command_host_unlock(struct call *call, void *argument)
{
    set_or_clear(call, argument, host_request_set_lock, false);
}

void command_domain_transfer(struct call *call, void *argument)
{
    const char *name = admin_name(call, argument);
    if (name)
        transfer_by_operator(call, name, admin_option(argument, OPTION_REGISTRAR));
}

void command_contact_unlock(struct call *call, void *argument)
{
    const struct admin *admin = argument;
    lock_lift_from_contact(call, admin->arguments.items[0]);
}
