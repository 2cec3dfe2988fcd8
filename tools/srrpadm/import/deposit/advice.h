/* What the operator has to do after an import, because a deposit cannot carry it. */
#ifndef DEPOSIT_ADVICE_H
#define DEPOSIT_ADVICE_H

#include "common/base/list.h"

struct deposit_advice {
    struct list zones;          /* those that have had a full deposit, as people write them */
    struct list without_secret; /* the ids of such registrars */
    struct list idn_tables;     /* the ids that the deposits have for them */
};

/* To standard output. After only differential deposits, it speaks just of registrars with no
 * secret. */
void deposit_print_advice(struct arena *arena, const struct deposit_advice *advice);

#endif
