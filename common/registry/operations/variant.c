#include "common/registry/operations/variant.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/idn/variant_search.h"
#include "common/registry/objects/domain.h"
#include "common/registry/operations/label_rules.h"
#include "common/registry/operations/zone_tables.h"
#include "common/registry/schema/page.h"

#include <string.h>

/*
 * If few names have a prefix, they are compared one by one. A search that goes on for long is in a
 * crowded part of the zone, where larger reads save many small ones.
 */
#define FEW 16
#define FEW_IN_A_CROWD 128
#define READS_IN_A_CROWD 100
#define READ_LIMIT 2000
#define DOMAINS_BELOW_LIMIT 100

struct inquiry {
    struct call *call;
    const struct config_zone *zone;
    const char *name, *registrar;
    struct list labels;
    struct idn_table *tables; /* the zone's */
    size_t reads;
};

/* The search for the variants of one of the name's labels. */
struct level {
    struct inquiry *inquiry;
    size_t label;
    const char *parent; /* the rest of the name, or a variant of it */
};

static void give_up(struct inquiry *inquiry)
{
    call_refuse(inquiry->call, RESULT_BLOCKED,
                "%s is too much like too many registered names for its variants to be checked",
                inquiry->name);
}

static struct page read_page(struct inquiry *inquiry, struct range range, size_t limit)
{
    if (++inquiry->reads > READ_LIMIT)
        give_up(inquiry);
    return call_ok(inquiry->call) ? page_read(inquiry->call, range, NULL, limit) : (struct page){0};
}

static bool list_labels(void *argument, const char *prefix, struct list *labels)
{
    const struct level *level = argument;
    struct inquiry *inquiry = level->inquiry;
    struct arena *arena = inquiry->call->arena, rows = {0};
    struct range range = domains_within(&rows, level->parent);
    size_t start = strlen(range.prefix);
    range.prefix = text_join(&rows, range.prefix, prefix);
    /* The rows come with their records, which are not kept. */
    inquiry->call->arena = &rows;
    struct page page =
        read_page(inquiry, range, inquiry->reads < READS_IN_A_CROWD ? FEW : FEW_IN_A_CROWD);
    inquiry->call->arena = arena;
    for (size_t i = 0; i < page.count && !page.next; i++) {
        const char *label = page.rows[i].key + start;
        list_add(arena, labels, arena_copy(arena, label, strcspn(label, ".")));
    }
    arena_free(&rows);
    return !page.next;
}

static void require_own(struct inquiry *inquiry, const char *registered)
{
    struct call *call = inquiry->call;
    const struct domain *domain = domain_load(call, registered);
    if (!domain || text_equal(domain->registrar, inquiry->registrar))
        return;
    int64_t deeper = name_label_count(inquiry->name) - name_label_count(registered);
    call_refuse(call, RESULT_BLOCKED, "%s %s a variant of %s, and is kept for that name's sponsor",
                inquiry->name,
                deeper == 0  ? "is"
                : deeper > 0 ? "lies below"
                             : "lies above",
                registered);
}

static void search_level(struct level level);

static bool visit_label(void *argument, const char *label)
{
    const struct level *level = argument;
    struct inquiry *inquiry = level->inquiry;
    struct call *call = inquiry->call;
    const char *name = text_join(call->arena, label, *level->parent ? "." : "", level->parent);
    bool is_whole = level->label == 0;
    if (text_equal(name, inquiry->name) || config_find_zone(call->config, name))
        return true;
    struct page page =
        read_page(inquiry, domains_within(call->arena, name), is_whole ? DOMAINS_BELOW_LIMIT : 1);
    for (size_t i = 0; i < page.count && call_ok(call); i++) {
        const char *registered = key_last_name(call->arena, page.rows[i].key);
        if (is_whole || text_equal(registered, name))
            require_own(inquiry, registered);
        else
            search_level((struct level){inquiry, level->label - 1, name});
    }
    if (is_whole && page.next)
        give_up(inquiry);
    return call_ok(call);
}

static void search_level(struct level level)
{
    struct inquiry *inquiry = level.inquiry;
    struct call *call = inquiry->call;
    const char *stored = inquiry->labels.items[level.label];
    struct idn_label label;
    if (!visit_label(&level, stored) || !idn_label_decode(call->arena, stored, &label))
        return;
    struct idn_search search = {list_labels, visit_label, &level};
    for (size_t i = 0; i < inquiry->zone->idn_tables.count && call_ok(call); i++)
        if (!idn_search_variants(&inquiry->tables[i], &label, &search))
            give_up(inquiry);
}

bool variant_allows(struct call *call, const struct config_zone *zone, const char *name,
                    const char *registrar)
{
    if (zone->idn_tables.count == 0)
        return true;
    struct inquiry inquiry = {call, zone, name, registrar,
                              .labels = label_rules_labels(call->arena, zone, name)};
    inquiry.tables = arena_allocate(call->arena, zone->idn_tables.count * sizeof *inquiry.tables);
    for (size_t i = 0; i < zone->idn_tables.count; i++) {
        const struct idn_table *table = zone_tables_load(call, zone->idn_tables.items[i]);
        if (!table)
            return false;
        inquiry.tables[i] = *table;
    }
    search_level((struct level){&inquiry, inquiry.labels.count - 1, zone->name});
    return call_ok(call);
}
