#include "common/registry/objects/contact_view.h"

#include "common/registry/call/actor.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/schema/event_table.h"

/* NULL if it is not public. A field that is withheld in either postal form is withheld in both. */
static const struct list *public_value(const struct config *config, const struct person *person,
                                       enum contact_field field)
{
    const struct disclosure *choices = &person->disclosure;
    int64_t bit = INT64_C(1) << field;
    if (!((config->public_contact_fields | choices->disclosed) & ~choices->withheld & bit))
        return NULL;
    int64_t only_international =
        choices->named_in[POSTAL_INTERNATIONAL] & ~choices->named_in[POSTAL_LOCAL];
    if (field >= CONTACT_POSTAL_FIELDS ||
        !(only_international & ~config->public_contact_fields & bit))
        return &person->fields[field];
    const struct list *form = person_form(person, POSTAL_INTERNATIONAL);
    const struct list *value = form ? &form[field] : &person->fields[field];
    return contact_value_is_ascii(value) ? value : NULL;
}

static struct contact_view view_public(struct call *call, const struct person *person)
{
    struct contact_view view = {0};
    for (enum contact_field field = 0; field < CONTACT_FIELDS; field++) {
        const struct list *value = public_value(call->config, person, field);
        if (value)
            view.fields[field] = *value;
        else
            view.redacted |= INT64_C(1) << field;
        view.has_public_value |= view.fields[field].count > 0;
    }
    if (view.fields[CONTACT_PHONE].count)
        view.area_digits.phone = person->area_digits.phone;
    if (view.fields[CONTACT_FAX].count)
        view.area_digits.fax = person->area_digits.fax;
    return view;
}

static struct postal_view view_form(const struct person *person, enum postal_form form)
{
    const struct list *fields = person_form(person, form);
    struct postal_view view = {.exists = fields != NULL};
    for (size_t field = 0; fields && field < CONTACT_POSTAL_FIELDS; field++)
        view.fields[field] = fields[field];
    return view;
}

struct contact_view view_contact_by_secret(struct call *call, const struct contact *contact)
{
    const struct person *person = &contact->person;
    struct contact_view view = {
        .area_digits = person->area_digits,
        .id = contact->id,
        .roid = roid_show(call->arena, call->config, contact->roid),
        .registrar = contact->registrar,
        .statuses = status_of_contact(contact),
        .disclosed = person->disclosure.disclosed,
        .erased = contact->erased,
        .dates = {contact->created, contact->updated, contact->transferred, contact->created_by,
                  contact->updated_by},
        .disclosure = person->disclosure,
    };
    for (size_t field = 0; field < CONTACT_FIELDS; field++)
        view.fields[field] = person->fields[field];
    for (enum postal_form form = 0; form < POSTAL_FORMS; form++)
        view.forms[form] = view_form(person, form);
    if (!view.forms[POSTAL_INTERNATIONAL].exists)
        view.forms[POSTAL_LOCAL].exists = true;
    return view;
}

struct contact_view view_contact(struct call *call, const struct contact *contact)
{
    if (!actor_speaks_for(call, contact->registrar))
        return view_public(call, &contact->person);
    struct contact_view view = view_contact_by_secret(call, contact);
    view.has_secret = contact->auth != NULL;
    return view;
}
