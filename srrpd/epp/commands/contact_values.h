/* Reads what a create or an update gives of a contact. */
#ifndef EPP_CONTACT_VALUES_H
#define EPP_CONTACT_VALUES_H

#include "common/registry/operations/contact_edit.h"
#include "srrpd/epp/request.h"

/* Of <contact:create> and <contact:chg>. */
extern const struct xml_rule epp_contact_create_rule, epp_contact_change_rule;

/* `parent` is one of those two elements, or NULL. */
void epp_read_contact_edit(struct epp_request *request, const struct xml_element *parent,
                           struct contact_edit *edit);

#endif
