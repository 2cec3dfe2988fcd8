#include "srrpd/srs/contact_xml.h"

#include "common/base/text.h"
#include "common/base/wildcard.h"
#include "common/registry/call/contact_value.h"

#include <string.h>

#define ADDRESS "PostalAddress"

static const struct {
    const char *element; /* the child that has the attribute; NULL for the contact's own */
    const char *attribute;
    enum contact_field field;
} places[CONTACT_PARTS] = {
    {NULL, "Name", CONTACT_NAME},
    {NULL, "Email", CONTACT_EMAIL},
    {ADDRESS, "Address1", CONTACT_STREET},
    {ADDRESS, "Address2", CONTACT_STREET},
    {ADDRESS, "City", CONTACT_CITY},
    {ADDRESS, "Province", CONTACT_PROVINCE},
    {ADDRESS, "CountryCode", CONTACT_COUNTRY},
    {ADDRESS, "PostalCode", CONTACT_POSTAL_CODE},
    {"Phone", "CountryCode", CONTACT_PHONE},
    {"Phone", "AreaCode", CONTACT_PHONE},
    {"Phone", "LocalNumber", CONTACT_PHONE},
    {"Fax", "CountryCode", CONTACT_FAX},
    {"Fax", "AreaCode", CONTACT_FAX},
    {"Fax", "LocalNumber", CONTACT_FAX},
};

/* A number's three parts, from its first. */
enum {
    COUNTRY,
    AREA,
    LOCAL
};

/* A stored number is +COUNTRY.REST. */
static void split_number(struct arena *arena, const struct list *stored, int64_t area_digits,
                         const char **parts)
{
    const char *number = stored->count ? stored->items[0] : "", *dot = strchr(number, '.');
    if (!dot || dot == number)
        return;
    size_t length = (size_t)area_digits < strlen(dot + 1) ? (size_t)area_digits : 0;
    parts[COUNTRY] = arena_copy(arena, number + 1, (size_t)(dot - number - 1));
    parts[AREA] = length ? arena_copy(arena, dot + 1, length) : NULL;
    parts[LOCAL] = dot + 1 + length;
}

struct contact_parts contact_xml_split(struct arena *arena, const struct list *fields,
                                       struct area_codes area_digits)
{
    struct contact_parts parts = {0};
    const struct list *street = &fields[CONTACT_STREET];
    for (size_t part = 0; part < PART_PHONE_COUNTRY; part++)
        if (fields[places[part].field].count)
            parts.values[part] = fields[places[part].field].items[0];
    parts.values[PART_ADDRESS2] =
        street->count > 1
            ? list_join(arena, &(struct list){street->items + 1, street->count - 1}, ", ")
            : NULL;
    split_number(arena, &fields[CONTACT_PHONE], area_digits.phone,
                 &parts.values[PART_PHONE_COUNTRY]);
    split_number(arena, &fields[CONTACT_FAX], area_digits.fax, &parts.values[PART_FAX_COUNTRY]);
    return parts;
}

bool contact_xml_is_empty(const struct contact_parts *parts)
{
    for (size_t part = 0; part < CONTACT_PARTS; part++)
        if (parts->values[part])
            return false;
    return true;
}

void contact_xml_write(struct xml_writer *xml, const char *name, const struct contact_parts *parts)
{
    const char *child = NULL;
    xml_open(xml, name);
    for (size_t part = 0; part < CONTACT_PARTS; part++) {
        if (!parts->values[part])
            continue;
        if (!text_equal(child, places[part].element)) {
            if (child)
                xml_close(xml, child);
            child = places[part].element;
            xml_open(xml, child);
        }
        xml_set(xml, places[part].attribute, parts->values[part]);
    }
    if (child)
        xml_close(xml, child);
    xml_close(xml, name);
}

/* `address` is the name of the child with the postal address. */
static struct contact_parts read_parts(struct reading reading, const struct xml_element *contact,
                                       const char *address)
{
    struct contact_parts parts = {0};
    for (size_t part = 0; part < CONTACT_PARTS; part++) {
        const char *child =
            text_equal(places[part].element, ADDRESS) ? address : places[part].element;
        parts.values[part] = values_text(reading, child ? xml_child(contact, child) : contact,
                                         places[part].attribute, VALUES_TEXT_LIMIT);
    }
    return parts;
}

/* The stored form; an empty list for an empty text. */
static struct list parse_value(struct reading reading, const char *field_name,
                               enum contact_field field, const char *text)
{
    struct list values = {0};
    bool was_ok = call_ok(reading.call);
    contact_value_parse(reading.call, field, field_name, text, &values);
    values_blame_if_refused(reading, was_ok, field_name, text);
    return values;
}

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

/* A number is given whole. Returns the digits of its area code. */
static int64_t read_number(struct reading reading, enum contact_part first,
                           const char *const *parts, struct contact_edit *edit)
{
    struct arena *arena = reading.call->arena;
    enum contact_field field = places[first].field;
    const char *country = or_empty(parts[COUNTRY]), *area = or_empty(parts[AREA]),
               *local = or_empty(parts[LOCAL]);
    edit->given[field] = true;
    if (!*country && !*area && !*local)
        return 0;
    const char *text =
        text_join(arena, "+", country + strspn(country, "+0"), ".", area, " ", local);
    if (!*local)
        values_refuse(reading, places[first].element, text, "needs a LocalNumber");
    edit->values[field] = parse_value(reading, places[first].element, field, text);

    /* What the area code has added to the stored form, which drops separators and a "(0)". */
    int64_t digits = 0;
    for (const char *at = area; *at; at++)
        digits += strchr(TEXT_DIGITS, *at) != NULL;
    return strstr(area, "(0)") ? digits - 1 : digits;
}

struct inline_contact contact_xml_read(struct reading reading, const char *name)
{
    const struct xml_element *element = xml_child(reading.action->element, name);
    struct inline_contact contact = {.given = element != NULL, .edit.has_area_codes = true};
    if (!element)
        return contact;
    contact.is_empty = element->attribute_count == 0 && !element->first_child;

    struct contact_edit *edit = &contact.edit;
    struct contact_parts parts = read_parts(reading, element, ADDRESS);
    const struct xml_element *address = xml_child(element, ADDRESS);
    for (size_t part = 0; part < PART_PHONE_COUNTRY; part++) {
        enum contact_field field = places[part].field;
        if (places[part].element && address && address->attribute_count == 0)
            parts.values[part] = "";
        if (!parts.values[part])
            continue;
        edit->values[field] =
            parse_value(reading, places[part].attribute, field, parts.values[part]);
        edit->given[field] = field != CONTACT_STREET;
    }
    edit->first_street_line = parts.values[PART_ADDRESS1];
    edit->second_street_line = parts.values[PART_ADDRESS2];
    if (xml_child(element, "Phone"))
        edit->area_digits.phone =
            read_number(reading, PART_PHONE_COUNTRY, &parts.values[PART_PHONE_COUNTRY], edit);
    if (xml_child(element, "Fax"))
        edit->area_digits.fax =
            read_number(reading, PART_FAX_COUNTRY, &parts.values[PART_FAX_COUNTRY], edit);
    return contact;
}

struct contact_parts contact_xml_read_filter(struct reading reading,
                                             const struct xml_element *filter)
{
    struct contact_parts patterns = read_parts(reading, filter, "PostalAddressFilter");
    /* Numbers are stored without the separators that people type in them. */
    for (size_t part = PART_PHONE_COUNTRY; part < CONTACT_PARTS; part++) {
        if (!patterns.values[part])
            continue;
        struct list pieces = list_split(reading.call->arena, patterns.values[part], " .-()+");
        patterns.values[part] = list_join(reading.call->arena, &pieces, "");
    }
    return patterns;
}

bool contact_xml_match(const struct contact_parts *patterns, const struct contact_parts *parts)
{
    for (size_t part = 0; part < CONTACT_PARTS; part++)
        if (!wildcard_match(patterns->values[part], parts->values[part]))
            return false;
    return true;
}
