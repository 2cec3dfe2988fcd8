#include "common/registry/operations/label_rules.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/idn/fit.h"
#include "common/registry/operations/zone_tables.h"

#include <inttypes.h>

typedef enum label_verdict label_rule(struct call *call, const struct config_zone *zone,
                                      const char *name, const char *stored);

struct list label_rules_labels(struct arena *arena, const struct config_zone *zone,
                               const char *name)
{
    struct list labels = list_split(arena, name, ".");
    labels.count -= (size_t)name_label_count(zone->name);
    return labels;
}

static enum label_verdict check_settings(struct call *call, const struct config_zone *zone,
                                         const char *name, const char *stored)
{
    if (!zone->allow_idn && text_starts(stored, IDN_PREFIX)) {
        call_refuse(call, RESULT_INVALID,
                    "%s is an internationalized name (IDN), which the zone %s does not allow", name,
                    name_show(zone->name));
        return LABEL_IDN_NOT_ALLOWED;
    }
    struct idn_label label;
    idn_label_decode(call->arena, stored, &label);
    int64_t length = (int64_t)label.length;
    bool too_short = length < zone->minimum_length;
    if (!too_short && length <= zone->maximum_length)
        return LABEL_ALLOWED;
    call_refuse(call, RESULT_INVALID,
                "%s has a label of %" PRId64 " character%s, and the zone %s allows %s %" PRId64,
                name, length, length == 1 ? "" : "s", name_show(zone->name),
                too_short ? "no fewer than" : "no more than",
                too_short ? zone->minimum_length : zone->maximum_length);
    return too_short ? LABEL_TOO_SHORT : LABEL_TOO_LONG;
}

/* Tables bind only IDNs: a zone with just a Greek table still takes plain ASCII names. */
static enum label_verdict check_tables(struct call *call, const struct config_zone *zone,
                                       const char *name, const char *stored)
{
    struct idn_label label;
    struct idn_fit closest = {.missing = SIZE_MAX};
    const char *closest_path = NULL;
    if (!text_starts(stored, IDN_PREFIX))
        return LABEL_ALLOWED;
    idn_label_decode(call->arena, stored, &label);
    for (size_t i = 0; i < zone->idn_tables.count; i++) {
        const struct idn_table *table = zone_tables_load(call, zone->idn_tables.items[i]);
        if (!table)
            return LABEL_FITS_NO_TABLE;
        struct idn_fit fit = idn_fit(call->arena, table, &label);
        if (!fit.fault)
            return LABEL_ALLOWED;
        if (fit.missing < closest.missing) {
            closest = fit;
            closest_path = zone->idn_tables.items[i];
        }
    }
    const char *table_name = zone_tables_name(call->arena, closest_path);
    if (zone->idn_tables.count == 1)
        call_refuse(call, RESULT_INVALID, "%s does not fit the IDN table %s, which %s", name,
                    table_name, closest.fault);
    else
        call_refuse(call, RESULT_INVALID, "%s fits no one IDN table; the closest, %s, %s", name,
                    table_name, closest.fault);
    return LABEL_FITS_NO_TABLE;
}

static enum label_verdict check_each(struct call *call, const struct config_zone *zone,
                                     const char *name, label_rule *rule)
{
    struct list labels = label_rules_labels(call->arena, zone, name);
    enum label_verdict verdict = LABEL_ALLOWED;
    for (size_t i = 0; i < labels.count && verdict == LABEL_ALLOWED; i++)
        verdict = rule(call, zone, name, labels.items[i]);
    return verdict;
}

enum label_verdict label_rules_check_settings(struct call *call, const struct config_zone *zone,
                                              const char *name)
{
    if (zone->allow_idn && zone->minimum_length <= 1 && zone->maximum_length >= IDN_LABEL_LIMIT)
        return LABEL_ALLOWED;
    return check_each(call, zone, name, check_settings);
}

enum label_verdict label_rules_check(struct call *call, const struct config_zone *zone,
                                     const char *name)
{
    enum label_verdict verdict = label_rules_check_settings(call, zone, name);
    if (verdict != LABEL_ALLOWED || zone->idn_tables.count == 0)
        return verdict;
    return check_each(call, zone, name, check_tables);
}
