#include "tools/srrpadm/shared/idn_tables.h"

#include "common/idn/table_file.h"
#include "common/registry/operations/zone_tables.h"

static void describe(const struct idn_table_file *file, const struct idn_table *table)
{
    size_t points = 0, variants = 0;
    for (size_t i = 0; i < table->range_count; i++)
        points += table->ranges[i].last - table->ranges[i].first + 1;
    for (size_t i = 0; i < table->mapping_count; i++)
        variants += table->mappings[i].reversed;
    printf("%s: format: %s, code points: %zu, sequences: %zu, variants: %zu\n", file->path,
           table->format, points, table->sequence_count, variants);
    if (file->compiled)
        printf("  compiled into %s\n", file->compiled);
}

static bool check_table(struct admin *admin, const char *path, enum idn_tables_job job)
{
    struct idn_table_file file = {path, .afresh = job != IDN_TABLES_PREPARE};
    if (job != IDN_TABLES_READ)
        file.cache = zone_tables_cache(&admin->arena, &admin->config);
    const struct idn_table *table = idn_table_file_load(&admin->arena, &file);
    if (!table)
        return admin_fail("%s%s", file.fault,
                          file.cannot_save ? "; set idn-cache to a folder that can be written"
                                           : "");
    if (job == IDN_TABLES_COMPILE)
        describe(&file, table);
    return true;
}

bool idn_tables_check(struct admin *admin, enum idn_tables_job job)
{
    struct list seen = {0};
    bool usable = true;
    for (size_t zone = 0; zone < admin->config.zone_count; zone++) {
        const struct list *paths = &admin->config.zones[zone].idn_tables;
        for (size_t i = 0; i < paths->count; i++)
            if (list_add_new(&admin->arena, &seen, paths->items[i]))
                usable &= check_table(admin, paths->items[i], job);
    }
    if (job == IDN_TABLES_COMPILE && seen.count == 0)
        admin_say("no zone has the setting idn-tables");
    return usable;
}
