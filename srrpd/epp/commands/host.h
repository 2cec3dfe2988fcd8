/* The commands on hosts (RFC 5732). */
#ifndef EPP_HOST_H
#define EPP_HOST_H

#include "srrpd/epp/request.h"

extern const struct epp_command epp_host_commands[];

#endif
