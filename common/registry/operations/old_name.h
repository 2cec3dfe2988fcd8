/*
 * Reading a name that may be an old one: one that IDNA2008 refuses, such as an emoji name, but that
 * an import has kept. Such a name is valid while the registry has it, as a domain or a host. So is
 * a valid name below such a domain. Any other is refused just as value_parse_name refuses it.
 *
 * Inside a transaction these functions decide at once. Before it they return the name and note it
 * in the call, and the transaction must then start with old_name_confirm_all.
 */
#ifndef OPERATIONS_OLD_NAME_H
#define OPERATIONS_OLD_NAME_H

#include "common/registry/call/call.h"

/* A name that is yet to be confirmed. They are in the order of the request. */
struct old_name {
    const char *name;
    bool may_be_gone; /* it is enough that the registry has once had it */
    struct refusal refusal;
    struct old_name *next;
};

/* As value_parse_name and value_parse_host_name. */
const char *old_name_parse(struct call *call, const char *what, const char *text);
const char *old_name_parse_host(struct call *call, const char *what, const char *text);

/* For a history, or a place in a list: it also takes an old name whose domain has been deleted. */
const char *old_name_parse_past(struct call *call, const char *what, const char *text);

/* Returns whether the name is valid. It does not refuse the call if it is not. */
bool old_name_is_kept(struct call *call, const struct old_name *old);

/* Refuses the call for the first of its noted names that is not valid. */
bool old_name_confirm_all(struct call *call);

#endif
