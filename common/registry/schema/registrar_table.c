#include "common/registry/schema/registrar_table.h"

#include "common/base/address.h"
#include "common/base/text.h"
#include "common/openpgp/openpgp.h"
#include "common/registry/call/alias.h"
#include "common/registry/schema/fields.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/price_table.h"

#include <string.h>

/* Above the IANA ids and the numbers that a registry which moves in is likely to bring. */
#define FIRST_FREE_NUMBER 100001

static bool is_range(struct arena *arena, const char *text)
{
    return address_parse_range(arena, text) != NULL;
}

#define PHONE_AREA "phone-area-digits"
#define FAX_AREA "fax-area-digits"

int64_t registrar_roles(const struct registrar *registrar)
{
    return registrar->roles_chosen ? registrar->roles : SRS_ROLES_BY_DEFAULT;
}

struct list registrar_format_contact(struct arena *arena, const struct person *person)
{
    struct list lines = {0};
    for (size_t field = 0; field < CONTACT_FIELDS; field++)
        for (size_t i = 0; i < person->fields[field].count; i++)
            list_add(
                arena, &lines,
                text_join(arena, contact_field_words[field], " ", person->fields[field].items[i]));
    if (person->area_digits.phone)
        list_add(
            arena, &lines,
            text_join(arena, PHONE_AREA " ", text_number(arena, person->area_digits.phone, 1)));
    if (person->area_digits.fax)
        list_add(arena, &lines,
                 text_join(arena, FAX_AREA " ", text_number(arena, person->area_digits.fax, 1)));
    return lines;
}

static bool parse_contact_line(struct arena *arena, const char *line, struct person *person)
{
    const char *space = strchr(line, ' ');
    if (!space)
        return false;
    const char *name = arena_copy(arena, line, (size_t)(space - line)), *value = space + 1;
    if (text_equal(name, PHONE_AREA))
        return text_parse_number(value, 0, INT32_MAX, &person->area_digits.phone);
    if (text_equal(name, FAX_AREA))
        return text_parse_number(value, 0, INT32_MAX, &person->area_digits.fax);
    int field = text_choice(name, contact_field_words);
    if (field >= 0)
        list_add(arena, &person->fields[field], value);
    return field >= 0;
}

struct person registrar_parse_contact(struct arena *arena, const struct list *lines)
{
    struct person person = {0};
    for (size_t i = 0; i < lines->count; i++)
        parse_contact_line(arena, lines->items[i], &person);
    return person;
}

static bool is_contact_line(struct arena *arena, const char *line)
{
    return parse_contact_line(arena, line, &(struct person){0});
}

#define RECORD registrar
#define DETAIL(field) AT(LIST, details.contact[field]), .most = 1
static const struct field registrar_fields[] = {
    {REGISTRAR(id)},
    {"name", AT(TEXT, details.name)},
    {"created", AT(TIME, created), REQUIRED},
    {"auth-hash", HASH(auth)},
    {"old-auth-hash", HASH(old_auth)},
    {"suspended", FLAG(suspended)},
    {"removed", AT(TIME, removed)},
    {"credit-limit", AT(MONEY, credit_limit)},
    {"unlimited-credit", FLAG(unlimited_credit)},
    {"allow-from", AT(LIST, addresses), .valid = is_range},
    {"certificate-subject", AT(LIST, subjects)},
    {"number", AT(NUMBER, details.number)},
    {"iana-id", AT(NUMBER, details.iana_id)},
    {"url", AT(TEXT, details.url)},
    {"rdap-url", AT(TEXT, details.rdap_url)},
    {"contact-name", DETAIL(CONTACT_NAME)},
    {"street", AT(LIST, details.contact[CONTACT_STREET]), .most = CONTACT_STREET_LINES},
    {"city", DETAIL(CONTACT_CITY)},
    {"province", DETAIL(CONTACT_PROVINCE)},
    {"postal-code", DETAIL(CONTACT_POSTAL_CODE)},
    {"country", DETAIL(CONTACT_COUNTRY)},
    {"phone", DETAIL(CONTACT_PHONE)},
    {"fax", DETAIL(CONTACT_FAX)},
    {"email", DETAIL(CONTACT_EMAIL)},
    {PHONE_AREA, AT(NUMBER, details.area_digits.phone)},
    {FAX_AREA, AT(NUMBER, details.area_digits.fax)},
    {"abuse-email", AT(TEXT, details.abuse_email)},
    {"abuse-phone", AT(TEXT, details.abuse_phone)},
    {"zones-limited", FLAG(zones_limited)},
    {"allow-zone", AT(LIST, zones), .valid = field_is_zone_name},
    {"openpgp-key", AT(LIST, openpgp_keys), .valid = openpgp_is_stored_key},
    {"roles-chosen", FLAG(roles_chosen)},
    {"role", AT(SET, roles), .choices = srs_role_words},
    {"account-ref", AT(TEXT, account_ref)},
    {"srs-contact", AT(LIST, srs_contact), .valid = is_contact_line},
    {"tech-contact", AT(LIST, tech_contact), .valid = is_contact_line},
    {LAST_EVENT},
    {0},
};
#undef RECORD

static const char *key_of_registrar(struct arena *arena, const void *record)
{
    (void)arena;
    return ((const struct registrar *)record)->id;
}

/* A name has spaces and any length, so a key has its hash. */
static const char *key_of_name(struct arena *arena, const char *name)
{
    return secret_fingerprint(arena, NULL, text_lower(arena_string(arena, name)));
}

static void index_registrar(const void *record, struct index_entries *entries)
{
    const struct registrar *registrar = record;
    const struct registrar_details *details = &registrar->details;
    struct arena *arena = entries->arena;
    if (details->number)
        table_add_entry(entries, &registrars_by_number,
                        key_join(arena, key_of_number(arena, details->number), registrar->id));
    /* Its IANA id and its name are free for a successor. */
    if (registrar->removed)
        return;
    if (details->iana_id)
        table_add_entry(entries, &registrars_by_iana_id,
                        key_join(arena, key_of_number(arena, details->iana_id), registrar->id));
    if (details->name)
        table_add_entry(entries, &registrars_by_name,
                        key_join(arena, key_of_name(arena, details->name), registrar->id));
}

const struct table registrar_table = {{"registrar", STORE_STATE},
                                      sizeof(struct registrar),
                                      registrar_fields,
                                      key_of_registrar,
                                      index_registrar};
const struct index registrars_by_number = {
    {"registrar-by-number", STORE_STATE}, &registrar_table, 0, 1};
const struct index registrars_by_iana_id = {
    {"registrar-by-iana-id", STORE_STATE}, &registrar_table, 0, 1};
const struct index registrars_by_name = {
    {"registrar-by-name", STORE_STATE}, &registrar_table, 0, 1};

static const char *first_under(struct call *call, const struct index *index, const char *part)
{
    const char *key = page_first_key(call, range_under(call->arena, &index->store, part));
    return key ? key_last_word(key) : NULL;
}

const char *registrar_with_number(struct call *call, int64_t number)
{
    return first_under(call, &registrars_by_number, key_of_number(call->arena, number));
}

const char *registrar_with_iana_id(struct call *call, int64_t iana_id)
{
    return first_under(call, &registrars_by_iana_id, key_of_number(call->arena, iana_id));
}

const char *registrar_with_name(struct call *call, const char *name)
{
    return first_under(call, &registrars_by_name, key_of_name(call->arena, name));
}

/* An alias starts as its id does, so only a few registrars can have it. */
const char *registrar_with_alias(struct call *call, const char *alias)
{
    const char *mark = strchr(alias, ALIAS_MARK);
    const char *start = mark ? arena_copy(call->arena, alias, (size_t)(mark - alias)) : "";
    if (!field_is_registrar_id(call->arena, start))
        return NULL;
    struct page page = {0};
    do {
        page = page_read(call, (struct range){&registrar_table.store, start}, page.next, PAGE_ROWS);
        for (size_t i = 0; i < page.count; i++)
            if (text_equal(alias_of_registrar(call->arena, page.rows[i].key), alias))
                return page.rows[i].key;
    } while (page.next);
    return NULL;
}

int64_t registrar_number_of_id(struct call *call, const char *id)
{
    int64_t number;
    if (!text_parse_number(id, 1, REGISTRAR_NUMBER_LIMIT, &number))
        return 0;
    return registrar_with_number(call, number) ? 0 : number;
}

static void pass_taken_number(struct call *call, struct store_row row, void *argument)
{
    (void)call;
    int64_t *candidate = argument;
    if (key_first_number(row.key) == *candidate)
        ++*candidate;
}

int64_t registrar_free_number(struct call *call)
{
    int64_t candidate = FIRST_FREE_NUMBER;
    page_visit_all(call, range_whole(&registrars_by_number.store), pass_taken_number, &candidate);
    return candidate;
}

static bool is_credit_warning(struct arena *arena, const char *text)
{
    return text_equal(text, "none") || field_is_price(arena, text);
}

#define RECORD account
static const struct field account_fields[] = {
    {REGISTRAR(registrar)},
    {"balance", AT(MONEY, balance), REQUIRED},
    {"last-entry", AT(NUMBER, last_entry)},
    {"last-message", AT(NUMBER, last_message)},
    {"last-action", AT(NUMBER, last_action)},
    {"latest-time", AT(TIME, latest_time)},
    {"credit-warning", AT(TEXT, credit_warning), .valid = is_credit_warning},
    {"credit-is-low", FLAG(credit_is_low)},
    {0},
};
#undef RECORD

static const char *key_of_account(struct arena *arena, const void *record)
{
    (void)arena;
    return ((const struct account *)record)->registrar;
}

const struct table account_table = {
    {"account", STORE_STATE}, sizeof(struct account), account_fields, key_of_account, NULL};

#define RECORD guesses
static const struct field guesses_fields[] = {
    {REGISTRAR(registrar)},
    {"failure", AT(LIST, failures)},
    {0},
};
#undef RECORD

static const char *key_of_guesses(struct arena *arena, const void *record)
{
    (void)arena;
    return ((const struct guesses *)record)->registrar;
}

const struct table guesses_table = {
    {"guesses", STORE_STATE}, sizeof(struct guesses), guesses_fields, key_of_guesses, NULL};
