/* The pairs of settings in which one may not be more than the other. */
#ifndef CONFIG_SETTING_ORDER_H
#define CONFIG_SETTING_ORDER_H

#include "common/config/config.h"

struct setting_order {
    const char *low, *high; /* a `high` of 0 is no limit */
    size_t low_offset, high_offset;
};

/* Ends with a NULL `low`. */
extern const struct setting_order setting_orders[];

/* NULL if the pair is in order; otherwise words that name both settings and their values. */
const char *setting_order_fault(struct arena *arena, const struct config *config,
                                const struct setting_order *order);

/* Gives both settings of the pair the values that they have in `source`. */
void setting_order_copy(struct config *config, const struct config *source,
                        const struct setting_order *order);

#endif
