#include "common/registry/schema/price_table.h"

#define RECORD price
static const struct field fields[] = {
    {"effective", AT(TIME, effective), REQUIRED},
    {"month-price", AT(MONEY, month_price), REQUIRED},
    {AUTHOR_TIME},
    {AUTHOR_AGENT},
    {AUTHOR_ACTION},
    {AUTHOR_TEXT},
    {0},
};

static const char *key_of_price(struct arena *arena, const void *record)
{
    return key_of_number(arena, ((const struct price *)record)->effective);
}

const struct table price_table = {
    {"price", STORE_STATE}, sizeof(struct price), fields, key_of_price, NULL};
