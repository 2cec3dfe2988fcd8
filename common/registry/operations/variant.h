/*
 * A variant of a registered name is kept for that name's sponsor. Nothing is stored for this: the
 * domains' own keys are searched, so the answer follows every change of a domain or of a table.
 */
#ifndef OPERATIONS_VARIANT_H
#define OPERATIONS_VARIANT_H

#include "common/registry/call/call.h"

/*
 * Refuses a name that is a variant of a domain of another registrar, or that lies above or below
 * such a variant. With a NULL `registrar`, every domain is another's.
 */
bool variant_allows(struct call *call, const struct config_zone *zone, const char *name,
                    const char *registrar);

#endif
