/* Writing a zone, for the command and for the job. */
#ifndef COMMANDS_ZONE_H
#define COMMANDS_ZONE_H

#include "tools/srrpadm/shared/admin.h"

struct zone_written {
    int64_t serial, delegations;
};

/* Replaces the file, or with a NULL path prints the zone. It follows --force and --last-serial. */
bool zone_write(struct admin *admin, const struct config_zone *zone, const char *path,
                struct zone_written *written);

#endif
