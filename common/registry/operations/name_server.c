#include "common/registry/operations/name_server.h"

#include "common/base/address.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/history.h"
#include "common/registry/operations/redemption.h"

#include <stdlib.h>
#include <string.h>

/* A rename rewrites every cluster that names the host, in one transaction. */
#define RENAME_LIMIT 2000

bool host_find_own(struct call *call, const char *name, struct host_view *view)
{
    *view = (struct host_view){.host = glue_load_host(call, name)};
    if (!view->host)
        return call_refuse(call, RESULT_NO_HOST, "the name server %s is not registered", name);
    view->parent = domain_load_enclosing(call, name);
    view->sponsor = view->parent ? view->parent->registrar : view->host->registrar;
    view->transferred = view->parent && view->parent->transferred >= view->host->created
                            ? view->parent->transferred
                            : 0;
    if (!registrar_may_act_for(call, view->sponsor))
        return call_refuse(call, RESULT_DENIED, "the name server %s belongs to another registrar",
                           name);
    return call_ok(call);
}

static bool find_changeable(struct call *call, const char *name, struct host_view *view)
{
    return host_find_own(call, name, view) && glue_may_change_host(call, view->host) &&
           (!view->parent || domain_may_change_hosts(call, view->parent));
}

/* Gives the host a name that is free, and under a domain that the caller may change. */
static bool take_name(struct call *call, struct host *host, const char *name)
{
    const struct domain *parent = domain_load_enclosing(call, name);
    if (glue_load_host(call, name))
        return call_refuse(call, RESULT_NOT_UNIQUE, "the name server %s exists already", name);
    if (!parent && config_zone_of(call->config, name))
        return call_refuse(call, RESULT_NO_PARENT, "the parent domain of %s is not registered",
                           name);
    if (parent && !registrar_may_act_for(call, parent->registrar))
        return call_refuse(call, RESULT_DENIED, "%s belongs to another registrar", parent->name);
    host->name = name;
    host->registrar = parent ? NULL : call->caller->id;
    return !parent ||
           (domain_may_change_hosts(call, parent) && glue_check_new_name(call, parent, name));
}

static bool check_new_address(struct call *call, const char *address)
{
    if (address_is_restricted(address))
        return call_refuse(call, RESULT_RESTRICTED_ADDRESS, "%s is a restricted address", address);
    if (record_first_key(call, &hosts_by_address, text_join(call->arena, address, " ")))
        return call_refuse(call, RESULT_NOT_UNIQUE, "another name server has the address %s",
                           address);
    return true;
}

static bool edit_addresses(struct call *call, struct host *host, const struct edits *edits)
{
    struct list before = host->addresses;
    if (!edit_apply(call, edits, &host->addresses))
        return false;
    /* An imported host may be past the limit already. */
    if (host->addresses.count > before.count &&
        !glue_check_address_count(call, &(struct name_server){host->name, host->addresses}))
        return false;
    if (!host->registrar && host->addresses.count == 0)
        return call_refuse(call, RESULT_MISSING, "the name server %s needs an address", host->name);
    if (host->registrar && host->addresses.count > 0)
        return call_refuse(call, RESULT_INVALID,
                           "%s is outside this registry's zones, so it takes no address",
                           host->name);
    for (size_t i = 0; call->strict && i < host->addresses.count && call_ok(call); i++)
        if (!list_has(&before, host->addresses.items[i]))
            check_new_address(call, host->addresses.items[i]);
    return call_ok(call);
}

bool host_add(struct call *call, const char *name, const struct edits *addresses)
{
    struct host host = {0};
    if (!take_name(call, &host, name) || !edit_addresses(call, &host, addresses))
        return false;
    glue_save_host(call, &host);
    return true;
}

static void rename_entry(struct call *call, struct cluster *cluster, const char *from,
                         const char *to)
{
    struct list entries = {0}, names = {0};
    for (size_t i = 0; i < cluster->entries.count; i++) {
        const char *entry = cluster->entries.items[i];
        const char *name = cluster_entry_name(call->arena, entry);
        bool renamed = text_equal(name, from);
        if (list_add_new(call->arena, &names, renamed ? to : name))
            list_add(call->arena, &entries, renamed ? to : entry);
    }
    cluster->entries = entries;
    if (cluster->automatic && !cluster->in_use)
        record_delete(call, &cluster_table, cluster);
    else
        record_save(call, &cluster_table, cluster);
}

static bool rename_in_clusters(struct call *call, const struct host_view *old, const char *to)
{
    const char *from = old->host->name;
    struct store_range range = {.prefix =
                                    text_join(call->arena, name_to_key(call->arena, from), " "),
                                .limit = RENAME_LIMIT + 1};
    struct store_rows rows = store_scan(call->store, call->arena, &clusters_by_host, range);
    struct list told = {0};
    if (rows.count > RENAME_LIMIT)
        return call_refuse(call, RESULT_TOO_LARGE,
                           "%s is in more than %d clusters, too many to "
                           "rename at once",
                           from, RENAME_LIMIT);
    for (size_t i = 0; i < rows.count && call_ok(call); i++) {
        struct cluster *cluster =
            cluster_load(call, strtoll(rows.rows[i].key + strlen(range.prefix), NULL, 10));
        if (!cluster)
            break;
        bool own = registrar_may_act_for(call, cluster->registrar);
        /* Anyone can add a host outside the registry, which must give no power over its users. */
        if (!old->parent && !own)
            return call_refuse(call, RESULT_DENIED, "other registrars' domains use %s", from);
        /* A domain in redemption follows only a host in the zones: its old name loses its glue. */
        if (!old->parent)
            redemption_leave_cluster(call, cluster);
        if (own && !cluster_may_change(call, cluster->id))
            return false;
        cluster_note_change(call, cluster->id,
                            text_join(call->arena, "RENAME NAME SERVER (", from, " to ", to, ")"),
                            CLUSTER_HISTORY_LIMIT / rows.count);
        rename_entry(call, cluster, from, to);
        if (!own && list_add_new(call->arena, &told, cluster->registrar))
            history_notify(call, cluster->registrar, from,
                           text_join(call->arena, "RENAME NAME SERVER (to ", to, ")"));
    }
    return call_ok(call);
}

bool host_edit(struct call *call, const char *name, const char *new_name,
               const struct edits *addresses)
{
    struct host_view view;
    if (!find_changeable(call, name, &view))
        return false;
    struct host host = *view.host;
    bool renamed = new_name && !text_equal(name, new_name);
    if (view.parent)
        host.registrar = NULL;
    if ((renamed && !take_name(call, &host, new_name)) || !edit_addresses(call, &host, addresses))
        return false;
    if (renamed) {
        const char *zone = glue_dependent_zone(call, name, false);
        if (zone)
            return call_refuse(call, RESULT_HOST_LOCKED, "%s is a name server of %s", name, zone);
        if (!rename_in_clusters(call, &view, new_name))
            return false;
        record_delete(call, &host_table, view.host);
        host.record.stored = NULL;
    }
    glue_save_host(call, &host);
    return true;
}

bool host_delete(struct call *call, const char *name)
{
    struct host_view view;
    if (!find_changeable(call, name, &view))
        return false;
    const char *dependant = glue_dependant_of_host(call, name);
    if (dependant)
        return call_refuse(call, RESULT_HOST_IN_USE, "%s is delegated to %s", dependant, name);
    record_delete(call, &host_table, view.host);
    return true;
}

bool host_set_lock(struct call *call, const char *name, bool locked)
{
    struct host_view view;
    if (!host_find_own(call, name, &view))
        return false;
    if (!locked && !view.host->lock)
        return call_refuse(call, RESULT_NO_SUCH_VALUE, "the registry has no lock on %s", name);
    view.host->lock = locked ? call->note : NULL;
    glue_save_host(call, view.host);
    if (view.sponsor)
        history_notify_sponsor(call, view.sponsor, name,
                               locked ? "LOCK NAME SERVER" : "UNLOCK NAME SERVER");
    return true;
}
