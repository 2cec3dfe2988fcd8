/* What the operator has to do after an import, because a deposit cannot carry it. */
#ifndef DEPOSIT_ADVICE_H
#define DEPOSIT_ADVICE_H

#include "common/base/list.h"

struct deposit_advice {
    struct list zones;          /* those that have had a full deposit, as people write them */
    struct list new_registrars; /* their ids */
    struct list idn_tables;     /* the ids that the deposits have for them */
};

/* To standard output. After only differential deposits, that is just for any new registrars. */
void deposit_print_advice(struct arena *arena, const struct deposit_advice *advice);

#endif
