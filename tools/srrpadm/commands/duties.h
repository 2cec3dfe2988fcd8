/* What falls due with time. Each domain and contact is judged afresh, in a transaction of its own.
 */
#ifndef COMMANDS_DUTIES_H
#define COMMANDS_DUTIES_H

#include "common/registry/operations/lifecycle.h"
#include "tools/srrpadm/shared/admin.h"

enum duty_kind {
    DUTY_TRANSFERS, /* of domains */
    DUTY_CONTACT_TRANSFERS,
    DUTY_DOMAINS, /* the next two together */
    DUTY_RENEWALS,
    DUTY_RELEASES, /* with the lapse and the redemption that lead to one */
    DUTY_CONTACTS,
};

/* What has been done. */
struct duty_totals {
    size_t steps[LIFECYCLE_STEPS], transfers, contacts;
    size_t refused;
};

/* Adds to the totals. It goes on past a refusal, and returns false only if the store has failed. */
bool duties_do(struct admin *admin, enum duty_kind kind, struct duty_totals *totals);

/* Counts what would be done for one entry of the duty's index, and returns it in words, or NULL. */
typedef const char *duty_forecaster(struct call *call, const char *key, struct duty_totals *totals);

/* As duties_do, but it only reads, and prints what `foresee` says of each entry that is due. */
bool duties_foresee(struct admin *admin, enum duty_kind kind, duty_forecaster *foresee,
                    struct duty_totals *totals);

/* Returns whether nothing was refused, and says so otherwise. */
bool duties_succeeded(const struct duty_totals *totals);

/* The counts of the steps towards a release, in words. */
const char *duties_describe_releases(struct arena *arena, const struct duty_totals *totals);

#endif
