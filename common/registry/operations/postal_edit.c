#include "common/registry/operations/postal_edit.h"

#include "common/registry/call/contact_value.h"

#include <string.h>

struct form {
    bool exists;
    struct list fields[CONTACT_POSTAL_FIELDS];
};

static bool is_ascii(const struct list *fields)
{
    for (size_t field = 0; field < CONTACT_POSTAL_FIELDS; field++)
        if (!contact_value_is_ascii(&fields[field]))
            return false;
    return true;
}

static bool has_fields(const struct postal_edit *edit)
{
    for (size_t field = 0; field < CONTACT_POSTAL_FIELDS; field++)
        if (edit->given[field])
            return true;
    return false;
}

static struct form edit_form(const struct person *person, enum postal_form which,
                             const struct postal_edit *edit)
{
    const struct list *old = person_form(person, which);
    struct form form = {.exists = has_fields(edit) || (old && !edit->is_named)};
    for (size_t field = 0; field < CONTACT_POSTAL_FIELDS && form.exists; field++) {
        if (edit->given[field])
            form.fields[field] = edit->values[field];
        else if (old)
            form.fields[field] = old[field];
        else if (which == POSTAL_LOCAL || contact_value_is_ascii(&person->fields[field]))
            form.fields[field] = person->fields[field];
    }
    return form;
}

static bool int_replaces_loc(const struct person *person, const struct postal_edit *edits,
                             const struct form *forms)
{
    return forms[POSTAL_INTERNATIONAL].exists && !person_form(person, POSTAL_INTERNATIONAL) &&
           !edits[POSTAL_LOCAL].is_named && is_ascii(forms[POSTAL_LOCAL].fields);
}

void postal_edit_apply(const struct postal_edit *edits, struct person *person)
{
    struct form forms[POSTAL_FORMS];
    struct form *local = &forms[POSTAL_LOCAL], *international = &forms[POSTAL_INTERNATIONAL];
    for (enum postal_form which = 0; which < POSTAL_FORMS; which++)
        forms[which] = edit_form(person, which, &edits[which]);
    if (int_replaces_loc(person, edits, forms))
        local->exists = false;
    if (!local->exists && !international->exists)
        return;

    memcpy(person->fields, local->exists ? local->fields : international->fields,
           sizeof local->fields);
    memset(person->international, 0, sizeof person->international);
    if (local->exists && international->exists)
        memcpy(person->international, international->fields, sizeof person->international);
    person->international_only = !local->exists;
}

void postal_edit_keep_one_form(struct person *person)
{
    memset(person->international, 0, sizeof person->international);
    if (!is_ascii(person->fields))
        person->international_only = false;
}
