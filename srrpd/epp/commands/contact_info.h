/* Writes a contact, as an info or a poll message has it. */
#ifndef EPP_CONTACT_INFO_H
#define EPP_CONTACT_INFO_H

#include "srrpd/epp/request.h"

/*
 * Adds the part contact:infData, which is valid by the schema whatever the contact lacks. The view
 * must be a whole one, and not the public's.
 */
void epp_write_contact_info(struct epp_request *request, const struct contact_view *contact);

#endif
