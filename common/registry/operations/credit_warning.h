/* The message that tells a registrar that its credit is running low. */
#ifndef OPERATIONS_CREDIT_WARNING_H
#define OPERATIONS_CREDIT_WARNING_H

#include "common/registry/schema/registrar_table.h"

/*
 * For use after a change of the balance or the credit limit. Sends the message if the available
 * credit is below the threshold, but only once until it has been at or above it again. Afterwards
 * the caller's `account` may be out of date, and must not be saved.
 */
bool credit_warning_review(struct call *call, struct account *account);

/*
 * The operator sets the registrar's own threshold: an amount, "none", or "default" for that of the
 * setting. NULL leaves it as it is. Then its credit is reviewed.
 */
bool credit_warning_set(struct call *call, const char *registrar, const char *threshold);

#endif
