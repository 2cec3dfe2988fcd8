/* The commands on domains (RFC 5731), but for transfers. */
#ifndef EPP_DOMAIN_H
#define EPP_DOMAIN_H

#include "srrpd/epp/request.h"

extern const struct epp_command epp_domain_commands[];

#endif
