/* The commands of the operator's daily work, by the file that has them. */
#ifndef COMMANDS_DAILY_WORK_H
#define COMMANDS_DAILY_WORK_H

#include "tools/srrpadm/shared/admin.h"

/* registrations.c */
call_work command_domain_create, command_domain_renew, command_domain_redate,
    command_domain_restore;

/* domains.c */
call_work command_contact_unlock;

/* registrar_exit.c */
bool command_registrar_move_domains(struct admin *admin);
bool command_registrar_remove(struct admin *admin);

/* lists.c */
bool command_host_list(struct admin *admin);

#endif
