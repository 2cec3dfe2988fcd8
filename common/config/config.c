#include "common/config/config.h"

#include "common/base/text.h"
#include "common/dns/name.h"

#include <string.h>

const char *const config_status_words[] = {"active", "inactive", NULL};
const char *const config_transfer_words[] = {"no", "yes", "unset", NULL};

bool config_is_uri(const char *database)
{
    return text_starts(database, "postgresql://") || text_starts(database, "postgres://");
}

void config_free(struct config *config)
{
    arena_free(&config->arena);
}

const struct config_zone *config_find_zone(const struct config *config, const char *name)
{
    for (size_t i = 0; i < config->zone_count; i++)
        if (strcmp(config->zones[i].name, name) == 0)
            return &config->zones[i];
    return NULL;
}

const struct config_zone *config_zone_of(const struct config *config, const char *name)
{
    const struct config_zone *zone = NULL;
    for (; name && !zone; name = name_parent(name))
        zone = config_find_zone(config, name);
    return zone;
}
