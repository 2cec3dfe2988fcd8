#include "srrpd/epp/commands/host.h"

const struct epp_command epp_host_commands[] = {{0}};
