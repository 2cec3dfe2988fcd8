/* Finds an action by its name. */
#ifndef ACTIONS_CATALOG_H
#define ACTIONS_CATALOG_H

#include "srrpd/srs/action.h"

/* For a name that is not served, a kind whose Response is UNKNOWN_TRANSACTION_TYPE. */
const struct action_kind *catalog_find(const char *name);

#endif
