/* srrpadm domain and host: showing one, and the operator's powers over it. */
#include "common/registry/operations/glue.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/lock.h"
#include "common/registry/operations/name_server.h"
#include "common/registry/operations/transfer.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/takeover.h"

void command_domain_show(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const char *name = admin_name(call, admin);
    const struct domain *domain = name ? domain_find(call, name) : NULL;
    if (!domain)
        return;
    admin_print_record(admin, &domain_table, domain);
    admin_print(admin, "effective-status", domain_effective_status(domain));
    const struct cluster *cluster = cluster_of(call, domain);
    for (size_t i = 0; cluster && i < cluster->entries.count; i++)
        admin_print(admin, "name-server", cluster->entries.items[i]);
}

void command_host_show(struct call *call, void *argument)
{
    const char *name = admin_name(call, argument);
    struct host_view view;
    if (!name || !host_find_own(call, name, &view))
        return;
    view.host->registrar = view.sponsor;
    admin_print_record(argument, &host_table, view.host);
}

static void use_power(struct call *call, const struct admin *admin,
                      bool (*power)(struct call *, const char *, bool), bool choice)
{
    const char *name = admin_name(call, admin);
    if (name)
        power(call, name, choice);
}

void command_domain_lock(struct call *call, void *argument)
{
    use_power(call, argument, lock_set, true);
}

void command_domain_unlock(struct call *call, void *argument)
{
    use_power(call, argument, lock_set, false);
}

void command_domain_hold(struct call *call, void *argument)
{
    const char *name = admin_name(call, argument);
    if (!name || !lock_set_hold(call, name, true))
        return;
    const char *zone = glue_dependent_zone(call, name, true);
    if (zone)
        admin_warn(argument, "the name servers of %s that lie within %s keep their addresses", zone,
                   name);
}

void command_domain_unhold(struct call *call, void *argument)
{
    use_power(call, argument, lock_set_hold, false);
}

void command_domain_delete(struct call *call, void *argument)
{
    const char *name = admin_name(call, argument);
    if (name && lifecycle_remove(call, name, admin_option(argument, OPTION_FORCE)))
        takeover_warn_if_freed(call, argument, name);
}

void command_host_lock(struct call *call, void *argument)
{
    use_power(call, argument, host_set_lock, true);
}

void command_host_unlock(struct call *call, void *argument)
{
    use_power(call, argument, host_set_lock, false);
}

void command_domain_transfer(struct call *call, void *argument)
{
    const char *name = admin_name(call, argument);
    if (name)
        transfer_by_operator(call, name, admin_option(argument, OPTION_REGISTRAR));
}
