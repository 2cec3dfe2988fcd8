/* Warnings that whoever registers a free name would control another name's DNS. */
#ifndef SHARED_TAKEOVER_H
#define SHARED_TAKEOVER_H

#include "tools/srrpadm/shared/admin.h"

/* The record of this `type` of `dependant` points to, or below, the free name `parent`. */
void takeover_warn(struct admin *admin, const char *parent, const char *dependant,
                   const char *type);

/* After a name was deleted or unblocked: warns if it is free, and has a domain's name server. */
void takeover_warn_if_freed(struct call *call, struct admin *admin, const char *name);

#endif
