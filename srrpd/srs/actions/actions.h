/* The actions of the SRS, by the file that has them. */
#ifndef ACTIONS_ACTIONS_H
#define ACTIONS_ACTIONS_H

#include "srrpd/srs/action.h"

extern const struct action_kind domain_query_actions[], domain_write_actions[], registrar_actions[],
    action_log_actions[], account_actions[], price_actions[], parameter_actions[],
    schedule_actions[], run_log_actions[];

#endif
