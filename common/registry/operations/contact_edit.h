/* A change to a contact, as a request gives it. */
#ifndef OPERATIONS_CONTACT_EDIT_H
#define OPERATIONS_CONTACT_EDIT_H

#include "common/registry/operations/edit.h"
#include "common/registry/operations/postal_edit.h"

/* The values are from contact_value_parse. A field that is given with no value is cleared. */
struct contact_edit {
    bool given[CONTACT_FIELDS];
    struct list values[CONTACT_FIELDS];
    bool disclosure_given;
    int64_t disclosed; /* a bit for each field that the contact lets the public see */

    /* For a protocol that gives the street as two lines. NULL stays as it is, and "" is cleared. */
    const char *first_street_line, *second_street_line;
    /* For a protocol that gives the area codes of its numbers. */
    bool has_area_codes;
    struct area_codes area_digits;
    /* For a protocol that has both postal forms. It gives no postal field in `values`. */
    struct postal_edit forms[POSTAL_FORMS];
    /* For a protocol that can also withhold fields: replaces every choice. Otherwise NULL. */
    const struct disclosure *disclosure;

    /* These are not personal data, and are for contact_request.h alone. */
    const char *secret; /* NULL stays as it is, and "" is unset */
    struct edits statuses;
};

/* Changes the personal data. Returns the names of the fields that have changed. */
struct list contact_edit_apply(struct arena *arena, const struct contact_edit *edit,
                               struct person *person);

/* A contact that a request gives in full, where it is used, and not by an id. */
struct inline_contact {
    bool given;
    bool is_empty; /* it has no part at all, which removes the contact */
    struct contact_edit edit;
};

#endif
