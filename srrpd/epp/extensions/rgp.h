/* Grace periods and restore (RFC 3915). */
#ifndef EPP_RGP_H
#define EPP_RGP_H

#include "srrpd/epp/request.h"

extern const struct epp_extension epp_rgp_extensions[];

/* The steps of the command "domain restore", which is a <domain:update> with <rgp:update>. */
void epp_read_restore(struct epp_request *request);
void epp_restore(struct call *call, struct epp_request *request);

#endif
