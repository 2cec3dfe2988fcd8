/* The <poll> command. */
#ifndef EPP_POLL_H
#define EPP_POLL_H

#include "srrpd/epp/request.h"

extern const struct epp_command epp_poll_commands[];

#endif
