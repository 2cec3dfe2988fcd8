#include "common/registry/operations/listing.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/objects/message.h"
#include "common/registry/operations/old_name.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/tables.h"

#include <stdlib.h>

static const char *parse_number(struct call *call, const char *what, const char *text)
{
    int64_t number;
    if (text_parse_number(text, 0, KEY_NUMBER_LIMIT, &number))
        return text;
    call_refuse(call, RESULT_INVALID, "%s must be a number that an earlier page gave", what);
    return NULL;
}

static const char *key_of_digits(struct arena *arena, struct range range, const char *digits)
{
    return range_key_of_number(arena, range, strtoll(digits, NULL, 10));
}

static struct listing_item read_domain(struct call *call, struct store_row row)
{
    return (struct listing_item){.id = key_last_name(call->arena, row.key)};
}

static struct listing_item read_number(struct call *call, struct store_row row)
{
    return (struct listing_item){.id = text_number(call->arena, key_last_number(row.key), 1)};
}

static struct listing_item read_contact(struct call *call, struct store_row row)
{
    (void)call;
    return (struct listing_item){.id = key_last_word(row.key)};
}

static struct listing_item read_message(struct call *call, struct store_row row)
{
    struct listing_item item = read_number(call, row);
    const struct message *message = record_of_row(call, &message_table, row);
    if (message) {
        item.time = message->time;
        item.name = message->name;
        item.text = message_text(call, message);
    }
    return item;
}

static const struct {
    struct range (*range)(struct arena *arena, const char *registrar);
    const char *(*parse_id)(struct call *call, const char *what, const char *text);
    const char *(*key_of_id)(struct arena *arena, struct range range, const char *id);
    struct listing_item (*read)(struct call *call, struct store_row row);
} kinds[] = {
    [LISTING_DOMAINS] = {domains_of_registrar, old_name_parse_past, range_key_of_name, read_domain},
    [LISTING_CLUSTERS] = {clusters_of_registrar, parse_number, key_of_digits, read_number},
    [LISTING_CONTACTS] = {contacts_of_registrar, contact_value_parse_id, range_key_of_word,
                          read_contact},
    [LISTING_MESSAGES] = {messages_of, parse_number, key_of_digits, read_message},
};

const char *listing_parse_id(struct call *call, enum listing_kind kind, const char *what,
                             const char *text)
{
    return kinds[kind].parse_id(call, what, text);
}

struct listing listing_read(struct call *call, enum listing_kind kind, const char *after,
                            size_t limit)
{
    if (!actor_require_registrar(call))
        return (struct listing){0};
    struct range range = kinds[kind].range(call->arena, call->actor.id);
    const char *key = after ? kinds[kind].key_of_id(call->arena, range, after) : NULL;
    struct page page = page_read(call, range, key, limit);
    struct listing listing = {.count = page.count, .more = page.next != NULL};
    listing.items = arena_allocate(call->arena, (page.count + 1) * sizeof *listing.items);
    for (size_t i = 0; i < page.count; i++)
        listing.items[i] = kinds[kind].read(call, page.rows[i]);
    return listing;
}
