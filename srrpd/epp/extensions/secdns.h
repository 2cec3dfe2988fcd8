/* DNSSEC (RFC 5910). */
#ifndef EPP_SECDNS_H
#define EPP_SECDNS_H

#include "srrpd/epp/request.h"

extern const struct epp_extension epp_secdns_extensions[];

#endif
