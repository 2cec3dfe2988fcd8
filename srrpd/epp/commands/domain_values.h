/* The values that only the commands on domains read. Each refuses the call for a bad one. */
#ifndef EPP_DOMAIN_VALUES_H
#define EPP_DOMAIN_VALUES_H

#include "common/registry/operations/registration.h"
#include "srrpd/epp/request.h"

extern const struct xml_rule epp_name_servers_rule, epp_domain_contact_rule;

/*
 * Each adds the <domain:ns> and <domain:contact> children of `parent`, which may be NULL, to the
 * change.
 */
void epp_read_domain_additions(struct epp_request *request, const struct xml_element *parent,
                               struct domain_change *change);
void epp_read_domain_removals(struct epp_request *request, const struct xml_element *parent,
                              struct domain_change *change);

/* Reads the <domain:registrant> and <domain:authInfo> children of `parent`, which may be NULL. */
void epp_read_registrant_and_secret(struct epp_request *request, const struct xml_element *parent,
                                    struct domain_change *change);

/* Reads a date or a dateTime of XML Schema, with or without a time zone, and gives its day. */
struct local_date epp_read_day(struct epp_request *request, const struct xml_element *element);

#endif
