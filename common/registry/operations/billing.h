/* Prices, credit limits and grace periods. */
#ifndef OPERATIONS_BILLING_H
#define OPERATIONS_BILLING_H

#include "common/registry/call/call.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/ledger_table.h"

/* Whole months cost a twelfth of the year's price, and odd days a 365th; rounded up. */
int64_t billing_price(int64_t year_price, int64_t from, int64_t to);

/* The operator books a payment, or a correction, which needs the call's operator_reason. */
bool billing_credit(struct call *call, const char *registrar, int64_t amount, bool correction);

/* For how many days a deletion refunds a charge for the item; 0 if it never does. */
int64_t billing_days_of_grace(const struct config *config, enum ledger_item item);

/* What the time from the domain's paid-until to the date `expires` costs now. */
int64_t billing_quote_time(struct call *call, const struct domain *domain, int64_t expires);

/* Refuses the call if a charge of the amount would take the registrar past its credit limit. */
bool billing_check_credit(struct call *call, const struct registrar *payer, int64_t amount);

/*
 * Charges the sponsor for the time from the domain's paid-until to its expiry date, if there is
 * any. The credit limit binds only what the sponsor asks for: an automatic renewal passes it, or
 * the name would be lost.
 */
bool billing_pay_for_time(struct call *call, struct domain *domain, enum ledger_item item);

/* Charges the sponsor the zone's restore-price. */
bool billing_pay_for_restore(struct call *call, const struct domain *domain);

/*
 * Refunds what is in a grace period, and takes that time back. Returns whether the registration
 * itself was refunded.
 */
bool billing_refund_grace(struct call *call, struct domain *domain);

/*
 * For a transfer, before the domain's registrar changes. The charge for an automatic renewal that
 * is in its grace period moves to the gaining registrar, even past its credit limit, and stays
 * refundable. The grace periods of what the losing registrar chose to buy end, and that of the
 * transfer starts.
 */
void billing_hand_over(struct call *call, struct domain *domain, const char *gaining);

#endif
