#include "tools/srrpadm/import/plan.h"

#include "common/base/address.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/dns/ds.h"
#include "common/dns/name.h"
#include "common/registry/operations/dnssec.h"
#include "common/registry/operations/glue.h"
#include "tools/srrpadm/zone_file/data.h"
#include "tools/srrpadm/zone_file/mnemonic.h"

#include <stdlib.h>
#include <string.h>

/* In the order in which one owner's records are taken. */
enum {
    NS,
    DS,
    A,
    AAAA
};
static const char *const types[] = {"NS", "DS", "A", "AAAA", NULL};

struct item {
    const char *key, *value, *path;
    uint32_t line;
    int type;
};

struct planner {
    struct import_plan *plan;
    struct arena own;     /* what the plan does not keep */
    struct arena scratch; /* for one record */
    struct item *items;
    size_t count;
    struct list incomplete; /* the owners of records that could not be taken, and all above them */
    const char **set_names; /* of each delegation, until the sets are made */
};

static void skip(struct import_plan *plan, const char *path, size_t line, const char *owner,
                 const char *type, const char *why)
{
    if (text_equal(type, "NS") && !text_equal(owner, plan->zone))
        list_add(plan->arena, &plan->left_out, arena_string(plan->arena, owner));
    list_add(plan->arena, &plan->notes,
             arena_format(plan->arena, "%s:%zu: skipped %s %s: %s", path, line, name_show(owner),
                          type, why));
}

static void skip_record(struct import_plan *plan, const struct zone_record *record, const char *why)
{
    skip(plan, record->path, record->line, record->owner, record->type, why);
}

static void skip_item(struct planner *planner, const struct item *item, const char *why)
{
    skip(planner->plan, item->path, item->line, name_from_key(&planner->scratch, item->key),
         types[item->type], why);
}

static const char *parse_name(struct planner *planner, const char *text, struct name_fault *fault)
{
    struct name_fault other;
    const char *name = name_parse(&planner->scratch, text, fault);
    const char *old_name = name ? NULL : name_parse_old(&planner->scratch, text, &other);
    if (!old_name || planner->plan->keep_old_names)
        return name ? name : old_name;
    fault->why = text_join(&planner->scratch, fault->why, "; --keep-old-names imports it");
    return NULL;
}

/* Each gives the stored form of a record's data, or NULL and why the registry cannot take it. */
static const char *parse_server(struct planner *planner, const char *data, const char **why)
{
    struct name_fault fault;
    const char *name = parse_name(planner, data, &fault);
    if (name && strchr(name, '.'))
        return name;
    *why = text_join(&planner->scratch, "the name server is not a valid host name: ",
                     name ? "it has one label" : fault.why);
    return NULL;
}

/* To drop a DS could leave a signed domain unprotected, so any assigned algorithm is kept. */
static const char *parse_ds(struct planner *planner, const char *data, const char **why)
{
    const char *ds = ds_parse(&planner->scratch, data, why);
    if (ds && !mnemonic_knows_algorithm((int)strtol(strchr(ds, ' '), NULL, 10)))
        *why = dnssec_algorithm_fault(&planner->scratch, planner->plan->config, ds);
    return *why ? NULL : ds;
}

static const char *parse_address(struct planner *planner, const char *data, const char **why)
{
    const char *address = address_parse(&planner->scratch, data);
    *why = address ? glue_address_fault(&planner->scratch, address) : "the address is not valid";
    return *why ? NULL : address;
}

/* Returns NULL, or why the record must be skipped. */
static const char *add_item(struct planner *planner, const struct zone_record *record, int type,
                            const char *data)
{
    struct name_fault fault;
    const char *why, *value, *owner = parse_name(planner, record->owner, &fault);
    if (!owner)
        return text_join(&planner->scratch, "not a valid name: ", fault.why);
    if (type == NS)
        value = parse_server(planner, data, &why);
    else if (type == DS)
        value = parse_ds(planner, data, &why);
    else
        value = parse_address(planner, data, &why);
    if (!value)
        return why;
    planner->items = arena_grow(&planner->own, planner->items, planner->count, sizeof(struct item));
    planner->items[planner->count++] =
        (struct item){name_to_key(&planner->own, owner), arena_string(&planner->own, value),
                      record->path, (uint32_t)record->line, type};
    return NULL;
}

static const char *take_soa(struct planner *planner, struct zone_record *record)
{
    if (!text_equal(record->owner, planner->plan->zone))
        return arena_format(&planner->own, "this SOA is of the zone %s, not of %s",
                            name_show(record->owner), name_show(planner->plan->zone));
    const char *fault, *data = zone_data_read(&planner->scratch, record, &fault);
    if (data)
        planner->plan->serial =
            strtoll(list_split(&planner->scratch, data, " ").items[2], NULL, 10);
    return fault;
}

/* A file that was cut inside a name server's name leaves a relative name, which nothing has. */
static bool is_unknown_server(struct planner *planner, const struct item *item)
{
    if (item->type != NS || !name_within(item->value, planner->plan->zone))
        return false;
    const char *key = name_to_key(&planner->scratch, item->value);
    for (size_t i = 0; i < planner->count; i++)
        if (planner->items[i].type >= A ? text_equal(planner->items[i].key, key)
                                        : text_starts(key, planner->items[i].key))
            return false;
    return true;
}

static const char *take_item(struct planner *planner, struct zone_record *record, int type)
{
    struct import_plan *plan = planner->plan;
    const char *fault, *data = zone_data_read(&planner->scratch, record, &fault);
    if (!data)
        return fault;
    const char *why = add_item(planner, record, type, data);
    if (record->unended && (why || is_unknown_server(planner, &planner->items[planner->count - 1])))
        return "the file seems cut short inside this record; if it is not, end the line";
    if (record->unended)
        list_add(plan->arena, &plan->unended,
                 arena_format(plan->arena, "%s:%zu", record->path, record->line));
    if (why)
        skip_record(plan, record, why);
    for (const char *name = record->owner; why && name && *name; name = name_parent(name))
        list_add(&planner->own, &planner->incomplete, arena_string(&planner->own, name));
    return NULL;
}

/* Only the data of a record that is taken is read, so ldns need not know the other types. */
static const char *take_record(struct zone_record *record, void *argument)
{
    static const char *const signing[] = {"RRSIG", "NSEC",    "NSEC3",  "NSEC3PARAM", "DNSKEY",
                                          "CDS",   "CDNSKEY", "ZONEMD", NULL};
    struct planner *planner = argument;
    struct import_plan *plan = planner->plan;
    int type = text_choice(record->type, types);
    const char *why = NULL;
    arena_free(&planner->scratch);
    progress_count(1);
    if (text_equal(record->type, "SOA"))
        return take_soa(planner, record);
    if (text_choice(record->type, signing) >= 0)
        plan->signature_records++;
    else if (!name_within(record->owner, plan->zone))
        why = "it is outside the zone";
    else if (type == NS && text_equal(record->owner, plan->zone))
        why = "the zone's own name servers come from the name-servers setting";
    else if (type < 0 || text_equal(record->owner, plan->zone))
        why = "it is no part of a delegation; the records setting can add it";
    else
        return take_item(planner, record, type);
    if (why)
        skip_record(plan, record, why);
    return NULL;
}

static int compare_items(const void *one, const void *other)
{
    const struct item *first = one, *second = other;
    int order = strcmp(first->key, second->key);
    if (order == 0)
        order = first->type - second->type;
    return order ? order : strcmp(first->value, second->value);
}

static void add_address(struct import_plan *plan, struct import_delegation *delegation,
                        const char *owner, const char *address)
{
    size_t count = delegation->host_count;
    if (count == 0 || !text_equal(delegation->hosts[count - 1].name, owner)) {
        delegation->hosts =
            arena_grow(plan->arena, delegation->hosts, count, sizeof *delegation->hosts);
        delegation->hosts[delegation->host_count++] =
            (struct name_server){.name = arena_string(plan->arena, owner)};
    }
    list_add_new(plan->arena, &delegation->hosts[delegation->host_count - 1].addresses,
                 arena_string(plan->arena, address));
}

static int compare_key(const void *key, const void *item)
{
    return strcmp(key, ((const struct item *)item)->key);
}

/* Whether the file has a record at or above the name. */
static bool is_covered(struct planner *planner, const char *name)
{
    for (; !text_equal(name, planner->plan->zone); name = name_parent(name))
        if (bsearch(name_to_key(&planner->scratch, name), planner->items, planner->count,
                    sizeof *planner->items, compare_key))
            return true;
    return false;
}

static void note_doubtful_server(struct planner *planner,
                                 const struct import_delegation *delegation,
                                 const struct item *item)
{
    struct import_plan *plan = planner->plan;
    for (size_t i = 0; i < delegation->host_count; i++)
        if (text_equal(delegation->hosts[i].name, item->value))
            return;
    const char *doubt = NULL;
    if (name_within(item->value, delegation->name))
        doubt = "has no address";
    else if (name_within(item->value, plan->zone) && !is_covered(planner, item->value))
        doubt = "is under no delegation of this file; is its final dot missing?";
    if (doubt)
        list_add(plan->arena, &plan->notes,
                 arena_format(plan->arena, "%s:%u: %s is kept, but its name server %s %s",
                              item->path, item->line, delegation->name, item->value, doubt));
}

static void add_ds(struct planner *planner, struct import_delegation *delegation,
                   const struct item *item)
{
    struct import_plan *plan = planner->plan;
    const char *fault = dnssec_algorithm_fault(&planner->scratch, plan->config, item->value);
    list_add_new(plan->arena, &delegation->ds, arena_string(plan->arena, item->value));
    if (fault)
        list_add(plan->arena, &plan->notes,
                 arena_format(plan->arena, "%s:%u: the DS of %s is kept, but %s", item->path,
                              item->line, delegation->name, fault));
}

/* Takes the items at and below the owner of the first, which is an NS. Returns how many. */
static size_t add_delegation(struct planner *planner, const struct item *items, size_t limit)
{
    struct import_plan *plan = planner->plan;
    struct arena *scratch = &planner->scratch;
    struct import_delegation delegation = {.name = name_from_key(plan->arena, items->key)};
    delegation.incomplete = list_find_sorted(&planner->incomplete, delegation.name);
    struct list servers = {0};
    size_t count = 0;
    for (; count < limit && text_starts(items[count].key, items->key); count++) {
        const struct item *item = &items[count];
        const char *owner = name_from_key(scratch, item->key);
        if (item->type >= A)
            add_address(plan, &delegation, owner, item->value);
        else if (!text_equal(owner, delegation.name))
            skip_item(planner, item, "it lies below another delegation");
        else if (item->type == NS)
            list_add_new(scratch, &servers, item->value);
        else
            add_ds(planner, &delegation, item);
    }
    for (size_t i = 0; i < count && items[i].type == NS && text_equal(items[i].key, items->key);
         i++)
        note_doubtful_server(planner, &delegation, &items[i]);
    planner->set_names =
        arena_grow(&planner->own, planner->set_names, plan->count, sizeof(const char *));
    planner->set_names[plan->count] =
        arena_string(&planner->own, list_join(scratch, &servers, " "));
    plan->delegations = arena_grow(plan->arena, plan->delegations, plan->count, sizeof delegation);
    plan->delegations[plan->count++] = delegation;
    return count;
}

static int compare_set(const void *names, const void *set)
{
    return strcmp(names, ((const struct import_set *)set)->names);
}

static struct import_set *find_set(const struct import_plan *plan, const char *names)
{
    return plan->sets ? bsearch(names, plan->sets, plan->set_count, sizeof *plan->sets, compare_set)
                      : NULL;
}

static void make_sets(struct planner *planner)
{
    struct import_plan *plan = planner->plan;
    struct list sorted = {0};
    for (size_t i = 0; planner->set_names && i < plan->count; i++)
        list_add(&planner->own, &sorted, planner->set_names[i]);
    list_sort_unique(&sorted);
    for (size_t i = 0; i < sorted.count; i++) {
        plan->sets = arena_grow(plan->arena, plan->sets, plan->set_count, sizeof *plan->sets);
        plan->sets[plan->set_count++] =
            (struct import_set){.names = arena_string(plan->arena, sorted.items[i])};
    }
    for (size_t i = 0; planner->set_names && i < plan->count; i++)
        plan->delegations[i].set = find_set(plan, planner->set_names[i]);
}

/* A name that lost one NS record may have kept another. */
static void settle_left_out(struct planner *planner)
{
    struct import_plan *plan = planner->plan;
    struct list all = plan->left_out, kept = {0};
    for (size_t i = 0; all.count && i < plan->count; i++)
        list_add(&planner->own, &kept, plan->delegations[i].name);
    list_sort(&kept);
    list_sort_unique(&all);
    plan->left_out = (struct list){0};
    for (size_t i = 0; i < all.count; i++)
        if (!list_find_sorted(&kept, all.items[i]))
            list_add(plan->arena, &plan->left_out, all.items[i]);
}

/* Sorted by key, each delegation is followed by all that lies below it. */
static void group_items(struct planner *planner)
{
    list_sort_unique(&planner->incomplete);
    if (planner->items)
        qsort(planner->items, planner->count, sizeof *planner->items, compare_items);
    for (size_t at = 0; planner->items && at < planner->count; arena_free(&planner->scratch)) {
        const struct item *item = &planner->items[at];
        if (item->type == NS) {
            at += add_delegation(planner, item, planner->count - at);
            continue;
        }
        skip_item(planner, item,
                  item->type == DS ? "the name has no NS"
                                   : "it lies under no delegation; the records setting can add it");
        at++;
    }
    make_sets(planner);
    settle_left_out(planner);
}

const char *import_plan_read(struct import_plan *plan, const char *path, char *text)
{
    struct planner planner = {.plan = plan};
    plan->serial = -1;
    struct zone_file file = {.path = path, .text = text, .zone = plan->zone};
    const char *error = zone_file_read(plan->arena, file, take_record, &planner);
    if (!error)
        group_items(&planner);
    arena_free(&planner.scratch);
    arena_free(&planner.own);
    return error;
}
