/* The transfers of domains and contacts. */
#ifndef EPP_TRANSFER_H
#define EPP_TRANSFER_H

#include "srrpd/epp/request.h"

extern const struct epp_command epp_transfer_commands[];

#endif
