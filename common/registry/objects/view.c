#include "common/registry/objects/view.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/history.h"
#include "common/registry/objects/host.h"
#include "common/registry/objects/version.h"
#include "common/registry/schema/event_text.h"
#include "common/registry/schema/page.h"

/* More than are listed, since a name that only a delegation uses has a row too. */
#define HOST_ROWS_TO_READ 1000

static void add_contacts(struct call *call, const struct domain *domain, int64_t number,
                         struct domain_view *view)
{
    bool whole = actor_speaks_for(call, domain->registrar);
    const struct config_zone *zone = config_zone_of(call->config, domain->name);
    if (!whole && zone && zone->contacts == CONFIG_CONTACTS_NONE)
        return;
    /* Consent to publish may have been withdrawn since. */
    if (!whole && number != VERSION_PRESENT)
        return;
    for (enum contact_role role = 0; role < CONTACT_ROLES; role++) {
        if (!whole && !(call->config->public_contacts & INT64_C(1) << role))
            continue;
        for (size_t i = 0; i < domain->contacts[role].count; i++) {
            const struct contact *contact =
                version_load(call, OBJECT_CONTACT, domain->contacts[role].items[i], number);
            if (!contact)
                continue;
            view->contacts = arena_grow(call->arena, view->contacts, view->contact_count,
                                        sizeof *view->contacts);
            view->contacts[view->contact_count] = view_contact(call, contact);
            view->contacts[view->contact_count++].role = role;
        }
    }
}

static struct list conditions_of(struct arena *arena, const struct domain *domain,
                                 unsigned statuses)
{
    struct list list = {0};
    if (domain->registry_hold)
        list_add(arena, &list, text_join(arena, "registry-hold ", domain->registry_hold));
    if (domain->registry_lock)
        list_add(arena, &list, text_join(arena, "registry-lock ", domain->registry_lock));
    if (statuses & STATUS_CLIENT_LOCK)
        list_add(arena, &list, "registrar-lock");
    if (domain->stage_ends)
        list_add(arena, &list,
                 text_join(arena, stage_words[domain->stage], " until ",
                           date_format_time(arena, domain->stage_ends)));
    else if (domain->stage != STAGE_REGISTERED)
        list_add(arena, &list, stage_words[domain->stage]);
    if (statuses & STATUS_PENDING_TRANSFER)
        list_add(arena, &list, text_join(arena, "pending-transfer to ", domain->transfer_to));
    return list;
}

/* The operator's reasons from before a transfer were for the sponsor of that time. */
static void add_changes(struct call *call, const struct domain *domain, struct domain_view *view)
{
    struct event *events[VIEW_HISTORY_LIMIT];
    struct history history = history_start(domain->name, domain, true);
    view->change_count = history_read(call, &history, events, COUNT(events));
    view->changes = arena_allocate(call->arena, (view->change_count + 1) * sizeof *view->changes);
    bool under_earlier_sponsor = false;
    for (size_t i = 0; i < view->change_count; i++) {
        const struct event *event = events[i];
        view->changes[i] = (struct change_view){event->time, event_describe(call->arena, event),
                                                event_describe_actor(call->arena, event),
                                                under_earlier_sponsor ? NULL : event->reason};
        if (event->operation == EVENT_TRANSFER)
            under_earlier_sponsor = true;
    }
}

static void add_subordinate_hosts(struct call *call, struct domain_view *view)
{
    struct list *names = &view->subordinate_hosts;
    struct page page =
        page_read(call, hosts_within(call->arena, view->name), NULL, HOST_ROWS_TO_READ);
    for (size_t i = 0; i < page.count && names->count < VIEW_SUBORDINATE_HOST_LIMIT; i++) {
        const char *name = key_last_name(call->arena, page.rows[i].key);
        if (host_load_registered(call, name))
            list_add(call->arena, names, name);
    }
}

static void add_authorized_parts(struct call *call, const struct domain *latest, unsigned parts,
                                 struct domain_view *view)
{
    view->dates.created_by = latest->created_by;
    view->dates.updated_by = latest->updated_by;
    for (size_t role = 0; role < CONTACT_ROLES; role++)
        view->contact_ids[role] = latest->contacts[role];
    if (parts & VIEW_SUBORDINATE_HOSTS)
        add_subordinate_hosts(call, view);
}

static void add_private_parts(struct call *call, const struct domain *domain, unsigned parts,
                              struct domain_view *view)
{
    view->is_whole = true;
    view->registrant_ref = domain->registrant_ref;
    view->term = domain->zero_term ? 0 : domain_term(call, domain);
    view->cluster = domain->cluster;
    view->has_secret = domain->auth != NULL;
    view->lock_reason = domain->registry_lock;
    view->hold_reason = domain->registry_hold;
    view->conditions = conditions_of(call->arena, domain, view->statuses);
    if (parts & VIEW_HISTORY)
        add_changes(call, domain, view);
}

static void add_glue(struct call *call, int64_t number, struct domain_view *view)
{
    view->glue = arena_allocate(call->arena, (view->name_servers.count + 1) * sizeof *view->glue);
    for (size_t i = 0; i < view->name_servers.count; i++) {
        const char *name = view->name_servers.items[i];
        const struct host *host =
            name_within(name, view->name) ? version_load(call, OBJECT_HOST, name, number) : NULL;
        if (host)
            view->glue[i] = host->addresses;
    }
}

static const struct cluster *cluster_at(struct call *call, int64_t id, int64_t number)
{
    if (number == VERSION_PRESENT)
        return cluster_find(call, id);
    return version_load(call, OBJECT_CLUSTER, text_number(call->arena, id, 1), number);
}

struct domain_view *view_domain(struct call *call, const struct domain *domain, unsigned parts)
{
    return view_domain_version(call, domain, parts, VERSION_PRESENT);
}

struct domain_view *view_domain_version(struct call *call, const struct domain *domain,
                                        unsigned parts, int64_t number)
{
    struct domain_view *view = arena_allocate(call->arena, sizeof *view);
    struct domain latest = *domain;
    bool has_name_servers = domain->cluster != 0;
    /* A deleted cluster is no longer the domain's, but its deletion was a change to the domain. */
    if ((parts & VIEW_DELEGATION) && domain->stored_cluster) {
        const struct cluster *cluster = cluster_at(call, domain->stored_cluster, number);
        if (cluster)
            domain_take_in_update(&latest, cluster);
        view->name_servers = cluster_names(call->arena, cluster);
        has_name_servers = view->name_servers.count > 0;
    }
    view->name = domain->name;
    view->roid = roid_show(call->arena, call->config, domain->roid);
    view->registrar = domain->registrar;
    view->dates = (struct view_dates){
        .created = domain->created, .updated = latest.updated, .transferred = domain->transferred};
    view->expires = domain->expires;
    view->expiry_time = domain_expiry_time(domain);
    view->statuses = status_shown(status_of_domain(call, domain, has_name_servers));
    /* Programs that read WHOIS expect "ok" alone in a grace period, unless it is a gTLD's. */
    if (call->actor.kind == ACTOR_PUBLIC && !call->config->gtld_profile)
        view->statuses &= ~(unsigned)STATUSES_OF_GRACE;
    view->ds = domain->ds;
    view->keys = domain->keys;
    view->ttls = domain->ttls;
    if (parts & VIEW_SPONSOR)
        view->sponsor = view_sponsor(call, domain->registrar);
    if (parts & VIEW_CONTACTS)
        add_contacts(call, domain, number, view);
    if (parts & VIEW_GLUE)
        add_glue(call, number, view);
    if (parts & VIEW_STATUS_DATES) {
        view->locked = version_locked_since(call, domain, number);
        view->cancelled = version_cancelled_since(call, domain, number);
    }
    bool is_sponsor = actor_speaks_for(call, domain->registrar);
    if (is_sponsor || (parts & VIEW_AUTHORIZED))
        add_authorized_parts(call, &latest, parts, view);
    if (is_sponsor)
        add_private_parts(call, domain, parts, view);
    return view;
}
