#include "common/epp/contact_writer.h"

#include "common/base/phone.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/epp/contact_elements.h"
#include "common/registry/call/contact_value.h"
#include "common/xml/reader.h"

#include <string.h>

#define COUNTRY_LENGTH 2

/* The value, cut to the length that the schema allows; or NULL. A loaded dump may hold anything. */
static const char *fit_to_schema(struct arena *arena, enum contact_field field, const char *value)
{
    const char *token = xml_collapse(arena, value);
    if (!*token || (field == CONTACT_COUNTRY && unicode_length(token) != COUNTRY_LENGTH))
        return NULL;
    return unicode_cut(arena, value, contact_value_limit(field));
}

/* The element of a field, with `prefix` in place of "contact:". */
static const char *element_of(struct arena *arena, const char *prefix, enum contact_field field)
{
    return text_join(arena, prefix, strchr(epp_contact_elements[field], ':') + 1);
}

void epp_write_contact_field(struct xml_writer *writer, const char *prefix,
                             const struct list *fields, enum contact_field field)
{
    struct arena *arena = writer->out->arena;
    const char *name = element_of(arena, prefix, field);
    const char *placeholder = epp_contact_placeholders[field];
    if (fields[field].count == 0)
        xml_add_element(writer, name, placeholder);
    for (size_t i = 0; i < fields[field].count; i++) {
        const char *value = fit_to_schema(arena, field, fields[field].items[i]);
        xml_add_element(writer, name, value ? value : placeholder);
    }
}

void epp_write_postal_address(struct xml_writer *writer, const char *prefix,
                              const struct list *fields)
{
    const char *name = text_join(writer->out->arena, prefix, "addr");
    xml_open(writer, name);
    for (enum contact_field field = CONTACT_STREET; field < CONTACT_POSTAL_FIELDS; field++)
        epp_write_contact_field(writer, prefix, fields, field);
    xml_close(writer, name);
}

void epp_write_phone_number(struct xml_writer *writer, const char *prefix,
                            const struct list *fields, enum contact_field field)
{
    struct arena *arena = writer->out->arena;
    const char *stored = fields[field].count ? fields[field].items[0] : "";
    size_t length = strcspn(stored, "x");
    const char *number = arena_copy(arena, stored, length);
    if (!phone_is_exact(number))
        return;
    const char *name = element_of(arena, prefix, field);
    xml_open(writer, name);
    xml_set(writer, "x", stored[length] ? stored + length + 1 : NULL);
    xml_add_text(writer, number);
    xml_close(writer, name);
}

static void write_postal_info(struct xml_writer *writer, const char *name,
                              const struct contact_view *contact, enum postal_form form)
{
    if (!contact->forms[form].exists)
        return;
    const struct list *fields = contact->forms[form].fields;
    xml_open(writer, name);
    xml_set(writer, "type", epp_postal_types[form]);
    epp_write_contact_field(writer, "contact:", fields, CONTACT_NAME);
    epp_write_contact_field(writer, "contact:", fields, CONTACT_ORGANIZATION);
    epp_write_postal_address(writer, "contact:", fields);
    xml_close(writer, name);
}

void epp_write_contact_fields(struct xml_writer *writer, const char *prefix,
                              const struct contact_view *contact)
{
    const char *postal_info = text_join(writer->out->arena, prefix, "postalInfo");
    write_postal_info(writer, postal_info, contact, POSTAL_INTERNATIONAL);
    write_postal_info(writer, postal_info, contact, POSTAL_LOCAL);
    epp_write_phone_number(writer, prefix, contact->fields, CONTACT_PHONE);
    epp_write_phone_number(writer, prefix, contact->fields, CONTACT_FAX);
    epp_write_contact_field(writer, prefix, contact->fields, CONTACT_EMAIL);
}

static void write_empty(struct xml_writer *writer, const char *name, const char *type)
{
    xml_open(writer, name);
    xml_set(writer, "type", type);
    xml_close(writer, name);
}

/* A choice that named no form is shown for each form that the contact has. */
static void write_typed_choice(struct xml_writer *writer, const struct contact_view *contact,
                               const struct epp_disclosable *row)
{
    const int64_t *named_in = contact->disclosure.named_in;
    bool named_any = (named_in[POSTAL_LOCAL] | named_in[POSTAL_INTERNATIONAL]) & row->fields;
    for (enum postal_form form = POSTAL_FORMS; form-- > 0;)
        if (named_any ? (named_in[form] & row->fields) != 0 : contact->forms[form].exists)
            write_empty(writer, row->element, epp_postal_types[form]);
}

/* Returns false, and writes nothing, if no element stands for only `chosen` fields. */
static bool write_choices(struct xml_writer *writer, const struct contact_view *contact,
                          const char *name, int64_t chosen, const char *flag)
{
    bool is_open = false;
    for (const struct epp_disclosable *row = epp_disclosables; row->element; row++) {
        if ((chosen & row->fields) != row->fields)
            continue;
        if (!is_open) {
            xml_open(writer, name);
            xml_set(writer, "flag", flag);
            is_open = true;
        }
        if (row->has_type)
            write_typed_choice(writer, contact, row);
        else
            write_empty(writer, row->element, NULL);
    }
    if (is_open)
        xml_close(writer, name);
    return is_open;
}

/* The element has one flag. After a change by SRRP a contact may have choices of both kinds. */
void epp_write_disclosure(struct xml_writer *writer, const char *name,
                          const struct contact_view *contact)
{
    if (!write_choices(writer, contact, name, contact->disclosure.disclosed, "1"))
        write_choices(writer, contact, name, contact->disclosure.withheld, "0");
}
