/*
 * Reads the fields of a contact, and of a registrar's public contact. A value that a registrar
 * could not give here is kept as far as it can be, with a warning that does not repeat it.
 */
#ifndef DEPOSIT_PERSON_H
#define DEPOSIT_PERSON_H

#include "tools/srrpadm/import/deposit/object.h"

/* The rows of struct deposit_part for the children of <addr>. */
#define DEPOSIT_ADDRESS_PARTS(prefix)                                                              \
    {prefix "street", .repeats = true}, DEPOSIT_VALUE(prefix "city"), DEPOSIT_VALUE(prefix "sp"),  \
        DEPOSIT_VALUE(prefix "pc"), DEPOSIT_VALUE(prefix "cc")

/* Those for the fields that are not postal. */
#define DEPOSIT_REACH_PARTS(prefix)                                                                \
    {prefix "voice", .attribute = "x"}, {prefix "fax", .attribute = "x"},                          \
        DEPOSIT_VALUE(prefix "email")

/*
 * Reads the fields from `first` to `last` that are children of `parent`, which may be NULL.
 * `fields` is by enum contact_field.
 */
void deposit_read_fields(const struct deposit_object *object, const struct xml_element *parent,
                         enum contact_field first, enum contact_field last, struct list *fields);

/* Adds the value of one element, which may be NULL, to a field's values. */
void deposit_read_field(const struct deposit_object *object, const struct xml_element *element,
                        enum contact_field field, struct list *values);

#endif
