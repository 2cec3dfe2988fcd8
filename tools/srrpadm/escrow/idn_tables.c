#include "tools/srrpadm/escrow/idn_tables.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/base/url.h"
#include "common/idn/fit.h"
#include "common/registry/operations/label_rules.h"
#include "common/registry/operations/zone_tables.h"

#define ID_LIMIT 64 /* by the schema */

struct list idn_tables_to_name(const struct config *config, const struct config_zone *zone)
{
    return config->escrow_idn_tables_url ? zone->idn_tables : (struct list){0};
}

struct idn_reference idn_tables_reference(const struct call *call, const char *path)
{
    struct arena *arena = call->arena;
    const char *name = url_encode_part(arena, zone_tables_name(arena, path));
    const char *folder = call->config->escrow_idn_tables_url;
    const char *policy = call->config->escrow_idn_policy_url;
    return (struct idn_reference){.id = unicode_cut(arena, name, ID_LIMIT),
                                  .url = text_join(arena, folder, name),
                                  .policy_url = policy ? policy : folder};
}

static bool find_idn_label(struct arena *arena, const struct config_zone *zone, const char *name,
                           struct idn_label *label)
{
    struct list labels = label_rules_labels(arena, zone, name);
    for (size_t i = 0; i < labels.count; i++)
        if (text_starts(labels.items[i], IDN_PREFIX))
            return idn_label_decode(arena, labels.items[i], label);
    return false;
}

const char *idn_tables_id_for(struct call *call, const struct config_zone *zone, const char *name)
{
    struct list paths = idn_tables_to_name(call->config, zone);
    struct idn_label label;
    if (paths.count == 0 || !find_idn_label(call->arena, zone, name, &label))
        return NULL;
    for (size_t i = 0; i < paths.count; i++) {
        const struct idn_table *table = zone_tables_load(call, paths.items[i]);
        if (table && !idn_fit(call->arena, table, &label).fault)
            return idn_tables_reference(call, paths.items[i]).id;
    }
    return NULL;
}
