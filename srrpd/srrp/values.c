#include "srrpd/srrp/values.h"

#include "common/base/escape.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/call/value.h"
#include "common/registry/operations/dnssec.h"
#include "common/registry/operations/old_name.h"
#include "srrpd/srrp/attributes.h"
#include "srrpd/srrp/body.h"
#include "srrpd/srrp/name_servers.h"

#define PAGE_DEFAULT 100
#define PAGE_LIMIT 1000

static bool takes(const struct srrp_request *request, unsigned attributes)
{
    return ((request->command->required | request->command->optional) & attributes) != 0;
}

static bool read_objects(struct srrp_request *request)
{
    struct call *call = request->call;
    struct srrp_values *values = &request->values;
    const char *domain = srrp_value(request, SRRP_DOMAIN_NAME);
    const char *cluster = srrp_value(request, SRRP_CLUSTER_ID);
    const char *contact = srrp_value(request, SRRP_CONTACT_ID);
    if (domain)
        values->domain.name = old_name_parse(call, "domain-name", domain);
    if (cluster)
        values->domain.cluster = value_parse_cluster_id(call, cluster);
    if (contact)
        values->contact_id = contact_value_parse_id(call, "contact-id", contact);
    return call_ok(call);
}

static bool read_terms(struct srrp_request *request)
{
    struct call *call = request->call;
    struct registration *domain = &request->values.domain;
    const char *status = srrp_value(request, SRRP_STATUS),
               *date = srrp_value(request, SRRP_EXPIRE_DATE);
    if (status)
        domain->inactive = text_choice(status, config_status_words);
    if (domain->inactive < 0)
        return call_refuse(call, RESULT_INVALID, "status must be active or inactive");
    domain->has_date = date != NULL;
    domain->auth_hash = value_hash_auth(call, srrp_value(request, SRRP_DOMAIN_AUTH));
    return !date || value_parse_expiry(call, date, &domain->expires);
}

static bool read_price(struct srrp_request *request, enum srrp_attribute attribute,
                       struct agreed_price *price)
{
    const char *text = srrp_value(request, attribute);
    price->given = text && *text;
    return !price->given || (money_parse(text, &price->amount) && price->amount >= 0) ||
           call_refuse(request->call, RESULT_INVALID, "%s must be an amount, such as 250.00",
                       srrp_attribute_name(attribute));
}

static bool read_agreement(struct srrp_request *request)
{
    struct agreement *agreement = &request->values.agreement;
    agreement->form = AGREEMENT_BY_PRICE;
    return read_price(request, SRRP_PRICE, &agreement->year) &&
           read_price(request, SRRP_RESTORE_PRICE, &agreement->restore);
}

static bool read_name_servers(struct srrp_request *request)
{
    struct registration *domain = &request->values.domain;
    /* CREATE DOMAIN ignores its name servers if it has a cluster-id. */
    if (!takes(request, SRRP_HAS(NAME_SERVERS)) || (domain->name && domain->cluster))
        return true;
    return srrp_read_name_servers(request->call, &request->message, &domain->entries);
}

/* An empty value clears the role. */
static bool read_roles(struct srrp_request *request)
{
    struct contact_choice *choice = &request->values.domain.contacts;
    for (unsigned role = 0; role < CONTACT_ROLES; role++) {
        const char *id = srrp_value(request, SRRP_FIRST_ROLE + role);
        choice->given[role] = id != NULL;
        if (!id || !*id)
            continue;
        if (!contact_value_parse_id(request->call, domain_contact_attributes[role], id))
            return false;
        list_add(request->call->arena, &choice->ids[role], id);
    }
    return true;
}

/* A contact's text can be sent back as a reply gave it. */
static const char *unescape(struct arena *arena, const char *text)
{
    return escape_undo(arena, unicode_from_unknown(arena, text));
}

static bool read_contact(struct srrp_request *request)
{
    struct contact_edit *edit = &request->values.contact;
    for (enum contact_field field = 0; field < CONTACT_FIELDS; field++) {
        const struct list *texts = &request->attributes[SRRP_FIRST_FIELD + field];
        edit->given[field] = texts->count > 0;
        for (size_t i = 0; i < texts->count; i++)
            if (!contact_value_parse(request->call, field, contact_field_words[field],
                                     unescape(request->call->arena, texts->items[i]),
                                     &edit->values[field]))
                return false;
    }
    const struct list *disclosures = &request->attributes[SRRP_DISCLOSE];
    edit->disclosure_given = disclosures->count > 0;
    for (size_t i = 0; i < disclosures->count; i++)
        if (!contact_value_parse_fields(request->call, "disclose", disclosures->items[i],
                                        &edit->disclosed))
            return false;
    return true;
}

static bool read_wanted(struct srrp_request *request)
{
    struct arena *arena = request->call->arena;
    const struct list *asked = &request->attributes[SRRP_GET_SPECIFIC];
    for (size_t i = 0; i < asked->count; i++) {
        const char *word = text_lower(arena_string(arena, asked->items[i]));
        if (!srrp_body_can_give(word))
            return call_refuse(request->call, RESULT_UNKNOWN, "get-specific cannot give %.100s",
                               asked->items[i]);
        list_add_new(arena, &request->values.wanted, word);
    }
    return true;
}

static bool read_page(struct srrp_request *request)
{
    struct srrp_values *values = &request->values;
    const char *after = srrp_value(request, SRRP_AFTER), *limit = srrp_value(request, SRRP_LIMIT);
    values->limit = PAGE_DEFAULT;
    if (limit && !text_parse_number(limit, 1, PAGE_LIMIT, &values->limit))
        return call_refuse(request->call, RESULT_INVALID, "limit must be from 1 to %d", PAGE_LIMIT);
    if (!after || !*after)
        return true;
    values->after = listing_parse_id(request->call, request->command->listing, "after", after);
    return values->after != NULL;
}

bool srrp_read_values(struct srrp_request *request)
{
    return read_objects(request) && read_terms(request) && read_agreement(request) &&
           read_name_servers(request) && read_roles(request) && read_contact(request) &&
           read_wanted(request) && read_page(request) &&
           dnssec_parse_records(request->call, &request->attributes[SRRP_DS], &request->values.ds);
}
