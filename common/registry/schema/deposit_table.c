#include "common/registry/schema/deposit_table.h"

#include "common/base/text.h"
#include "common/registry/schema/fields.h"

#define ZONE "zone", AT(TEXT, zone), REQUIRED, .valid = field_is_zone_name
#define RUN "run", AT(TEXT, run), REQUIRED, .valid = field_is_word

#define RECORD deposit_record
static const struct field deposit_fields[] = {
    {ZONE},
    {"number", AT(NUMBER, number), REQUIRED},
    {"deposit-id", AT(TEXT, id), REQUIRED, .valid = field_is_word},
    {"previous-id", AT(TEXT, previous_id), .valid = field_is_word},
    {"watermark", AT(TIME, watermark), REQUIRED},
    {RUN},
    {"pages", AT(NUMBER, pages)},
    {0},
};
#undef RECORD

#define RECORD deposit_page
static const struct field page_fields[] = {
    {ZONE},
    {"number", AT(NUMBER, number), REQUIRED},
    {RUN},
    {"page", AT(NUMBER, page), REQUIRED},
    {"object", AT(LIST, objects)},
    {0},
};
#undef RECORD

static const char *key_of_deposit(struct arena *arena, const void *record)
{
    const struct deposit_record *deposit = record;
    return key_join(arena, deposit->zone, key_of_number(arena, deposit->number));
}

const char *deposit_page_key(struct arena *arena, const struct deposit_record *deposit,
                             int64_t page)
{
    return key_join(arena, key_of_deposit(arena, deposit), deposit->run,
                    key_of_number(arena, page));
}

static const char *key_of_page(struct arena *arena, const void *record)
{
    const struct deposit_page *page = record;
    struct deposit_record deposit = {.zone = page->zone, .number = page->number, .run = page->run};
    return deposit_page_key(arena, &deposit, page->page);
}

const struct table deposit_table = {{"deposit", STORE_JOURNAL},
                                    sizeof(struct deposit_record),
                                    deposit_fields,
                                    key_of_deposit,
                                    NULL};
const struct table deposit_page_table = {
    {"deposit-page", STORE_JOURNAL}, sizeof(struct deposit_page), page_fields, key_of_page, NULL};

struct range deposits_of_zone(struct arena *arena, const char *zone)
{
    return range_under(arena, &deposit_table.store, zone);
}

struct range deposit_pages_of_zone(struct arena *arena, const char *zone)
{
    return range_under(arena, &deposit_page_table.store, zone);
}

/* A page with a higher number belongs to a later run, which may still be at work. */
bool deposit_page_is_replaced(struct arena *arena, const char *key,
                              const struct deposit_record *deposit)
{
    return key_first_number(key_without(arena, key, 0, 1)) <= deposit->number &&
           !text_equal(key, deposit_page_key(arena, deposit, key_last_number(key)));
}
