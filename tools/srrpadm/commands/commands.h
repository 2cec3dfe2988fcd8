/* The commands of this folder, by the file that has them. */
#ifndef COMMANDS_COMMANDS_H
#define COMMANDS_COMMANDS_H

#include "tools/srrpadm/shared/admin.h"

/* init.c */
bool command_init(struct admin *admin);

/* registrars.c */
bool command_registrar_add(struct admin *admin);
bool command_registrar_reset_auth(struct admin *admin);
bool command_registrar_set(struct admin *admin);
bool command_registrar_show(struct admin *admin);
call_work command_registrar_suspend, command_registrar_resume, command_registrar_credit;

/* blocks.c */
bool command_block_add(struct admin *admin);
bool command_block_remove(struct admin *admin);
bool command_block_import(struct admin *admin);
bool command_block_list(struct admin *admin);

/* domains.c */
call_work command_domain_show, command_domain_lock, command_domain_unlock, command_domain_hold,
    command_domain_unhold, command_domain_transfer, command_domain_delete, command_host_show,
    command_host_lock, command_host_unlock;

/* contacts.c */
bool command_contact_list(struct admin *admin);
bool command_contact_find(struct admin *admin);
bool command_domain_contacts(struct admin *admin);
call_work command_contact_show, command_contact_erase;

/* zone.c, import.c and maintain.c */
bool command_zone(struct admin *admin);
bool command_import_zone(struct admin *admin);
bool command_maintain(struct admin *admin);

/* own_keys.c */
bool command_srs_key_create(struct admin *admin);
bool command_srs_key_show(struct admin *admin);

/* schedules.c */
bool command_schedule_list(struct admin *admin);
bool command_schedule_run(struct admin *admin);
bool command_run_log(struct admin *admin);

/* reports.c */
bool command_registrar_list(struct admin *admin);
bool command_registrar_statement(struct admin *admin);

/* lists.c */
bool command_domain_list(struct admin *admin);

/* prices.c */
bool command_price_list(struct admin *admin);

/* deferred_income.c */
bool command_deferred_income(struct admin *admin);

/* settings.c */
bool command_settings(struct admin *admin);

/* history.c */
bool command_domain_history(struct admin *admin);

#endif
