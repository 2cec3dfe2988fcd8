#include "common/registry/call/contact_value.h"

#include "common/base/country.h"
#include "common/base/phone.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/name.h"

#include <string.h>

/* In characters. The first two are RFC 5733's, and the others RFC 5321's. */
#define POSTAL_LINE_LIMIT 255
#define POSTAL_CODE_LIMIT 16
#define EMAIL_LIMIT 254
#define EMAIL_LOCAL_PART_LIMIT 64

size_t contact_value_limit(enum contact_field field)
{
    if (field == CONTACT_POSTAL_CODE)
        return POSTAL_CODE_LIMIT;
    return field == CONTACT_EMAIL ? EMAIL_LIMIT : POSTAL_LINE_LIMIT;
}

/* What is wrong with the address, as words that follow the field's name; or NULL. */
static const char *email_fault(struct arena *arena, const char *text)
{
    const char *at = strrchr(text, '@');
    if (!at)
        return "has no @";
    const char *local_part = arena_copy(arena, text, (size_t)(at - text));
    if (!*local_part)
        return "has nothing before its @";
    if (strlen(local_part) > EMAIL_LOCAL_PART_LIMIT)
        return "has more than 64 bytes before its @";
    if (strpbrk(local_part, " @<>,;:()[]\\\""))
        return "must be one plain address, such as name@example.org";
    if (*local_part == '.' || at[-1] == '.' || strstr(local_part, ".."))
        return "has a stray dot before its @";
    struct name_fault fault;
    const char *domain = name_parse(arena, at + 1, &fault);
    if (!domain || !strchr(domain, '.') || at[1] == ' ' || text[strlen(text) - 1] == '.')
        return "has no valid domain name after its @";
    return NULL;
}

/* Puts the value in its stored form. Returns NULL, or a fault to follow the field's name. */
static const char *normalize(struct arena *arena, enum contact_field field, const char **value)
{
    if (unicode_has_control(*value))
        return "has a control character";
    if (unicode_length(*value) > contact_value_limit(field))
        return arena_format(arena, "is longer than %zu characters", contact_value_limit(field));
    switch (field) {
    case CONTACT_COUNTRY:
        *value = text_upper(arena_string(arena, *value));
        return country_is_known(*value) ? NULL
                                        : "is not a two-letter code of ISO 3166, such as NZ or GB";
    case CONTACT_PHONE:
    case CONTACT_FAX:
        *value = phone_parse(arena, *value);
        return *value ? NULL
                      : "is not a number with its country code and at most 15 digits, such as "
                        "+64.44721600";
    case CONTACT_EMAIL:
        return email_fault(arena, *value);
    default:
        return NULL;
    }
}

bool contact_value_parse(struct call *call, enum contact_field field, const char *what,
                         const char *text, struct list *values)
{
    struct arena *arena = call->arena;
    const char *value = unicode_trim(arena_string(arena, unicode_from_unknown(arena, text)));
    if (!*value)
        return true;
    const char *fault = normalize(arena, field, &value);
    if (fault)
        return call_refuse(call, RESULT_INVALID, "%s %s", what, fault);
    if (field == CONTACT_STREET && values->count == CONTACT_STREET_LINES)
        return call_refuse(call, RESULT_INVALID, "%s has more than %d lines", what,
                           CONTACT_STREET_LINES);
    list_add(arena, values, value);
    return true;
}

bool contact_value_is_required(enum contact_field field)
{
    return field == CONTACT_NAME || field == CONTACT_CITY || field == CONTACT_COUNTRY ||
           field == CONTACT_EMAIL;
}

bool contact_value_is_ascii(const struct list *values)
{
    for (size_t i = 0; i < values->count; i++)
        if (!text_is_ascii(values->items[i]))
            return false;
    return true;
}

bool contact_value_is_id(const char *text)
{
    size_t length = 0;
    while (text[length] > ' ' && text[length] <= '~')
        length++;
    return !text[length] && length >= CONTACT_ID_LEAST && length <= CONTACT_ID_MOST;
}

const char *contact_value_parse_id(struct call *call, const char *what, const char *text)
{
    if (contact_value_is_id(text))
        return text;
    call_refuse(call, RESULT_INVALID,
                "%s must be %d to %d printable ASCII characters, with no space", what,
                CONTACT_ID_LEAST, CONTACT_ID_MOST);
    return NULL;
}

bool contact_value_parse_fields(struct call *call, const char *what, const char *text,
                                int64_t *fields)
{
    struct list words = list_split(call->arena, text, TEXT_BLANKS ",");
    for (size_t i = 0; i < words.count; i++) {
        int field = text_choice(words.items[i], contact_field_words);
        if (field < 0)
            return call_refuse(call, RESULT_INVALID,
                               "%s must name fields of a contact, such as organization", what);
        *fields |= INT64_C(1) << field;
    }
    return true;
}
