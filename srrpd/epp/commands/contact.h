/* The commands on contacts (RFC 5733), but for transfers. */
#ifndef EPP_CONTACT_H
#define EPP_CONTACT_H

#include "srrpd/epp/request.h"

extern const struct epp_command epp_contact_commands[];

#endif
