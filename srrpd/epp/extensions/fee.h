/* Fees (RFC 8748). */
#ifndef EPP_FEE_H
#define EPP_FEE_H

#include "srrpd/epp/request.h"

extern const struct epp_extension epp_fee_extensions[];

#endif
