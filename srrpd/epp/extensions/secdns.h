/* DNSSEC (RFC 5910). */
#ifndef EPP_SECDNS_H
#define EPP_SECDNS_H

#include "srrpd/epp/request.h"

extern const struct epp_extension epp_secdns_extensions[];

/* Adds <secDNS:infData> to the reply, if the domain has DS records. */
void epp_write_dnssec_info(struct epp_request *request, const struct domain_view *domain);

#endif
