/* The elements that stand for a contact's fields, in commands and in replies alike. */
#ifndef EPP_CONTACT_ELEMENTS_H
#define EPP_CONTACT_ELEMENTS_H

#include "common/registry/objects/view.h"

/* By enum contact_field. The postal fields from the street on stand within <contact:addr>. */
extern const char *const epp_contact_elements[];

/*
 * By enum contact_field, what stands for a field that the schema requires, and that a contact lacks
 * if it has been erased, or if the SRS gave only a part of it. Neither this country nor this e-mail
 * address can be stored.
 */
extern const char *const epp_contact_placeholders[];

/* The values of the attribute `type`, by enum postal_form. Ends with NULL. */
extern const char *const epp_postal_types[];

/* A child of <contact:disclose>. */
struct epp_disclosable {
    const char *element;
    int64_t fields; /* a bit for each that it stands for */
    bool has_type;
};

/* In the schema's order. Ends with a NULL element. */
extern const struct epp_disclosable epp_disclosables[];

#endif
