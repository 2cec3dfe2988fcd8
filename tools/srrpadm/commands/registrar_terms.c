#include "tools/srrpadm/commands/registrar_terms.h"

#include "common/base/address.h"
#include "common/base/money.h"
#include "common/base/subject.h"
#include "common/base/text.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/call/value.h"
#include "common/registry/operations/registrar_request.h"

#include <inttypes.h>
#include <string.h>

#define ANY "any"

bool registrar_terms_parse_amount(struct call *call, const char *what, const char *text,
                                  int64_t *amount)
{
    return money_parse(text, amount) ||
           call_refuse(call, RESULT_INVALID, "%s must be like 1234.50, not \"%.100s\"", what, text);
}

static void set_credit_limit(struct call *call, struct registrar *registrar, const char *text)
{
    registrar->unlimited_credit = text_equal(text, "unlimited");
    registrar->credit_limit = 0;
    if (!registrar->unlimited_credit &&
        registrar_terms_parse_amount(call, "--credit-limit, unless it is unlimited,", text,
                                     &registrar->credit_limit) &&
        registrar->credit_limit < 0)
        call_refuse(call, RESULT_INVALID, "--credit-limit cannot be negative");
}

static struct list parse_ranges(struct call *call, const struct list *given)
{
    struct list words = list_split(call->arena, list_join(call->arena, given, ","), ", "),
                ranges = {0};
    if (words.count == 1 && text_equal(words.items[0], ANY))
        return ranges;
    if (words.count == 0)
        call_refuse(call, RESULT_INVALID, "--allow-from needs an address, a range, or " ANY);
    for (size_t i = 0; i < words.count; i++) {
        const char *range = address_parse_range(call->arena, words.items[i]);
        if (range)
            list_add_new(call->arena, &ranges, range);
        else
            call_refuse(
                call, RESULT_INVALID,
                "--allow-from \"%.100s\" is not an address, or a range such as 192.0.2.0/24 "
                "with no host bits set",
                words.items[i]);
    }
    return ranges;
}

static struct list parse_subjects(struct call *call, const struct list *given)
{
    struct list subjects = {0};
    if (given->count == 1 && text_equal(given->items[0], ANY))
        return subjects;
    for (size_t i = 0; i < given->count; i++) {
        const char *text = value_parse_text(call, "--certificate-subject", given->items[i]);
        const char *subject = text ? subject_normalize(call->arena, text) : NULL;
        if (subject)
            list_add_new(call->arena, &subjects, subject);
        else
            call_refuse(call, RESULT_INVALID,
                        "--certificate-subject must be like \"O=Example, CN=client\", or " ANY);
    }
    return subjects;
}

static int64_t parse_number(struct call *call, const char *what, const char *text)
{
    int64_t number = 0;
    if (!text_parse_number(text, 1, REGISTRAR_NUMBER_LIMIT, &number))
        call_refuse(call, RESULT_INVALID, "%s must be a whole number from 1 to %" PRId64, what,
                    REGISTRAR_NUMBER_LIMIT);
    return number;
}

/* An empty value gives no values, and so clears the field. */
static struct list parse_field(struct call *call, enum contact_field field, const char *what,
                               const struct list *given)
{
    struct list values = {0};
    for (size_t i = 0; i < given->count; i++)
        contact_value_parse(call, field, what, given->items[i], &values);
    return values;
}

static const char *parse_single(struct call *call, enum contact_field field, const char *what,
                                const struct list *given)
{
    struct list values = parse_field(call, field, what, given);
    return list_first(&values);
}

static void set_contact_details(struct call *call, const struct list *options,
                                struct registrar_details *details)
{
    static const struct {
        enum option option;
        enum contact_field field;
    } rows[] = {
        {OPTION_STREET, CONTACT_STREET},     {OPTION_CITY, CONTACT_CITY},
        {OPTION_PROVINCE, CONTACT_PROVINCE}, {OPTION_POSTAL_CODE, CONTACT_POSTAL_CODE},
        {OPTION_COUNTRY, CONTACT_COUNTRY},   {OPTION_PHONE, CONTACT_PHONE},
        {OPTION_EMAIL, CONTACT_EMAIL},       {OPTION_FAX, CONTACT_FAX},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        enum contact_field field = rows[i].field;
        const char *what = text_join(call->arena, "--", contact_field_words[field]);
        if (options[rows[i].option].count)
            details->contact[field] = parse_field(call, field, what, &options[rows[i].option]);
    }
    if (options[OPTION_CONTACT_NAME].count)
        details->contact[CONTACT_NAME] =
            parse_field(call, CONTACT_NAME, "--contact-name", &options[OPTION_CONTACT_NAME]);
    if (options[OPTION_PHONE].count)
        details->area_digits.phone = 0;
    if (options[OPTION_FAX].count)
        details->area_digits.fax = 0;
    if (options[OPTION_ABUSE_EMAIL].count)
        details->abuse_email =
            parse_single(call, CONTACT_EMAIL, "--abuse-email", &options[OPTION_ABUSE_EMAIL]);
    if (options[OPTION_ABUSE_PHONE].count)
        details->abuse_phone =
            parse_single(call, CONTACT_PHONE, "--abuse-phone", &options[OPTION_ABUSE_PHONE]);
}

static void set_details(struct call *call, const struct admin *admin,
                        struct registrar_details *details)
{
    const char *name = admin_option(admin, OPTION_NAME),
               *number = admin_option(admin, OPTION_NUMBER);
    const char *iana_id = admin_option(admin, OPTION_IANA_ID),
               *url = admin_option(admin, OPTION_URL);
    const char *rdap_url = admin_option(admin, OPTION_RDAP_URL);
    if (name)
        details->name = value_parse_text(call, "--name", name);
    if (number)
        details->number = parse_number(call, "--number", number);
    if (iana_id)
        details->iana_id = *iana_id ? parse_number(call, "--iana-id", iana_id) : 0;
    if (url)
        details->url = *url ? value_parse_url(call, "--url", url) : NULL;
    if (rdap_url)
        details->rdap_url = *rdap_url ? value_parse_base_url(call, "--rdap-url", rdap_url) : NULL;
    set_contact_details(call, admin->options, details);
}

bool registrar_terms_apply(struct call *call, const struct admin *admin,
                           struct registrar *registrar)
{
    set_details(call, admin, &registrar->details);
    if (admin_option(admin, OPTION_CREDIT_LIMIT))
        set_credit_limit(call, registrar, admin_option(admin, OPTION_CREDIT_LIMIT));
    if (admin_option(admin, OPTION_ALLOW_FROM))
        registrar->addresses = parse_ranges(call, &admin->options[OPTION_ALLOW_FROM]);
    if (admin_option(admin, OPTION_CERTIFICATE_SUBJECT))
        registrar->subjects = parse_subjects(call, &admin->options[OPTION_CERTIFICATE_SUBJECT]);
    if (admin_option(admin, OPTION_DROP_OLD_AUTH))
        registrar->old_auth = NULL;
    if (admin_option(admin, OPTION_DROP_NEW_AUTH))
        registrar_request_undo_rotation(call, registrar);
    return call_ok(call);
}
