#include "common/registry/operations/dnssec.h"

#include "common/base/text.h"
#include "common/dns/dnskey.h"
#include "common/dns/ds.h"
#include "common/registry/objects/domain.h"

#include <string.h>

#define RECORD_LIMIT 13

static const char *algorithm_of(struct arena *arena, const char *ds)
{
    return list_split(arena, ds, " ").items[1];
}

const char *dnssec_algorithm_fault(struct arena *arena, const struct config *config, const char *ds)
{
    const char *algorithm = algorithm_of(arena, ds);
    if (list_has(&config->ds_algorithms, algorithm))
        return NULL;
    return text_join(arena, "the algorithm ", algorithm, " is not among the ds-algorithms, ",
                     list_join(arena, &config->ds_algorithms, " "));
}

static bool check_count(struct call *call, const struct list *records, enum result result)
{
    return records->count <= RECORD_LIMIT ||
           call_refuse(call, result, "a domain has at most %d ds records", RECORD_LIMIT);
}

bool dnssec_parse_records(struct call *call, const struct list *texts, struct list *records)
{
    for (size_t i = 0; i < texts->count; i++) {
        const char *fault, *record = ds_parse(call->arena, texts->items[i], &fault);
        if (!record)
            return call_refuse(call, RESULT_INVALID, "ds number %zu is not valid: %s", i + 1,
                               fault);
        list_add_new(call->arena, records, record);
    }
    return check_count(call, records, RESULT_INVALID);
}

void dnssec_store(struct arena *arena, struct domain *domain, const struct list *records)
{
    struct list kept = {0};
    for (size_t i = 0; i < domain->keys.count; i++)
        if (list_has(records, dnskey_make_ds(arena, domain->name, domain->keys.items[i])))
            list_add(arena, &kept, domain->keys.items[i]);
    domain->keys = kept;
    domain->ds = *records;
}

/* The first record that is new to the domain and has an algorithm that is not allowed; or NULL. */
static const char *find_bad_algorithm(struct call *call, const struct domain *domain,
                                      const struct list *records)
{
    for (size_t i = 0; i < records->count; i++)
        if (dnssec_algorithm_fault(call->arena, call->config, records->items[i]) &&
            !list_has(&domain->ds, records->items[i]))
            return records->items[i];
    return NULL;
}

static struct list copy_of(struct arena *arena, const struct list *list)
{
    struct list copy = {0};
    for (size_t i = 0; i < list->count; i++)
        list_add(arena, &copy, list->items[i]);
    return copy;
}

bool dnssec_replace(struct call *call, struct domain *domain, const struct list *records)
{
    if (list_same(&domain->ds, records))
        return false;
    const char *bad = find_bad_algorithm(call, domain, records);
    if (bad)
        return call_refuse(call, RESULT_DS_ALGORITHM, "ds is not valid: %s",
                           dnssec_algorithm_fault(call->arena, call->config, bad));
    struct list ds = copy_of(call->arena, records);
    list_sort(&ds);
    dnssec_store(call->arena, domain, &ds);
    return true;
}

bool dnssec_set(struct call *call, const char *name, const struct list *records)
{
    struct domain *domain = domain_find_for(call, name, OPERATION_UPDATE);
    if (!domain || !dnssec_replace(call, domain, records))
        return call_ok(call);
    return domain_save(call, domain, EVENT_SET_DNSSEC,
                       arena_format(call->arena, "to %zu records", domain->ds.count));
}

bool dnssec_change_is_given(const struct dnssec_change *change)
{
    return change->remove_all || change->removed_ds.count || change->added_ds.count ||
           change->removed_keys.count || change->added_keys.count;
}

/* What a domain has while a change is made to it. */
struct signing {
    const char *name;
    struct list ds, keys;
};

static bool remove_records(struct call *call, struct signing *signing,
                           const struct dnssec_change *change)
{
    for (size_t i = 0; i < change->removed_ds.count; i++)
        if (!list_remove(&signing->ds, change->removed_ds.items[i]))
            return call_refuse(call, RESULT_DS_CONFLICT, "%s does not have the DS record %s",
                               signing->name, change->removed_ds.items[i]);
    for (size_t i = 0; i < change->removed_keys.count; i++) {
        const char *ds = dnskey_make_ds(call->arena, signing->name, change->removed_keys.items[i]);
        list_remove(&signing->keys, change->removed_keys.items[i]);
        if (!list_remove(&signing->ds, ds))
            return call_refuse(call, RESULT_DS_CONFLICT,
                               "%s does not have the key with the tag %.*s", signing->name,
                               (int)strcspn(ds, " "), ds);
    }
    return true;
}

/* Additions that are too many by themselves are refused before they are compared with each other.
 */
static bool check_added_count(struct call *call, const struct domain *domain,
                              const struct list *added)
{
    return added->count <= domain->ds.count || check_count(call, added, RESULT_DS_CONFLICT);
}

/* A key may join a DS record that came without it, as by an import. */
static bool add_records(struct call *call, struct signing *signing,
                        const struct dnssec_change *change)
{
    for (size_t i = 0; i < change->added_ds.count; i++)
        if (!list_add_new(call->arena, &signing->ds, change->added_ds.items[i]))
            return call_refuse(call, RESULT_DS_CONFLICT, "%s has the DS record %s already",
                               signing->name, change->added_ds.items[i]);
    for (size_t i = 0; i < change->added_keys.count; i++) {
        const char *ds = dnskey_make_ds(call->arena, signing->name, change->added_keys.items[i]);
        list_add_new(call->arena, &signing->ds, ds);
        if (!list_add_new(call->arena, &signing->keys, change->added_keys.items[i]))
            return call_refuse(call, RESULT_DS_CONFLICT, "%s has the key with the tag %.*s already",
                               signing->name, (int)strcspn(ds, " "), ds);
    }
    return true;
}

bool dnssec_apply(struct call *call, struct domain *domain, const struct dnssec_change *change,
                  struct list *details)
{
    struct arena *arena = call->arena;
    struct signing signing = {.name = domain->name};
    if (!check_added_count(call, domain, &change->added_ds) ||
        !check_added_count(call, domain, &change->added_keys))
        return false;
    if (!change->remove_all) {
        signing.ds = copy_of(arena, &domain->ds);
        signing.keys = copy_of(arena, &domain->keys);
    }
    if (!remove_records(call, &signing, change) || !add_records(call, &signing, change))
        return false;
    if (list_same(&domain->ds, &signing.ds) && list_same(&domain->keys, &signing.keys))
        return call_ok(call);
    /* An import may have brought more than the limit, and those can be removed one by one. */
    if (signing.ds.count > domain->ds.count && !check_count(call, &signing.ds, RESULT_DS_CONFLICT))
        return false;
    const char *bad = find_bad_algorithm(call, domain, &signing.ds);
    if (bad)
        return call_refuse(call, RESULT_DS_ALGORITHM,
                           "the algorithm %s is not allowed in new records",
                           algorithm_of(arena, bad));
    list_sort(&signing.keys);
    domain->keys = signing.keys;
    dnssec_replace(call, domain, &signing.ds);
    list_add(arena, details, "ds");
    return call_ok(call);
}
