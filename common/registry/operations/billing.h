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

/* What the time from the domain's paid-until to the date `expires` costs now, as that item. */
int64_t billing_quote(struct call *call, const struct domain *domain, enum ledger_item item,
                      int64_t expires);

/* Refuses the call if a charge of the amount would take the registrar past its credit limit. */
bool billing_check_credit(struct call *call, const struct registrar *payer, int64_t amount);

/*
 * Charges the sponsor for the time from the domain's paid-until to its expiry date, if there is
 * any. The credit limit and the need to agree to a name's own price bind only what the sponsor asks
 * for: an automatic renewal passes both, or the name would be lost. With RULE_FREE_OF_CHARGE the
 * time counts as paid for, and nothing is booked.
 */
bool billing_pay_for_time(struct call *call, struct domain *domain, enum ledger_item item);

/* Charges the sponsor the price of a restore, by the same rules. */
bool billing_pay_for_restore(struct call *call, const struct domain *domain);

/*
 * Refunds what is in a grace period, and takes that time back. Returns whether the registration
 * itself was refunded.
 */
bool billing_refund_grace(struct call *call, struct domain *domain);

/* The automatic renewals at the name's own price whose charge a transfer would move now. */
struct moved_renewal {
    int64_t amount;    /* their sum; 0 if there are none */
    int64_t own_price; /* of a year; the highest, if they differ */
};

struct moved_renewal billing_moved_renewal(struct call *call, const struct domain *domain);

/*
 * Refuses a request for a transfer that adds `months`, which may be 0, unless it agrees to what the
 * gaining registrar would pay at the name's own prices.
 */
bool billing_check_transfer(struct call *call, const struct domain *domain, int64_t months);

/*
 * For a transfer, before the domain's registrar changes. The charge for an automatic renewal that
 * is in its grace period moves to the gaining registrar, even past its credit limit, and stays
 * refundable. The grace periods of what the losing registrar chose to buy end, and that of the
 * transfer starts. A gaining registrar that is the actor must pass billing_check_transfer.
 */
void billing_hand_over(struct call *call, struct domain *domain, const char *gaining);

#endif
