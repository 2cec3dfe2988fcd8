#include "common/base/text.h"
#include "common/epp/contact_reader.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/operations/postal_edit.h"
#include "common/xml/schema_value.h"
#include "tools/srrpadm/import/deposit/objects.h"
#include "tools/srrpadm/import/deposit/person.h"
#include "tools/srrpadm/import/deposit/shape.h"
#include "tools/srrpadm/import/deposit/statuses.h"
#include "tools/srrpadm/import/deposit/values.h"

#define POSSIBLE_STATUSES                                                                          \
    (BANS_OF_CLIENT_LOCK | BANS_OF_SERVER_LOCK | STATUS_LINKED | STATUS_PENDING_TRANSFER)

static const struct deposit_part address_parts[] = {DEPOSIT_ADDRESS_PARTS("contact:"), {0}};
static const struct deposit_part postal_parts[] = {DEPOSIT_VALUE("contact:name"),
                                                   DEPOSIT_VALUE("contact:org"),
                                                   {"contact:addr", .parts = address_parts},
                                                   {0}};
static const struct deposit_part disclose_parts[] = {
    {"contact:name", .attribute = "type", .repeats = true},
    {"contact:org", .attribute = "type", .repeats = true},
    {"contact:addr", .attribute = "type", .repeats = true},
    DEPOSIT_REACH_PARTS("contact:"),
    {0}};
static const struct deposit_part transfer_parts[] = {DEPOSIT_TRANSFER_PARTS("rdeContact:"), {0}};
static const struct deposit_part contact_parts[] = {
    DEPOSIT_VALUE("rdeContact:id"),
    DEPOSIT_COMMON_PARTS("rdeContact:"),
    {"rdeContact:postalInfo", postal_parts, "type", .repeats = true},
    DEPOSIT_REACH_PARTS("rdeContact:"),
    DEPOSIT_VALUE("rdeContact:trDate"),
    {"rdeContact:trnData", .parts = transfer_parts},
    {"rdeContact:disclose", disclose_parts, .attribute = "flag"},
    {0}};

/* It is named only if it has a value. */
static struct postal_edit read_form(const struct deposit_object *object,
                                    const struct xml_element *element)
{
    struct postal_edit form = {0};
    deposit_read_fields(object, element, CONTACT_NAME, CONTACT_ORGANIZATION, form.values);
    deposit_read_fields(object, xml_child(element, "contact:addr"), CONTACT_STREET, CONTACT_COUNTRY,
                        form.values);
    for (size_t field = 0; field < CONTACT_POSTAL_FIELDS; field++) {
        form.given[field] = true;
        form.is_named |= form.values[field].count > 0;
    }
    return form;
}

static bool is_ascii(const struct postal_edit *form)
{
    for (size_t field = 0; field < CONTACT_POSTAL_FIELDS; field++)
        if (!contact_value_is_ascii(&form->values[field]))
            return false;
    return true;
}

static void add_form(const struct deposit_object *object, const struct xml_element *element,
                     struct postal_edit *forms)
{
    struct postal_edit form = read_form(object, element);
    enum postal_form which = epp_postal_form_of(element);
    if (which == POSTAL_INTERNATIONAL && !is_ascii(&form)) {
        deposit_warn(object, element, "<%s> is not ASCII, so its type is taken to be loc",
                     element->name);
        which = POSTAL_LOCAL;
    }
    if (forms[which].is_named)
        deposit_warn(object, element, "a second <%s> of the type %s is left out", element->name,
                     epp_postal_types[which]);
    else if (form.is_named)
        forms[which] = form;
}

/* The local form is read first, so that it is the one to stay if both are beyond ASCII. */
static void read_postal_forms(const struct deposit_object *object, struct person *person)
{
    struct postal_edit forms[POSTAL_FORMS] = {0};
    for (enum postal_form which = 0; which < POSTAL_FORMS; which++)
        for (const struct xml_element *at = deposit_child(object->element, "postalInfo"); at;
             at = xml_next_of_name(at))
            if (epp_postal_form_of(at) == which)
                add_form(object, at, forms);
    postal_edit_apply(forms, person);
}

static void read_disclosure(const struct deposit_object *object, struct person *person)
{
    const struct xml_element *element = deposit_child(object->element, "disclose");
    bool allowed = false;
    if (element && !xml_parse_boolean(xml_attribute(element, "flag"), &allowed))
        deposit_warn(object, element, "the flag of <%s> is not 1 or 0, so its fields are withheld",
                     element->name);
    person->disclosure = epp_disclosure_of(element, allowed);
}

void deposit_take_contact(struct deposit_object *object)
{
    const struct xml_element *element = object->element;
    object->key = deposit_read_contact_id(object, deposit_require(object, element, "id"));
    deposit_check_shape(object, contact_parts);
    struct deposit_origin origin = deposit_read_origin(object);
    struct deposit_transfer transfer = deposit_read_transfer(object, origin.registrar);
    struct import_contact contact = {
        .values = {.id = object->key,
                   DEPOSIT_ORIGIN(origin),
                   .transferred = deposit_read_time(object, deposit_child(element, "trDate")),
                   .transfer_to = transfer.to,
                   .transfer_requested = transfer.requested,
                   .last_transfer = transfer.last}};
    contact.statuses = deposit_read_statuses(object, POSSIBLE_STATUSES).bits;
    struct person *person = &contact.values.person;
    read_postal_forms(object, person);
    deposit_read_fields(object, element, CONTACT_PHONE, CONTACT_EMAIL, person->fields);
    read_disclosure(object, person);
    if (object->key && origin.registrar)
        stage_add_contact(object->import->stage, element->line, &contact);
}
