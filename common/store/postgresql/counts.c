#include "common/store/postgresql/counts.h"

#include "common/base/text.h"

#define ADD                                                                                        \
    "INSERT INTO srrpd_counts VALUES ($1, txid_current() % 1024, encode($2, 'escape')::bigint)"    \
    " ON CONFLICT (name, slot) DO UPDATE SET value = srrpd_counts.value + excluded.value"

void count_changes_add(struct count_changes *changes, const char *name, int64_t amount)
{
    struct store_counts *sums = &changes->sums;
    for (size_t i = sums->count; i-- > 0;) {
        if (text_equal(sums->items[i].name, name)) {
            sums->items[i].value += amount;
            return;
        }
    }
    sums->items = arena_grow(&changes->arena, sums->items, sums->count, sizeof *sums->items);
    sums->items[sums->count++] = (struct store_count){arena_string(&changes->arena, name), amount};
}

void count_changes_send(struct count_changes *changes, struct link *link)
{
    for (size_t i = 0; i < changes->sums.count; i++) {
        const struct store_count *sum = &changes->sums.items[i];
        const char *amount = text_number(&changes->arena, sum->value, 1);
        if (sum->value != 0)
            link_send(link, NULL, ADD, (const char *const[]){sum->name, amount, NULL});
    }
    count_changes_drop(changes);
}

void count_changes_drop(struct count_changes *changes)
{
    arena_free(&changes->arena);
    changes->sums = (struct store_counts){0};
}
