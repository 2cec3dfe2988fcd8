#include "common/registry/objects/ledger_walk.h"

#include "common/registry/objects/account.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#include <inttypes.h>
#include <stdio.h>

/* Entries that are read one by one, each with a round trip on PostgreSQL. */
#define OUT_OF_ORDER_ROWS 50

static const struct ledger_entry *find_entry(struct call *call, const char *registrar,
                                             int64_t number)
{
    const struct ledger_entry *entry =
        record_load(call, &ledger_table, ledger_key(call->arena, registrar, number));
    if (!entry)
        call_refuse(call, RESULT_UNREADABLE, "entry %" PRId64 " of the ledger of %s is missing",
                    number, registrar);
    return entry;
}

struct marked_entry ledger_walk_read_one(struct call *call, const char *registrar, int64_t number)
{
    const struct ledger_entry *entry = find_entry(call, registrar, number);
    return (struct marked_entry){
        entry, record_load(call, &invoice_mark_table, ledger_key(call->arena, registrar, number))};
}

/* How many of the ledger's entries come before `time`. */
static int64_t count_before(struct call *call, const struct account *account, int64_t time)
{
    int64_t least = 0, most = account->last_entry;
    if (time <= 0)
        return 0;
    if (time > account->latest_time)
        return most;
    while (least < most && call_ok(call)) {
        int64_t middle = least + (most - least + 1) / 2;
        const struct ledger_entry *entry = find_entry(call, account->registrar, middle);
        if (entry && ledger_order_time(entry) < time)
            least = middle;
        else
            most = middle - 1;
    }
    return least;
}

struct ledger_walk ledger_walk_start(struct call *call, const char *registrar,
                                     struct date_range dates, bool unmarked_only)
{
    struct ledger_walk walk = {.dates = dates, .unmarked_only = unmarked_only};
    const struct account *account = account_find(call, registrar);
    if (!account)
        return walk;
    snprintf(walk.registrar, sizeof walk.registrar, "%s", registrar);
    walk.end = account->last_entry;
    walk.first = dates.given ? count_before(call, account, dates.from) + 1 : 1;
    walk.last = dates.given ? count_before(call, account, dates.to + 1) : walk.end;
    return walk;
}

bool ledger_walk_is_over(const struct ledger_walk *walk)
{
    return walk->done >= walk->end;
}

static void add_if_wanted(struct call *call, const struct ledger_walk *walk,
                          struct marked_entry item, struct marked_entries *found)
{
    if (!item.entry || !date_in_range(walk->dates, ledger_date(item.entry)) ||
        (item.mark && walk->unmarked_only))
        return;
    found->items = arena_grow(call->arena, found->items, found->count, sizeof *found->items);
    found->items[found->count++] = item;
}

static struct page read_on(struct call *call, const struct ledger_walk *walk,
                           const struct store_table *table, size_t limit)
{
    struct range range = range_under(call->arena, table, walk->registrar);
    return page_read(call, range, range_key_of_number(call->arena, range, walk->done), limit);
}

/* Outside the numbers from `first` to `last`, and up to `stop`, only entries that are out of order
 * can match. */
static void read_out_of_order(struct call *call, struct ledger_walk *walk, int64_t stop,
                              struct marked_entries *found)
{
    struct page page = read_on(call, walk, &ledger_out_of_order.store, OUT_OF_ORDER_ROWS);
    size_t taken = 0;
    for (; taken < page.count && key_last_number(page.rows[taken].key) <= stop; taken++) {
        walk->done = key_last_number(page.rows[taken].key);
        add_if_wanted(call, walk, ledger_walk_read_one(call, walk->registrar, walk->done), found);
    }
    if (taken < page.count || !page.next)
        walk->done = stop;
}

static void read_in_range(struct call *call, struct ledger_walk *walk, struct marked_entries *found)
{
    int64_t stop = walk->last - walk->done > PAGE_ROWS ? walk->done + PAGE_ROWS : walk->last;
    size_t count = (size_t)(stop - walk->done), next_mark = 0;
    struct page marks = read_on(call, walk, &invoice_mark_table.store, count);
    /* A long invoice is made by many requests, and each passes all that the others have marked. */
    bool all_marked = marks.count == count && key_last_number(marks.rows[count - 1].key) == stop;
    struct page entries = {0};
    if (!walk->unmarked_only || !all_marked)
        entries = read_on(call, walk, &ledger_table.store, count);
    for (size_t i = 0; i < entries.count; i++) {
        int64_t number = key_last_number(entries.rows[i].key);
        struct marked_entry item = {.entry = record_of_row(call, &ledger_table, entries.rows[i])};
        while (next_mark < marks.count && key_last_number(marks.rows[next_mark].key) < number)
            next_mark++;
        if (next_mark < marks.count && key_last_number(marks.rows[next_mark].key) == number)
            item.mark = record_of_row(call, &invoice_mark_table, marks.rows[next_mark]);
        if (number <= stop)
            add_if_wanted(call, walk, item, found);
    }
    walk->done = stop;
}

/* A ledger is read in three parts: before `first`, from there to `last`, and after it. */
struct marked_entries ledger_walk_step(struct call *call, struct ledger_walk *walk)
{
    struct marked_entries found = {0};
    if (walk->done < walk->first - 1)
        read_out_of_order(call, walk, walk->first - 1, &found);
    if (walk->done >= walk->first - 1 && walk->done < walk->last)
        read_in_range(call, walk, &found);
    if (walk->done >= walk->first - 1 && walk->done >= walk->last && !ledger_walk_is_over(walk))
        read_out_of_order(call, walk, walk->end, &found);
    return found;
}
