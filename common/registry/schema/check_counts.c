#include "common/registry/schema/check_counts.h"

#include "common/registry/schema/counts.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define REMEDY "; dump and load mend that"

struct count_check check_counts_start(struct checker *checker)
{
    struct store_counts stored = store_read_counts(checker->call->store, checker->lasting);
    return (struct count_check){
        .stored = stored,
        .found = arena_allocate(checker->lasting, (stored.count + 1) * sizeof(int64_t))};
}

static int compare_with_name(const void *name, const void *count)
{
    return strcmp(name, ((const struct store_count *)count)->name);
}

static const struct store_count *find_count(const struct store_counts *counts, const char *name)
{
    if (counts->count == 0)
        return NULL;
    return bsearch(name, counts->items, counts->count, sizeof *counts->items, compare_with_name);
}

void check_counts_note(struct checker *checker, struct count_check *check,
                       const struct table *table, const void *record)
{
    struct list names = counts_of_record(checker->call->arena, table, record);
    for (size_t i = 0; i < names.count; i++) {
        const struct store_count *count = find_count(&check->stored, names.items[i]);
        if (count)
            check->found[count - check->stored.items]++;
        else if (!check->missing)
            check->missing = arena_string(checker->lasting, names.items[i]);
    }
}

void check_counts_finish(struct checker *checker, const struct count_check *check)
{
    if (!store_keeps_counts(checker->call->store))
        return;
    checker->table = "count";
    checker->key = check->missing;
    if (check->missing)
        checker_fault(checker, "it is missing" REMEDY);
    for (size_t i = 0; i < check->stored.count; i++) {
        const struct store_count *count = &check->stored.items[i];
        checker->key = count->name;
        if (count->value != check->found[i])
            checker_fault(checker, "it is %" PRId64 ", and the records make %" PRId64 REMEDY,
                          count->value, check->found[i]);
    }
}
