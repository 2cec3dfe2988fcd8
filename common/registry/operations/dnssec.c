#include "common/registry/operations/dnssec.h"

#include "common/base/text.h"
#include "common/dns/ds.h"
#include "common/registry/objects/domain.h"

#define RECORD_LIMIT 13

const char *dnssec_algorithm_fault(struct arena *arena, const struct config *config, const char *ds)
{
    const char *algorithm = list_split(arena, ds, " ").items[1];
    if (list_has(&config->ds_algorithms, algorithm))
        return NULL;
    return text_join(arena, "the algorithm ", algorithm, " is not among the ds-algorithms, ",
                     list_join(arena, &config->ds_algorithms, " "));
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
    if (records->count > RECORD_LIMIT)
        return call_refuse(call, RESULT_INVALID, "a domain has at most %d ds records",
                           RECORD_LIMIT);
    return true;
}

bool dnssec_replace(struct call *call, struct domain *domain, const struct list *records)
{
    if (list_same(&domain->ds, records))
        return false;
    struct list ds = {0};
    for (size_t i = 0; i < records->count; i++) {
        const char *fault = dnssec_algorithm_fault(call->arena, call->config, records->items[i]);
        if (fault && !list_has(&domain->ds, records->items[i]))
            return call_refuse(call, RESULT_DS_ALGORITHM, "ds is not valid: %s", fault);
        list_add(call->arena, &ds, records->items[i]);
    }
    list_sort(&ds);
    domain->ds = ds;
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
