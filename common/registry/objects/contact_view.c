#include "common/registry/objects/contact_view.h"

#include "common/registry/call/actor.h"
#include "common/registry/schema/event_table.h"

struct contact_view view_contact(struct call *call, const struct contact *contact)
{
    const struct person *person = &contact->person;
    bool whole = actor_speaks_for(call, contact->registrar);
    int64_t public_fields =
        (call->config->public_contact_fields | person->disclosed) & ~person->withheld;
    struct contact_view view = {0};
    for (size_t field = 0; field < CONTACT_FIELDS; field++)
        if (whole || (public_fields & INT64_C(1) << field))
            view.fields[field] = person->fields[field];
    if (view.fields[CONTACT_PHONE].count)
        view.area_digits.phone = person->area_digits.phone;
    if (view.fields[CONTACT_FAX].count)
        view.area_digits.fax = person->area_digits.fax;
    if (!whole)
        return view;
    view.id = contact->id;
    view.roid = roid_show(call->arena, call->config, contact->roid);
    view.registrar = contact->registrar;
    view.statuses = status_of_contact(contact);
    view.disclosed = person->disclosed;
    view.erased = contact->erased;
    view.dates = (struct view_dates){contact->created, contact->updated, contact->transferred,
                                     contact->created_by, contact->updated_by};
    return view;
}
