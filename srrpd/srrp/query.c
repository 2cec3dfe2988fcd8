/* QUERY DOMAIN, QUERY CLUSTER and CHECK DOMAIN. */
#include "srrpd/srrp/srrp.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/domain.h"
#include "common/registry/operations/history.h"
#include "common/registry/operations/registration.h"

#define LATEST_CHANGES 10

/* The attributes of a full reply, in its order, and then those that must be asked for. */
enum {
    NAME,
    REGISTRAR,
    EXPIRY,
    EXPIRE,
    CREATED,
    CLUSTER,
    STATUS,
    TEXT,
    DS,
    CONDITION
};
static const char *const names[] = {"domain-name",  "registrar-id", "expiry-date", "expire-date",
                                    "created-date", "cluster-id",   "status",      "text",
                                    "ds",           "condition",    NULL};

static void reply_with_all(struct srrp_request *request, const char *name, const char *prefix,
                           struct list values)
{
    for (size_t i = 0; i < values.count; i++)
        srrp_reply(request, name, text_join(request->call.arena, prefix, values.items[i]));
}

static void reply_with_text(struct srrp_request *request, const struct domain *domain)
{
    struct arena *arena = request->call.arena;
    struct change *changes[LATEST_CHANGES];
    size_t count = history_latest(&request->call, domain, changes, COUNT(changes));
    for (size_t i = 0; i < count; i++) {
        const struct change *change = changes[i];
        srrp_reply(request, "text", text_join(arena, "Change: ", change->what));
        srrp_reply(
            request, "text",
            text_join(arena, "Changed-date:", date_format_spaced(arena, change->time, " UTC")));
        srrp_reply(request, "text", text_join(arena, "Changed-by: ", change->by));
        if (change->note)
            srrp_reply(request, "text", text_join(arena, "Reason: ", change->note));
    }
    reply_with_all(request, "text", "Condition: ", domain_conditions(arena, domain));
}

static const char *single_value(struct arena *arena, const struct domain *domain, int attribute)
{
    switch (attribute) {
    case NAME:
        return domain->name;
    case REGISTRAR:
        return domain->registrar;
    case CREATED:
        return date_format(arena, domain->created);
    case CLUSTER:
        return domain->cluster ? text_number(arena, domain->cluster, 1) : "";
    case STATUS:
        return domain_effective_status(domain);
    default:
        return date_format(arena, domain->expires);
    }
}

static void reply_with(struct srrp_request *request, const struct domain *domain, int attribute)
{
    struct arena *arena = request->call.arena;
    if (attribute == TEXT)
        reply_with_text(request, domain);
    else if (attribute == DS)
        reply_with_all(request, names[DS], "", domain->ds);
    else if (attribute == CONDITION)
        reply_with_all(request, names[CONDITION], "", domain_conditions(arena, domain));
    else
        srrp_reply(request, names[attribute], single_value(arena, domain, attribute));
}

void srrp_query_domain(struct srrp_request *request)
{
    const struct list *asked = &request->values[SRRP_GET_SPECIFIC];
    for (size_t i = 0; i < asked->count; i++)
        if (text_choice(asked->items[i], names) < 0)
            call_refuse(&request->call, RESULT_UNKNOWN, "get-specific cannot give %.100s",
                        asked->items[i]);
    const struct domain *domain = domain_find_own(&request->call, request->domain);
    if (!domain)
        return;
    unsigned given = 0;
    for (size_t i = 0; i < asked->count; i++) {
        int attribute = text_choice(asked->items[i], names);
        if (attribute < 0 || (given >> attribute & 1))
            continue;
        reply_with(request, domain, attribute);
        given |= 1U << attribute;
    }
    for (int attribute = 0; asked->count == 0 && attribute <= TEXT; attribute++)
        if (attribute != CLUSTER || domain->cluster)
            reply_with(request, domain, attribute);
}

void srrp_query_cluster(struct srrp_request *request)
{
    struct arena *arena = request->call.arena;
    const struct cluster *cluster = cluster_find_own(&request->call, request->cluster);
    for (size_t i = 0; cluster && i < cluster->entries.count; i++) {
        struct name_server server = cluster_parse_entry(arena, cluster->entries.items[i]);
        reply_with_all(request, arena_format(arena, "ns%zu-address", i + 1), "", server.addresses);
        srrp_reply(request, arena_format(arena, "ns%zu-name", i + 1), server.name);
    }
}

void srrp_check_domain(struct srrp_request *request)
{
    const char *obstacle = registration_obstacle(&request->call, request->domain);
    srrp_reply(request, "domain-name", request->domain);
    srrp_reply(request, "available", obstacle ? "no" : "yes");
    if (obstacle)
        srrp_reply(request, "text", obstacle);
}
