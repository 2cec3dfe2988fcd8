#include "srrpd/epp/commands/poll.h"

const struct epp_command epp_poll_commands[] = {{0}};
