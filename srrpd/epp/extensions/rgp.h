/* Grace periods and restore (RFC 3915). */
#ifndef EPP_RGP_H
#define EPP_RGP_H

#include "srrpd/epp/request.h"

extern const struct epp_extension epp_rgp_extensions[];

#endif
