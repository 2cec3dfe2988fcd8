#include "common/registry/call/policy.h"

#include "common/base/text.h"
#include "common/config/setting_order.h"

#include <string.h>

/* Far more than there are settings. */
#define ROW_LIMIT 500

const struct setting *policy_find_setting(const char *name)
{
    const struct setting *setting = setting_find(name);
    return setting && text_equal(setting->section, "policy") ? setting : NULL;
}

const char *policy_assign(struct arena *arena, struct config *config, const struct setting *setting,
                          const char *text)
{
    const char *expected = setting_assign(arena, config->path, setting, config, text);
    if (expected && !*text)
        return setting_assign(arena, config->path, setting, config, setting->initial);
    return expected;
}

static const char *value_in(struct arena *arena, const char *record)
{
    char *rest = arena_string(arena, record);
    for (const char *line; (line = text_next_line(&rest));)
        if (text_starts(line, POLICY_VALUE "="))
            return line + strlen(POLICY_VALUE "=");
    return NULL;
}

struct config *policy_merge(struct store *store, struct arena *arena, const struct config *file,
                            const char **fault)
{
    static const struct store_table table = {POLICY_TABLE, STORE_STATE};
    struct config *config = arena_allocate(arena, sizeof *config);
    *config = *file;
    config->arena = (struct arena){0};
    config->file = file;
    struct store_rows rows =
        store_scan(store, arena, &table, (struct store_range){.prefix = "", .limit = ROW_LIMIT});
    for (size_t i = 0; i < rows.count; i++) {
        const struct setting *setting = policy_find_setting(rows.rows[i].key);
        if (!setting || file->set_on[setting - settings])
            continue;
        const char *value = value_in(arena, rows.rows[i].value);
        if (value && !policy_assign(arena, config, setting, value))
            continue;
        setting_assign(arena, config->path, setting, config, setting->initial);
        *fault = text_join(arena, "the stored value of ", setting->name, " is damaged; set it in ",
                           file->path);
    }
    return config;
}

const struct config *policy_in_force(struct store *store, struct arena *arena,
                                     const struct config *file, const char **fault)
{
    if (!store_uses(store, STORE_PARAMETERS))
        return file;
    struct config *config = policy_merge(store, arena, file, fault);
    /* The values were in order when they were stored, but the file may have been edited since. */
    for (const struct setting_order *order = setting_orders; order->low; order++)
        if (setting_order_fault(arena, config, order))
            setting_order_copy(config, file, order);
    return config;
}

const struct config *policy_file_of(const struct config *config)
{
    return config->file ? config->file : config;
}
