#include "tools/srrpadm/import/review.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/domain.h"
#include "common/registry/operations/availability.h"
#include "tools/srrpadm/shared/takeover.h"

#include <string.h>

#define BATCH_SERVERS 250
#define NAMES_SHOWN 10

struct review {
    struct admin *admin;
    const struct import_plan *plan;
    struct list kept;    /* sorted: the keys of the delegations that were not skipped */
    struct list exposed; /* sorted: a name server's key, a space, and a domain that uses it */
    size_t done;
    struct list absent;
};

static bool is_below_kept(struct arena *arena, const struct review *review, const char *name)
{
    for (; *name; name = name_parent(name))
        if (list_find_sorted(&review->kept, name_to_key(arena, name)))
            return true;
    return false;
}

static void note_exposed_servers(struct review *review, const struct import_delegation *delegation)
{
    struct arena scratch = {0}, *lasting = &review->admin->arena;
    struct list servers = list_split(&scratch, delegation->set->names, " ");
    for (size_t i = 0; i < servers.count; i++) {
        const char *server = servers.items[i];
        if (config_zone_of(review->plan->config, server) &&
            !is_below_kept(&scratch, review, server))
            list_add(lasting, &review->exposed,
                     text_join(lasting, name_to_key(&scratch, server), " ", delegation->name));
    }
    arena_free(&scratch);
}

/* The servers below one parent are neighbours in the list, and the first stands for them all. */
static void warn_of_takeovers(struct call *call, void *argument)
{
    const struct review *review = argument;
    const struct list *exposed = &review->exposed;
    for (size_t i = review->done; i < exposed->count && i < review->done + BATCH_SERVERS; i++) {
        const char *parent =
            availability_find_free_parent(call, name_from_key(call->arena, exposed->items[i]));
        if (parent &&
            (i == 0 || !text_starts(exposed->items[i - 1], name_to_key(call->arena, parent))))
            takeover_warn(review->admin, parent, strchr(exposed->items[i], ' ') + 1, "NS");
    }
}

static bool review_name_servers(struct review *review, const enum import_outcome *outcomes)
{
    const struct import_plan *plan = review->plan;
    bool *set_is_seen = arena_allocate(&review->admin->arena, plan->set_count);
    for (size_t i = 0; i < plan->count; i++) {
        bool *seen = &set_is_seen[plan->delegations[i].set - plan->sets];
        if (outcomes[i] == IMPORT_SKIPPED || *seen)
            continue;
        *seen = true;
        note_exposed_servers(review, &plan->delegations[i]);
    }
    list_sort(&review->exposed);
    for (; review->done < review->exposed.count; review->done += BATCH_SERVERS)
        if (!admin_call(review->admin, STORE_READ, warn_of_takeovers, review))
            return false;
    return true;
}

static void note_if_absent(struct call *call, struct store_row row, void *argument)
{
    struct review *review = argument;
    if (list_find_sorted(&review->kept, key_last_word(row.key)))
        return;
    const struct domain *domain = domain_load(call, key_last_name(call->arena, row.key));
    if (domain && domain->cluster && domain_is_published(call, domain) &&
        config_zone_of(call->config, domain->name) ==
            config_find_zone(call->config, review->plan->zone))
        list_add(&review->admin->arena, &review->absent,
                 arena_string(&review->admin->arena, domain->name));
}

static bool review_absent_domains(struct review *review, const char *registrar)
{
    struct arena *arena = &review->admin->arena;
    struct range domains = domains_of_registrar_within(arena, registrar, review->plan->zone);
    if (!admin_each(review->admin, domains, note_if_absent, review))
        return false;
    list_sort_unique(&review->absent);
    size_t count = review->absent.count;
    struct list shown = {review->absent.items, count < NAMES_SHOWN ? count : NAMES_SHOWN};
    if (count > 0)
        admin_say("delegations of %s that the file lacks, and that stay in the zone: %zu (%s%s)",
                  registrar, count, list_join(arena, &shown, ", "),
                  count > shown.count ? ", ..." : "");
    return true;
}

bool import_review(struct admin *admin, const struct import_plan *plan, const char *registrar,
                   const enum import_outcome *outcomes)
{
    struct review review = {.admin = admin, .plan = plan};
    for (size_t i = 0; i < plan->count; i++)
        if (outcomes[i] != IMPORT_SKIPPED)
            list_add(&admin->arena, &review.kept,
                     name_to_key(&admin->arena, plan->delegations[i].name));
    /* A file with no SOA may be meant as a part of the zone. */
    bool is_whole_zone = plan->serial >= 0;
    return review_name_servers(&review, outcomes) &&
           (!is_whole_zone || review_absent_domains(&review, registrar));
}
