#include "common/registry/operations/contact_edit.h"

#include "common/base/text.h"
#include "common/registry/objects/identity.h"

#include <string.h>

/* The order counts, since the values are the lines of an address. */
static bool is_same_value(struct arena *arena, const struct list *one, const struct list *other)
{
    return text_equal(list_join(arena, one, "\n"), list_join(arena, other, "\n"));
}

static struct list edit_street(struct arena *arena, const struct contact_edit *edit,
                               const struct list *street)
{
    struct list lines = {0};
    const char *first = edit->first_street_line, *second = edit->second_street_line;
    if (!first && street->count > 0)
        first = street->items[0];
    if (first && *first)
        list_add(arena, &lines, first);
    if (second && *second)
        list_add(arena, &lines, second);
    for (size_t i = 1; !second && i < street->count; i++)
        list_add(arena, &lines, street->items[i]);
    return lines;
}

/* Returns whether the field has changed. */
static bool edit_field(struct arena *arena, const struct contact_edit *edit,
                       enum contact_field field, struct person *person)
{
    struct list values = edit->given[field] ? edit->values[field] : person->fields[field];
    if (field == CONTACT_STREET)
        values = edit_street(arena, edit, &values);
    bool changed = !is_same_value(arena, &person->fields[field], &values);
    person->fields[field] = values;
    if (field != CONTACT_PHONE && field != CONTACT_FAX)
        return changed;

    int64_t *digits =
        field == CONTACT_PHONE ? &person->area_digits.phone : &person->area_digits.fax;
    int64_t given_digits = field == CONTACT_PHONE ? edit->area_digits.phone : edit->area_digits.fax;
    if (edit->given[field] && edit->has_area_codes && *digits != given_digits)
        changed = true;
    if (changed)
        *digits = given_digits;
    return changed;
}

/* Adds the names of the fields that have changed in either form to `changed`. */
static void edit_forms(struct arena *arena, const struct postal_edit *edits, struct person *person,
                       struct list *changed)
{
    if (!edits[POSTAL_LOCAL].is_named && !edits[POSTAL_INTERNATIONAL].is_named)
        return;
    const struct person before = *person;
    postal_edit_apply(edits, person);
    for (size_t field = 0; field < CONTACT_POSTAL_FIELDS; field++)
        if (!is_same_value(arena, &before.fields[field], &person->fields[field]) ||
            !is_same_value(arena, &before.international[field], &person->international[field]))
            list_add(arena, changed, contact_field_words[field]);
    if (before.international_only != person->international_only)
        list_add(arena, changed, "postal form");
}

/* The consent is for both postal forms. What is withheld stays so, unless it is now disclosed. */
static struct disclosure with_consent(struct disclosure disclosure, int64_t fields)
{
    disclosure.disclosed = fields;
    disclosure.withheld &= ~fields;
    for (size_t form = 0; form < POSTAL_FORMS; form++)
        disclosure.named_in[form] &= disclosure.withheld;
    return disclosure;
}

static struct disclosure edit_disclosure(struct arena *arena, const struct contact_edit *edit,
                                         const struct person *before, const struct person *after)
{
    if (edit->disclosure)
        return *edit->disclosure;
    if (edit->disclosure_given)
        return with_consent(before->disclosure, edit->disclosed);
    /* One person's consent to publish does not pass to the next. */
    if (!identity_carries_over(arena, before, after))
        return with_consent(before->disclosure, 0);
    return before->disclosure;
}

struct list contact_edit_apply(struct arena *arena, const struct contact_edit *edit,
                               struct person *person)
{
    const struct person before = *person;
    struct list changed = {0};
    edit_forms(arena, edit->forms, person, &changed);
    for (enum contact_field field = 0; field < CONTACT_FIELDS; field++) {
        if (!edit_field(arena, edit, field, person))
            continue;
        list_add(arena, &changed, contact_field_words[field]);
        if (field < CONTACT_POSTAL_FIELDS)
            postal_edit_keep_one_form(person);
    }
    person->disclosure = edit_disclosure(arena, edit, &before, person);
    if (memcmp(&person->disclosure, &before.disclosure, sizeof before.disclosure) != 0)
        list_add(arena, &changed, "disclosure");
    return changed;
}
