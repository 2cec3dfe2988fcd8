/* The commands on hosts (RFC 5732). */
#ifndef EPP_HOST_H
#define EPP_HOST_H

#include "srrpd/epp/request.h"

extern const struct epp_command epp_host_commands[];

/* Adds the part host:infData. The view must name a sponsor. */
void epp_write_host_info(struct epp_request *request, const struct host_view *host);

#endif
