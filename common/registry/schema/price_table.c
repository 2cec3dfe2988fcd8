#include "common/registry/schema/price_table.h"

#include "common/base/money.h"
#include "common/config/settings.h"

const char *const price_kind_words[] = {"registration", "renewal", "transfer", "restore", NULL};

bool price_parse(const char *text, int64_t *amount)
{
    return money_parse(text, amount) && *amount >= 0 && *amount <= SETTING_PRICE_MAXIMUM;
}

bool field_is_price(struct arena *arena, const char *text)
{
    (void)arena;
    int64_t amount;
    return price_parse(text, &amount);
}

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
#undef RECORD

static const char *key_of_price(struct arena *arena, const void *record)
{
    return key_of_number(arena, ((const struct price *)record)->effective);
}

const struct table price_table = {
    {"price", STORE_STATE}, sizeof(struct price), fields, key_of_price, NULL};

#define RECORD name_price
#define AMOUNT(kind) AT(TEXT, amounts[kind]), .valid = field_is_price
static const struct field name_price_fields[] = {
    {"name", NAME(name)},
    {"registration-price", AMOUNT(PRICE_REGISTRATION)},
    {"renewal-price", AMOUNT(PRICE_RENEWAL)},
    {"transfer-price", AMOUNT(PRICE_TRANSFER)},
    {"restore-price", AMOUNT(PRICE_RESTORE)},
    {AUTHOR_TIME},
    {0},
};

static const char *key_of_name_price(struct arena *arena, const void *record)
{
    (void)arena;
    return ((const struct name_price *)record)->name;
}

const struct table name_price_table = {{"name-price", STORE_STATE},
                                       sizeof(struct name_price),
                                       name_price_fields,
                                       key_of_name_price,
                                       NULL};
