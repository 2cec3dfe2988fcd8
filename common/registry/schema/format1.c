#include "common/registry/schema/format1.h"

#include "common/dns/name.h"
#include "common/registry/schema/fields.h"

#define RECORD history_line
static const struct field fields[] = {
    {"domain-name", NAME(domain)},
    {"number", AT(NUMBER, number), REQUIRED},
    {"time", AT(TIME, time), REQUIRED},
    {"change", AT(TEXT, change), REQUIRED},
    {"by", AT(TEXT, by), REQUIRED},
    {"reason", AT(TEXT, reason)},
    {0},
};

static const char *key_of_line(struct arena *arena, const void *record)
{
    const struct history_line *line = record;
    return key_join(arena, name_to_key(arena, line->domain), key_of_number(arena, line->number));
}

const struct table format1_history_table = {
    {"history", STORE_JOURNAL}, sizeof(struct history_line), fields, key_of_line, NULL};

struct range format1_history_of(struct arena *arena, const char *name)
{
    return range_under(arena, &format1_history_table.store, name_to_key(arena, name));
}
