/* A change to a contact's name and address, from a protocol that has both of their forms. */
#ifndef OPERATIONS_POSTAL_EDIT_H
#define OPERATIONS_POSTAL_EDIT_H

#include "common/registry/schema/contact_table.h"

/* The change to one form. A field that is given with no value is cleared. */
struct postal_edit {
    bool is_named; /* if it is named with no field, the form is removed unless it is the only one */
    bool given[CONTACT_POSTAL_FIELDS];
    struct list values[CONTACT_POSTAL_FIELDS];
};

/*
 * `edits` are by enum postal_form. A form that the person lacks starts as a copy of the other.
 * A new int form that alone is named takes the place of a loc form in ASCII: a client that chooses
 * the form by its text would otherwise leave loc, which the other protocols show, out of date.
 */
void postal_edit_apply(const struct postal_edit *edits, struct person *person);

/*
 * For a protocol that knows one form, after it has changed `fields`: drops the second form, which
 * would no longer say the same.
 */
void postal_edit_keep_one_form(struct person *person);

#endif
