/* LIST DOMAINS, CLUSTERS and MESSAGES: one page of the caller's own. */
#include "srrpd/srrp/srrp.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/name.h"

#include <stdlib.h>
#include <string.h>

#define PAGE_DEFAULT 100
#define PAGE_LIMIT 1000

struct listing {
    const char *attribute;
    const struct store_table *table; /* whose keys are a registrar, a space, and the item */
    bool by_name;
    const char *(*describe)(struct call *call, struct store_row row); /* NULL for the item alone */
};

static const char *key_after(struct call *call, const struct listing *listing, const char *text)
{
    int64_t number;
    if (listing->by_name) {
        const char *name = call_parse_name(call, "after", text);
        return name ? name_to_key(call->arena, name) : NULL;
    }
    if (text_parse_number(text, 0, INT64_C(999999999999), &number))
        return record_key_number(call->arena, number);
    call_refuse(call, RESULT_INVALID, "after must be a number that an earlier page gave");
    return NULL;
}

static void list_page(struct srrp_request *request, const struct listing *listing)
{
    struct call *call = &request->call;
    const char *after = srrp_value(request, SRRP_AFTER), *limit = srrp_value(request, SRRP_LIMIT);
    int64_t count = PAGE_DEFAULT;
    if (limit && !text_parse_number(limit, 1, PAGE_LIMIT, &count))
        call_refuse(call, RESULT_INVALID, "limit must be from 1 to %d", PAGE_LIMIT);
    struct store_range range = {.prefix = text_join(call->arena, call->caller->id, " "),
                                .limit = (size_t)count + 1};
    if (after && *after)
        range.after = text_join(call->arena, range.prefix, key_after(call, listing, after));
    if (!call_ok(call))
        return;
    struct store_rows rows = store_scan(call->store, call->arena, listing->table, range);
    const char *item = "";
    for (size_t i = 0; i < rows.count && i < (size_t)count; i++) {
        const char *key = rows.rows[i].key + strlen(range.prefix);
        item = listing->by_name ? name_from_key(call->arena, key)
                                : text_number(call->arena, strtoll(key, NULL, 10), 1);
        const char *more = listing->describe ? listing->describe(call, rows.rows[i]) : NULL;
        srrp_reply(request, listing->attribute, text_join(call->arena, item, more));
    }
    if (rows.count > (size_t)count)
        srrp_reply(request, "next", item);
}

void srrp_list_domains(struct srrp_request *request)
{
    list_page(request, &(struct listing){"domain", &domains_by_registrar, true, NULL});
}

void srrp_list_clusters(struct srrp_request *request)
{
    list_page(request, &(struct listing){"cluster", &clusters_by_registrar, false, NULL});
}

static const char *describe_message(struct call *call, struct store_row row)
{
    const struct message *message = record_of_row(call, &message_table, row);
    if (!message)
        return NULL;
    return text_join(call->arena, " ", date_format_time(call->arena, message->time), " ",
                     message->name, " ", message->text);
}

void srrp_list_messages(struct srrp_request *request)
{
    list_page(request, &(struct listing){"message", &message_table.store, false, describe_message});
}
