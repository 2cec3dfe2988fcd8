#include "tools/srrpadm/commands/commands.h"

bool command_schedule_list(struct admin *admin)
{
    return !admin;
}

bool command_schedule_run(struct admin *admin)
{
    return !admin;
}

bool command_run_log(struct admin *admin)
{
    return !admin;
}
