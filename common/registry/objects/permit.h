/* Which statuses forbid which operations. They bind every actor but the registry itself. */
#ifndef OBJECTS_PERMIT_H
#define OBJECTS_PERMIT_H

#include "common/registry/objects/status.h"

enum operation {
    OPERATION_UPDATE = 1 << 0,
    OPERATION_DELETE = 1 << 1,
    OPERATION_TRANSFER = 1 << 2,
    OPERATION_RENEW = 1 << 3,
    OPERATION_RESTORE = 1 << 4,
    OPERATION_SET_OWN_STATUSES = 1 << 5, /* the sponsor's own hold and bans */
    OPERATION_CHANGE_HOSTS = 1 << 6,     /* those at and below the domain */
    /* What forbids a transfer forbids this too, except for the pending transfer itself. */
    OPERATION_APPROVE_TRANSFER = 1 << 7,
};

/*
 * Each refuses the call, naming the cause, if one of the object's statuses forbids the operation.
 */
bool domain_permits(struct call *call, const struct domain *domain, enum operation operation);
bool host_permits(struct call *call, const struct host *host, enum operation operation);
bool contact_permits(struct call *call, const struct contact *contact, enum operation operation);

#endif
