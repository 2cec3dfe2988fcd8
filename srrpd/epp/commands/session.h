/* <login>, with its extension for long passwords (RFC 8807), and <logout>. */
#ifndef EPP_SESSION_H
#define EPP_SESSION_H

#include "srrpd/epp/request.h"

extern const struct epp_command epp_session_commands[];
extern const struct epp_extension epp_login_security_extensions[];

#endif
