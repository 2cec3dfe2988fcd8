#include "tools/srrpadm/import/deposit/person.h"

#include "common/base/phone.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/epp/contact_elements.h"
#include "common/registry/call/contact_value.h"
#include "tools/srrpadm/import/deposit/values.h"

#include <string.h>

#define COUNTRY_LENGTH 2

static const char *with_extension(const struct deposit_object *object,
                                  const struct xml_element *element, const char *number)
{
    const char *extension = xml_attribute(element, "x");
    if (!extension || !*extension)
        return number;
    if (text_made_of(extension, TEXT_DIGITS, PHONE_EXTENSION_LIMIT))
        return text_join(object->arena, number, "x", extension);
    deposit_warn(object, element, "the extension of <%s> is not 1 to %d digits, and is left out",
                 element->name, PHONE_EXTENSION_LIMIT);
    return number;
}

static const char *cut_to_limit(struct arena *arena, enum contact_field field, const char *value)
{
    return unicode_trim(arena_string(arena, unicode_cut(arena, value, contact_value_limit(field))));
}

/* Keeps what it can of a value that has been refused, and returns the words for what it did. */
static const char *salvage(struct arena *arena, enum contact_field field, const char *value,
                           struct list *values)
{
    const char *kept = cut_to_limit(arena, field, value);
    if (field == CONTACT_STREET && values->count == CONTACT_STREET_LINES) {
        const char **last = &values->items[CONTACT_STREET_LINES - 1];
        *last = cut_to_limit(arena, field, text_join(arena, *last, ", ", value));
        return "this one is joined to the last, as far as it fits";
    }
    if (field == CONTACT_COUNTRY) {
        if (strlen(value) != COUNTRY_LENGTH || !text_is_word(value, "", COUNTRY_LENGTH))
            return "it is left out";
        list_add(arena, values, text_upper(arena_string(arena, value)));
        return "it is kept as it is";
    }
    list_add(arena, values, kept);
    return text_equal(kept, value) ? "it is kept as it is" : "it is cut";
}

void deposit_read_field(const struct deposit_object *object, const struct xml_element *element,
                        enum contact_field field, struct list *values)
{
    const char *value = deposit_read_line(object, element);
    if (!value || !*value || text_equal(value, epp_contact_placeholders[field]))
        return;
    if (field == CONTACT_PHONE || field == CONTACT_FAX)
        value = with_extension(object, element, value);
    if (contact_value_parse(object->call, field, "", value, values))
        return;
    const char *reason = call_withdraw_refusal(object->call);
    deposit_warn(object, element, "<%s>%s; %s", element->name, reason,
                 salvage(object->arena, field, value, values));
}

void deposit_read_fields(const struct deposit_object *object, const struct xml_element *parent,
                         enum contact_field first, enum contact_field last, struct list *fields)
{
    for (enum contact_field field = first; field <= last; field++) {
        const char *name = epp_contact_elements[field];
        /* A contact's postal fields are in EPP's namespace. All others are in their parent's. */
        const struct xml_element *element = xml_child(parent, name);
        if (!element)
            element = deposit_child(parent, strchr(name, ':') + 1);
        for (; element; element = field == CONTACT_STREET ? xml_next_of_name(element) : NULL)
            deposit_read_field(object, element, field, &fields[field]);
    }
}
