#include "srrpd/epp/commands/transfer.h"

const struct epp_command epp_transfer_commands[] = {{0}};
