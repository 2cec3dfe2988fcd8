/* Reads the nsN-name and nsN-address lines of a request. */
#ifndef SRRP_NAME_SERVERS_H
#define SRRP_NAME_SERVERS_H

#include "common/registry/call/call.h"
#include "common/wire/wire.h"

bool srrp_is_name_server_line(struct wire_pair pair);

/* Adds a cluster's entry for each N, in the order of their numbers. */
bool srrp_read_name_servers(struct call *call, const struct wire_message *message,
                            struct list *entries);

#endif
