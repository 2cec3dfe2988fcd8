#include "common/registry/operations/zone_tables.h"

#include "common/base/file.h"
#include "common/base/unicode.h"
#include "common/idn/table_file.h"

#include <string.h>

#define NAME_SHOWN 50

const char *zone_tables_cache(struct arena *arena, const struct config *config)
{
    if (config->idn_cache)
        return config->idn_cache;
    return config_is_uri(config->database) ? file_folder(arena, config->path) : config->database;
}

const struct idn_table *zone_tables_load(struct call *call, const char *path)
{
    struct idn_table_file file = {path, .cache = zone_tables_cache(call->arena, call->config)};
    const struct idn_table *table = idn_table_file_load(call->arena, &file);
    if (!table)
        call_refuse(call, RESULT_FAILED, "%s; %s srrpadm label compile", file.fault,
                    file.cannot_save ? "as a user who can write there, run:"
                                     : "mend this IDN table, and try it with:");
    return table;
}

const char *zone_tables_name(struct arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/');
    return unicode_cut(arena, unicode_from_unknown(arena, slash ? slash + 1 : path), NAME_SHOWN);
}
