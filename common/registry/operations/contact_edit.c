#include "common/registry/operations/contact_edit.h"

#include "common/base/text.h"
#include "common/registry/objects/identity.h"

/* The order counts, since the values are the lines of an address. */
static bool is_same_value(struct arena *arena, const struct list *one, const struct list *other)
{
    return text_equal(list_join(arena, one, "\n"), list_join(arena, other, "\n"));
}

/* The other form of the postal fields would no longer say the same. */
static void drop_international_form(struct person *person)
{
    for (size_t field = 0; field < CONTACT_POSTAL_FIELDS; field++)
        person->international[field] = (struct list){0};
    person->international_only = false;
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

struct list contact_edit_apply(struct arena *arena, const struct contact_edit *edit,
                               struct person *person)
{
    const struct person before = *person;
    struct list changed = {0};
    for (enum contact_field field = 0; field < CONTACT_FIELDS; field++) {
        if (!edit_field(arena, edit, field, person))
            continue;
        list_add(arena, &changed, contact_field_words[field]);
        if (field < CONTACT_POSTAL_FIELDS)
            drop_international_form(person);
    }

    /* One person's consent to publish does not pass to the next. */
    int64_t disclosed = identity_carries_over(arena, &before, person) ? before.disclosed : 0;
    if (edit->disclosure_given)
        disclosed = edit->disclosed;
    if (disclosed != person->disclosed) {
        person->disclosed = disclosed;
        person->withheld &= ~disclosed;
        list_add(arena, &changed, "disclosure");
    }
    return changed;
}
