/*
 * Writes the parts of a contact that EPP's replies and escrow deposits have in the same form. A
 * `prefix` is that of the added elements, such as "contact:". What is written always fits the
 * schema.
 */
#ifndef EPP_CONTACT_WRITER_H
#define EPP_CONTACT_WRITER_H

#include "common/registry/objects/contact_view.h"
#include "common/xml/writer.h"

/* Adds the elements from <postalInfo> to <email>. */
void epp_write_contact_fields(struct xml_writer *writer, const char *prefix,
                              const struct contact_view *contact);

/* Adds the element `name`, if the contact has made a choice on what the public sees. */
void epp_write_disclosure(struct xml_writer *writer, const char *name,
                          const struct contact_view *contact);

/* In the rest, `fields` are by enum contact_field. */

/* Adds an element for each value, or one with the field's placeholder if it needs that. */
void epp_write_contact_field(struct xml_writer *writer, const char *prefix,
                             const struct list *fields, enum contact_field field);

/* Adds <addr>. */
void epp_write_postal_address(struct xml_writer *writer, const char *prefix,
                              const struct list *fields);

/* Adds <voice> or <fax>, if there is such a number. */
void epp_write_phone_number(struct xml_writer *writer, const char *prefix,
                            const struct list *fields, enum contact_field field);

#endif
