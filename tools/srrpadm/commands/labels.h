/* The commands on a zone's label rules. */
#ifndef COMMANDS_LABELS_H
#define COMMANDS_LABELS_H

#include "tools/srrpadm/shared/admin.h"

bool command_label_check(struct admin *admin);
bool command_label_compile(struct admin *admin);

#endif
