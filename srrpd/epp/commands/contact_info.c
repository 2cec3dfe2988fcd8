#include "srrpd/epp/commands/contact_info.h"

#include "common/base/phone.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/registry/call/contact_value.h"
#include "srrpd/epp/commands/contact_elements.h"
#include "srrpd/epp/values.h"

#include <string.h>

#define COUNTRY_LENGTH 2

/*
 * The schema requires these fields, which a contact lacks if it has been erased, or if the SRS gave
 * only a part of it. Neither this country nor this e-mail address can be stored.
 */
static const char *const placeholders[CONTACT_FIELDS] = {
    [CONTACT_NAME] = "(not known)",
    [CONTACT_CITY] = "(not known)",
    [CONTACT_COUNTRY] = "XX",
    [CONTACT_EMAIL] = "not-known@invalid",
};

/* The value, cut to the length that the schema allows; or NULL. A loaded dump may hold anything. */
static const char *fit_to_schema(struct arena *arena, enum contact_field field, const char *value)
{
    const char *token = xml_collapse(arena, value);
    if (!*token || (field == CONTACT_COUNTRY && unicode_length(token) != COUNTRY_LENGTH))
        return NULL;
    return unicode_cut(arena, value, contact_value_limit(field));
}

static void write_field(struct xml_writer *writer, const struct list *fields,
                        enum contact_field field)
{
    const char *name = epp_contact_elements[field];
    if (fields[field].count == 0)
        xml_add_element(writer, name, placeholders[field]);
    for (size_t i = 0; i < fields[field].count; i++) {
        const char *value = fit_to_schema(writer->out->arena, field, fields[field].items[i]);
        xml_add_element(writer, name, value ? value : placeholders[field]);
    }
}

static void write_postal_info(struct xml_writer *writer, const struct contact_view *contact,
                              enum postal_form form)
{
    if (!contact->forms[form].exists)
        return;
    const struct list *fields = contact->forms[form].fields;
    xml_open(writer, "contact:postalInfo");
    xml_set(writer, "type", epp_postal_types[form]);
    write_field(writer, fields, CONTACT_NAME);
    write_field(writer, fields, CONTACT_ORGANIZATION);
    xml_open(writer, "contact:addr");
    for (enum contact_field field = CONTACT_STREET; field < CONTACT_POSTAL_FIELDS; field++)
        write_field(writer, fields, field);
    xml_close(writer, "contact:addr");
    xml_close(writer, "contact:postalInfo");
}

static void write_number(struct xml_writer *writer, const struct contact_view *contact,
                         enum contact_field field)
{
    const char *stored = contact->fields[field].count ? contact->fields[field].items[0] : "";
    size_t length = strcspn(stored, "x");
    const char *number = arena_copy(writer->out->arena, stored, length);
    if (!phone_is_exact(number))
        return;
    xml_open(writer, epp_contact_elements[field]);
    xml_set(writer, "x", stored[length] ? stored + length + 1 : NULL);
    xml_add_text(writer, number);
    xml_close(writer, epp_contact_elements[field]);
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
                          int64_t chosen, const char *flag)
{
    bool is_open = false;
    for (const struct epp_disclosable *row = epp_disclosables; row->element; row++) {
        if ((chosen & row->fields) != row->fields)
            continue;
        if (!is_open) {
            xml_open(writer, "contact:disclose");
            xml_set(writer, "flag", flag);
            is_open = true;
        }
        if (row->has_type)
            write_typed_choice(writer, contact, row);
        else
            write_empty(writer, row->element, NULL);
    }
    if (is_open)
        xml_close(writer, "contact:disclose");
    return is_open;
}

void epp_write_contact_info(struct epp_request *request, const struct contact_view *contact)
{
    struct list words = status_words(request->call->arena, status_shown(contact->statuses));
    struct xml_writer *writer = epp_add_part(request, "contact:infData");
    xml_add_element(writer, "contact:id", contact->id);
    xml_add_element(writer, "contact:roid", contact->roid);
    epp_write_statuses(writer, "contact:status", &words);
    write_postal_info(writer, contact, POSTAL_INTERNATIONAL);
    write_postal_info(writer, contact, POSTAL_LOCAL);
    write_number(writer, contact, CONTACT_PHONE);
    write_number(writer, contact, CONTACT_FAX);
    write_field(writer, contact->fields, CONTACT_EMAIL);
    epp_write_sponsor_and_dates(writer, "contact:", contact->registrar, &contact->dates, 0);
    if (contact->has_secret)
        epp_write_secret_mark(writer, "contact:");
    /* A reply has one flag. After a change by SRRP a contact may have choices of both kinds. */
    if (!write_choices(writer, contact, contact->disclosure.disclosed, "1"))
        write_choices(writer, contact, contact->disclosure.withheld, "0");
}
