#include "srrpd/srrp/body.h"

#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/schema/cluster_table.h"

/* The attributes of a full QUERY DOMAIN, in its order. Those after TEXT must be asked for. */
enum domain_attribute {
    NAME,
    REGISTRAR,
    EXPIRY,
    EXPIRE,
    CREATED,
    CLUSTER,
    STATUS,
    TEXT,
    DS,
    CONDITION,
    REPOSITORY_ID,
};
static const char *const domain_words[] = {
    "domain-name", "registrar-id", "expiry-date", "expire-date", "created-date", "cluster-id",
    "status",      "text",         "ds",          "condition",   "roid",         NULL};

/* By enum price_kind. `price` is that of the name's next year, whichever kind that is. */
static const char *const price_words[] = {"price", "renewal-price", "transfer-price",
                                          "restore-price", NULL};

static void add_number(struct buffer *out, const char *name, int64_t number)
{
    wire_write_reply_line(out, name, text_number(out->arena, number, 1));
}

static void add_date(struct buffer *out, const char *name, int64_t date)
{
    wire_write_reply_line(out, name, date_format(out->arena, date));
}

static void add_all(struct buffer *out, const char *name, struct list values)
{
    for (size_t i = 0; i < values.count; i++)
        wire_write_reply_line(out, name, values.items[i]);
}

static void add_text(struct buffer *out, const char *label, const char *text)
{
    wire_write_reply_line(out, "text", text_join(out->arena, label, text));
}

/* The status is the one that the registrar has set. */
void srrp_body_terms(struct buffer *out, const struct srrp_request *request)
{
    const struct domain_view *domain = request->outcome.domain;
    if (domain->cluster)
        add_number(out, "cluster-id", domain->cluster);
    add_date(out, "expire-date", domain->expires);
    wire_write_reply_line(out, "status", status_effective(domain->statuses & STATUS_CLIENT_HOLD));
}

static void add_history(struct buffer *out, const struct domain_view *domain)
{
    for (size_t i = 0; i < domain->change_count; i++) {
        const struct change_view *change = &domain->changes[i];
        add_text(out, "Change: ", change->change);
        add_text(out, "Changed-date:", date_format_spaced(out->arena, change->time, " UTC"));
        add_text(out, "Changed-by: ", change->by);
        if (change->reason)
            add_text(out, "Reason: ", change->reason);
    }
    for (size_t i = 0; i < domain->conditions.count; i++)
        add_text(out, "Condition: ", domain->conditions.items[i]);
}

static void add_domain_attribute(struct buffer *out, const struct domain_view *domain,
                                 enum domain_attribute attribute)
{
    const char *name = domain_words[attribute];
    switch (attribute) {
    case NAME:
        wire_write_reply_line(out, name, domain->name);
        break;
    case REGISTRAR:
        wire_write_reply_line(out, name, domain->registrar);
        break;
    case EXPIRY:
    case EXPIRE:
        add_date(out, name, domain->expires);
        break;
    case CREATED:
        add_date(out, name, domain->dates.created);
        break;
    case CLUSTER:
        wire_write_reply_line(out, name,
                              domain->cluster ? text_number(out->arena, domain->cluster, 1) : "");
        break;
    case STATUS:
        wire_write_reply_line(out, name, status_effective(domain->statuses));
        break;
    case TEXT:
        add_history(out, domain);
        break;
    case DS:
        add_all(out, name, domain->ds);
        break;
    case CONDITION:
        add_all(out, name, domain->conditions);
        break;
    case REPOSITORY_ID:
        wire_write_reply_line(out, name, domain->roid ? domain->roid : "");
        break;
    }
}

bool srrp_body_can_give(const char *word)
{
    return text_choice(word, domain_words) >= 0 || text_choice(word, price_words) >= 0 ||
           text_choice(word, domain_contact_attributes) >= 0;
}

bool srrp_body_wants_prices(const struct list *wanted)
{
    for (size_t i = 0; i < wanted->count; i++)
        if (text_choice(wanted->items[i], price_words) >= 0)
            return true;
    return false;
}

static void add_price(struct buffer *out, const struct name_quote *quote, enum price_kind line)
{
    int64_t amount = quote->prices.amounts[line == PRICE_REGISTRATION ? quote->year : line];
    wire_write_reply_line(out, price_words[line],
                          quote->has_prices ? money_format(out->arena, amount) : "");
}

/* After `price` come only the prices that it does not stand for. */
static void add_own_prices(struct buffer *out, const struct name_quote *quote)
{
    const int64_t *amounts = quote->prices.amounts;
    add_price(out, quote, PRICE_REGISTRATION);
    if (amounts[PRICE_RENEWAL] != amounts[quote->year])
        add_price(out, quote, PRICE_RENEWAL);
    if (amounts[PRICE_TRANSFER] != amounts[PRICE_RENEWAL])
        add_price(out, quote, PRICE_TRANSFER);
    if (quote->prices.is_own[PRICE_RESTORE])
        add_price(out, quote, PRICE_RESTORE);
}

static void add_wanted(struct buffer *out, const struct domain_view *domain, const char *word)
{
    int role = text_choice(word, domain_contact_attributes);
    if (role < 0)
        add_domain_attribute(out, domain, (enum domain_attribute)text_choice(word, domain_words));
    else if (domain->contact_ids[role].count)
        add_all(out, word, domain->contact_ids[role]);
    else
        wire_write_reply_line(out, word, "");
}

void srrp_body_domain(struct buffer *out, const struct srrp_request *request)
{
    const struct domain_view *domain = request->outcome.domain;
    const struct list *wanted = &request->values.wanted;
    for (size_t i = 0; i < wanted->count; i++) {
        int price = text_choice(wanted->items[i], price_words);
        if (price >= 0)
            add_price(out, &request->outcome.quote, (enum price_kind)price);
        else
            add_wanted(out, domain, wanted->items[i]);
    }
    if (wanted->count > 0)
        return;
    for (enum domain_attribute attribute = NAME; attribute <= TEXT; attribute++)
        if (attribute != CLUSTER || domain->cluster)
            add_domain_attribute(out, domain, attribute);
}

void srrp_body_availability(struct buffer *out, const struct srrp_request *request)
{
    const char *obstacle = request->outcome.obstacle;
    wire_write_reply_line(out, "domain-name", request->values.domain.name);
    wire_write_reply_line(out, "available", obstacle ? "no" : "yes");
    if (obstacle)
        wire_write_reply_line(out, "text", obstacle);
    if (request->outcome.quote.has_prices)
        add_own_prices(out, &request->outcome.quote);
}

void srrp_body_new_cluster(struct buffer *out, const struct srrp_request *request)
{
    add_number(out, "cluster-id", request->outcome.cluster);
}

void srrp_body_cluster(struct buffer *out, const struct srrp_request *request)
{
    const struct list *entries = &request->outcome.entries;
    for (size_t i = 0; i < entries->count; i++) {
        struct name_server server = cluster_parse_entry(out->arena, entries->items[i]);
        add_all(out, arena_format(out->arena, "ns%zu-address", i + 1), server.addresses);
        wire_write_reply_line(out, arena_format(out->arena, "ns%zu-name", i + 1), server.name);
    }
}

void srrp_body_new_contact(struct buffer *out, const struct srrp_request *request)
{
    wire_write_reply_line(out, "contact-id", request->outcome.contact_id);
}

void srrp_body_contact(struct buffer *out, const struct srrp_request *request)
{
    const struct contact_view *contact = &request->outcome.contact;
    wire_write_reply_line(out, "contact-id", contact->id);
    wire_write_reply_line(out, "registrar-id", contact->registrar);
    for (size_t field = 0; field < CONTACT_FIELDS; field++)
        add_all(out, contact_field_words[field], contact->fields[field]);
    for (size_t field = 0; field < CONTACT_FIELDS; field++)
        if (contact->disclosed & INT64_C(1) << field)
            wire_write_reply_line(out, "disclose", contact_field_words[field]);
    wire_write_reply_line(out, "in-use", contact->statuses & STATUS_LINKED ? "yes" : "no");
    add_date(out, "created-date", contact->dates.created);
    if (contact->erased)
        add_date(out, "erased-date", contact->erased);
    if (contact->roid)
        wire_write_reply_line(out, "roid", contact->roid);
}

void srrp_body_listing(struct buffer *out, const struct srrp_request *request)
{
    static const char *const names[] = {[LISTING_DOMAINS] = "domain",
                                        [LISTING_CLUSTERS] = "cluster",
                                        [LISTING_CONTACTS] = "contact",
                                        [LISTING_MESSAGES] = "message"};
    const struct listing *listing = &request->outcome.listing;
    for (size_t i = 0; i < listing->count; i++) {
        const struct listing_item *item = &listing->items[i];
        const char *value = item->id;
        if (item->text)
            value = text_join(out->arena, item->id, " ", date_format_time(out->arena, item->time),
                              " ", item->name, " ", item->text);
        wire_write_reply_line(out, names[request->command->listing], value);
    }
    if (listing->more)
        wire_write_reply_line(out, "next", listing->items[listing->count - 1].id);
}

void srrp_body_defaults(struct buffer *out, const struct srrp_request *request)
{
    const struct srrp_defaults *defaults = &request->outcome.defaults;
    wire_write_reply_line(out, "default-status", config_status_words[defaults->inactive]);
    add_number(out, "default-period", defaults->period);
    add_number(out, "maximum-period", defaults->maximum_period);
    wire_write_reply_line(out, "transfer-default",
                          config_transfer_words[defaults->transfer_default]);
    add_number(out, "transfer-timeout", defaults->transfer_timeout);
    add_number(out, "minimum-ns", defaults->minimum_ns);
    add_number(out, "maximum-ns", defaults->maximum_ns);
}

static const char *describe_zone(struct arena *arena, const struct zone_price *zone)
{
    const int64_t *amounts = zone->prices.amounts;
    struct buffer text = {.arena = arena};
    buffer_join(&text, name_show(zone->zone), ", ",
                money_format(arena, amounts[PRICE_REGISTRATION]), " a year");
    if (amounts[PRICE_RENEWAL] != amounts[PRICE_REGISTRATION])
        buffer_join(&text, ", renewal ", money_format(arena, amounts[PRICE_RENEWAL]));
    if (amounts[PRICE_TRANSFER] != amounts[PRICE_RENEWAL])
        buffer_join(&text, ", transfer ", money_format(arena, amounts[PRICE_TRANSFER]));
    return text.data;
}

void srrp_body_server(struct buffer *out, const struct srrp_request *request)
{
    const struct zone_prices *prices = &request->outcome.prices;
    struct arena *arena = out->arena;
    wire_write_reply_line(out, "text", "srrpd " SRRPD_VERSION);
    wire_write_reply_line(out, "text", text_join(arena, "Registry: ", request->call->config->name));
    for (size_t i = 0; i < prices->count; i++)
        add_text(out, "Zone: ", describe_zone(arena, &prices->items[i]));
}

void srrp_body_account(struct buffer *out, const struct srrp_request *request)
{
    const struct account_view *account = &request->outcome.account;
    wire_write_reply_line(out, "registrar-id", account->registrar);
    wire_write_reply_line(out, "balance", account->balance);
    wire_write_reply_line(out, "credit-limit", account->credit_limit);
    wire_write_reply_line(out, "available-credit", account->available_credit);
}
