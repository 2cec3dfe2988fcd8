/* Accounts and their ledgers. A positive balance is money that the registrar has paid in. */
#ifndef OPERATIONS_BILLING_H
#define OPERATIONS_BILLING_H

#include "common/registry/schema/tables.h"

/* A charge for the time `from` to `to`, which a deletion before `until` takes back. */
struct refundable {
    int64_t until, amount, from, to;
    bool registration;
};

enum billing_event {
    BILLING_REGISTRATION,
    BILLING_RENEWAL,
    BILLING_AUTO_RENEWAL, /* is charged even past the credit limit, or the name would be lost */
    BILLING_RESTORE,      /* has no grace period */
};

/* Refuses the call if there is none. */
struct account *billing_account(struct call *call, const char *registrar);

/* The registrar's credit limit plus `balance`, or "unlimited". */
const char *billing_format_credit(struct arena *arena, const struct registrar *registrar,
                                  int64_t balance);

/* Whole months cost a twelfth of the year's price, and odd days a 365th; rounded up. */
int64_t billing_price(int64_t year_price, int64_t from, int64_t to);

/* The operator books a payment, or a correction, whose reason is the call's note. */
bool billing_credit(struct call *call, const char *registrar, int64_t amount, bool correction);

/* Charges the domain's sponsor, within the credit limit of a registrar that is calling. */
bool billing_charge(struct call *call, const struct domain *domain, int64_t amount,
                    const char *reason);

/* Charges for the time from the domain's paid-until to its expiry date, if there is any. */
bool billing_pay_for_time(struct call *call, struct domain *domain, enum billing_event event);

/*
 * Refunds what is in a grace period, and takes that time back. Returns whether the registration
 * itself was refunded.
 */
bool billing_refund_grace(struct call *call, struct domain *domain);

/*
 * For a transfer, before the domain's registrar changes. The charge for an automatic renewal that
 * is in its grace period moves to the gaining registrar, even past its credit limit, and stays
 * refundable. The grace periods of what the losing registrar chose to buy end.
 */
void billing_hand_over(struct call *call, struct domain *domain, const char *gaining);

bool billing_parse_refundable(struct arena *arena, const char *text, struct refundable *refundable);

/* The zone whose prices apply to the domain. Refuses the call if it is not configured. */
const struct config_zone *billing_zone(struct call *call, const struct domain *domain);

#endif
