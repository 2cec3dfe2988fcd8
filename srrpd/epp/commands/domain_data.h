/* Writes <domain:infData>, for an info and for a poll's message. */
#ifndef EPP_DOMAIN_DATA_H
#define EPP_DOMAIN_DATA_H

#include "common/epp/domain_writer.h"
#include "srrpd/epp/request.h"

/* The parts of enum view_part that epp_write_domain_info needs. */
unsigned epp_domain_view_parts(const struct config *config);

/* Adds the part, with the name servers and the subordinate hosts that the view has. */
void epp_write_domain_info(struct epp_request *request, const struct domain_view *view);

#endif
