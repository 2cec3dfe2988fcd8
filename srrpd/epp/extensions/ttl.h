/* TTLs (RFC 9803). */
#ifndef EPP_TTL_H
#define EPP_TTL_H

#include "srrpd/epp/request.h"

extern const struct epp_extension epp_ttl_extensions[];

#endif
