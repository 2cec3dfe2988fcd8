/* A domain as a list of name servers and a list of statuses, which is how RRP sees it. */
#ifndef OPERATIONS_DELEGATION_H
#define OPERATIONS_DELEGATION_H

#include "common/registry/operations/edit.h"
#include "common/registry/schema/tables.h"

/* RFC 2832's six statuses, in upper case. Ends with NULL. */
extern const char *const delegation_status_words[];

struct list delegation_statuses(struct arena *arena, const struct domain *domain);

/* Delegates this domain alone to these known hosts. The caller saves the domain. */
bool delegation_set(struct call *call, struct domain *domain, const struct list *names);

/* Edits both lists, all or nothing. */
bool delegation_edit(struct call *call, const char *name, const struct edits *name_servers,
                     const struct edits *statuses);

#endif
