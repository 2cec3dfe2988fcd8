/* Reads the parts of a contact that a command and an escrow deposit give in the same way. */
#ifndef EPP_CONTACT_READER_H
#define EPP_CONTACT_READER_H

#include "common/epp/contact_elements.h"
#include "common/xml/tree.h"

/* The form that the element's attribute `type` names. */
enum postal_form epp_postal_form_of(const struct xml_element *element);

/* The choices of a <disclose> element, whose attribute `flag` has the value `allowed`. */
struct disclosure epp_disclosure_of(const struct xml_element *disclose, bool allowed);

#endif
