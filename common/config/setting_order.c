#include "common/config/setting_order.h"

#include <string.h>

#define AT(member) offsetof(struct config, member)

const struct setting_order setting_orders[] = {
    {"default-period", "maximum-period", AT(default_period), AT(maximum_period)},
    {"minimum-ns", "maximum-ns", AT(minimum_ns), AT(maximum_ns)},
    {0},
};

static const int64_t *number_at(const struct config *config, size_t offset)
{
    return (const void *)((const char *)config + offset);
}

const char *setting_order_fault(struct arena *arena, const struct config *config,
                                const struct setting_order *order)
{
    int64_t low = *number_at(config, order->low_offset),
            high = *number_at(config, order->high_offset);
    if (high == 0 || low <= high)
        return NULL;
    return arena_format(arena, "%s (%d) is more than %s (%d)", order->low, (int)low, order->high,
                        (int)high);
}

void setting_order_copy(struct config *config, const struct config *source,
                        const struct setting_order *order)
{
    memcpy((char *)config + order->low_offset, number_at(source, order->low_offset),
           sizeof(int64_t));
    memcpy((char *)config + order->high_offset, number_at(source, order->high_offset),
           sizeof(int64_t));
}
