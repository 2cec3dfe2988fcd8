/* Figures are kept for each configured zone in turn, and then once more for names in none. */
#ifndef STATISTICS_ZONE_PLACE_H
#define STATISTICS_ZONE_PLACE_H

#include "common/config/config.h"
#include "common/dns/name.h"

static inline size_t zone_place_count(const struct config *config)
{
    return config->zone_count + 1;
}

/* `name` may be NULL, which is in no zone. */
static inline size_t zone_place_of(const struct config *config, const char *name)
{
    const struct config_zone *zone = config_zone_of(config, name);
    return zone ? (size_t)(zone - config->zones) : config->zone_count;
}

/* The zone's name as people write it; NULL for the last place. */
static inline const char *zone_place_name(const struct config *config, size_t place)
{
    return place < config->zone_count ? name_show(config->zones[place].name) : NULL;
}

#endif
