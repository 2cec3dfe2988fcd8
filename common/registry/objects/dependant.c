#include "common/registry/objects/dependant.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/message.h"
#include "common/registry/objects/poll_queue.h"
#include "common/registry/schema/page.h"

/* A cluster has a row for each of its hosts within one domain, and seldom more than this. */
#define ROWS_OF_CLUSTER 13

static const char *find_zone(struct call *call, const char *name, bool or_below)
{
    for (size_t i = 0; i < call->config->zone_count; i++) {
        const struct config_zone *zone = &call->config->zones[i];
        for (size_t k = 0; k < zone->name_servers.count; k++) {
            const char *server = zone->name_servers.items[k];
            if (or_below ? name_within(server, name) : text_equal(server, name))
                return text_join(call->arena, "the zone ", name_show(zone->name));
        }
    }
    return NULL;
}

const char *dependant_zone_of_host(struct call *call, const char *host)
{
    return find_zone(call, host, false);
}

const char *dependant_zone_of_domain(struct call *call, const char *name)
{
    return find_zone(call, name, true);
}

/* Only the rows of the excepted domain's own cluster can be passed over, so this ends soon. */
static const char *find_domain(struct call *call, struct range clusters, const char *except)
{
    struct page page = {0};
    do {
        page = page_read(call, clusters, page.next, 1);
        if (page.count == 0)
            return NULL;
        const char *user = cluster_other_user(call, key_last_number(page.rows[0].key), except);
        if (user)
            return user;
    } while (page.next);
    return NULL;
}

const char *dependant_of_host(struct call *call, const char *host)
{
    const char *zone = dependant_zone_of_host(call, host);
    return zone ? zone : find_domain(call, clusters_naming(call->arena, host), NULL);
}

const char *dependant_of_domain(struct call *call, const char *name)
{
    const char *zone = dependant_zone_of_domain(call, name);
    return zone ? zone : find_domain(call, clusters_naming_within(call->arena, name), name);
}

bool dependant_list(struct call *call, const struct domain *domain, struct list *names,
                    size_t limit)
{
    struct page page = page_read(call, clusters_naming_within(call->arena, domain->name), NULL,
                                 ROWS_OF_CLUSTER * limit);
    if (page.next)
        return false;
    for (size_t i = 0; i < page.count; i++)
        if (!cluster_list_users(call, key_last_number(page.rows[i].key), names, limit))
            return false;
    return true;
}

struct warning {
    struct arena *arena;
    const struct event *event;
    struct list told;
};

static void warn_owner(struct call *call, struct store_row row, void *argument)
{
    struct warning *warning = argument;
    const struct event *event = warning->event;
    /* A hold leaves the zones' own name servers in the zone, so their users lose nothing. */
    if ((event->operation == EVENT_HOLD || event->operation == EVENT_UNHOLD) &&
        dependant_zone_of_host(call, key_first_name(call->arena, row.key)))
        return;
    const struct cluster *cluster = cluster_find(call, key_last_number(row.key));
    if (!cluster || list_has(&warning->told, cluster->registrar) ||
        !cluster_other_user(call, cluster->id, event->name))
        return;
    list_add(warning->arena, &warning->told, arena_string(warning->arena, cluster->registrar));
    /* The dependants of a released domain are on their way out too, so only poll tells. */
    if (event->operation == EVENT_RELEASE)
        poll_queue_tell(call, cluster->registrar, event, NOTICE_DEPENDANT);
    else
        message_send(call, cluster->registrar, event, NOTICE_DEPENDANT);
}

void dependant_warn_all(struct call *call, const struct event *event)
{
    struct warning warning = {.arena = call->arena, .event = event};
    page_visit_all(call, clusters_naming_within(call->arena, event->name), warn_owner, &warning);
}
