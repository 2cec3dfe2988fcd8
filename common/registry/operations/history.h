/* What has happened to each name, and the messages that tell registrars of it. */
#ifndef OPERATIONS_HISTORY_H
#define OPERATIONS_HISTORY_H

#include "common/registry/schema/tables.h"

/* How two kinds of change start. Only the life cycle writes the second. */
#define HISTORY_TRANSFER "TRANSFER DOMAIN"
#define HISTORY_AUTO_RENEWAL "RENEW DOMAIN"

/* The number of the name's latest change, under any registration; or 0. */
int64_t history_last_number(struct call *call, const char *name);

/* Adds the domain's next change. The caller then saves or deletes the domain. */
void history_add(struct call *call, struct domain *domain, const char *what);

/*
 * Up to `limit` changes of this registration, newest first, as its sponsor may see them: without
 * the reasons that an earlier sponsor was given. Returns how many.
 */
size_t history_latest(struct call *call, const struct domain *domain, struct change **changes,
                      size_t limit);

/* What the keys of a name's changes start with. */
const char *history_prefix(struct arena *arena, const char *name);

/* Tells a registrar that the call's caller did `what` to the domain or host `name`. */
void history_notify(struct call *call, const char *registrar, const char *name, const char *what);

/* Tells the sponsor of `name`, with the operator's reason, which no other registrar may learn. */
void history_notify_sponsor(struct call *call, const char *sponsor, const char *name,
                            const char *what);

/* Removes up to `limit` of a registrar's messages that have had their time. Returns how many. */
size_t history_trim_messages(struct call *call, const char *registrar, size_t limit);

#endif
