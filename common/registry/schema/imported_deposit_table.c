#include "common/registry/schema/imported_deposit_table.h"

#include "common/registry/schema/fields.h"

#define RECORD imported_deposit
static const struct field fields[] = {
    {"zone", AT(TEXT, zone), REQUIRED, .valid = field_is_zone_name},
    {"deposit-id", AT(TEXT, id), REQUIRED},
    {"watermark", AT(TIME, watermark), REQUIRED},
    {"full-deposit-id", AT(TEXT, full_id), REQUIRED},
    {0},
};
#undef RECORD

static const char *key_of_deposit(struct arena *arena, const void *record)
{
    (void)arena;
    return ((const struct imported_deposit *)record)->zone;
}

const struct table imported_deposit_table = {{"imported-deposit", STORE_STATE},
                                             sizeof(struct imported_deposit),
                                             fields,
                                             key_of_deposit,
                                             NULL};
