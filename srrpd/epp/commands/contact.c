#include "srrpd/epp/commands/contact.h"

const struct epp_command epp_contact_commands[] = {{0}};
