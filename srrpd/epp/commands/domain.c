#include "srrpd/epp/commands/domain.h"

const struct epp_command epp_domain_commands[] = {{0}};
