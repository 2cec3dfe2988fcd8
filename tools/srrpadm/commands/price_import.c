/* srrpadm price import. It checks all rows in one pass over the store, and saves them in a second.
 */
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/registry/operations/price_request.h"
#include "tools/srrpadm/commands/name_prices.h"
#include "tools/srrpadm/import/price_file.h"

#include <string.h>

#define BATCH_ROWS 500

struct tally {
    size_t changes[PRICE_CHANGES];
    size_t faults;
};

struct import {
    struct price_file file;
    size_t first, end;   /* the rows of this transaction */
    struct tally before; /* without them, since a transaction may be run again */
    struct tally tally;
};

static void refuse_row(struct call *call, struct import *import, const struct price_row *row)
{
    bool is_label = !strchr(row->name, '.') && !config_zone_of(call->config, row->name);
    price_file_add_fault(&import->file, row->line,
                         text_join(call->arena, call_withdraw_refusal(call),
                                   is_label ? "; for a list of labels, give --zone" : ""));
}

/* The prices that the row's name has after the import. */
static struct prices new_prices(struct call *call, const struct price_row *row)
{
    struct prices prices = row->prices, old;
    if (!row->keeps[PRICE_REGISTRATION] || !price_of_name(call, row->name, call->now, &old))
        return prices;
    for (size_t kind = 0; kind < PRICE_KINDS; kind++) {
        if (!row->keeps[kind])
            continue;
        prices.amounts[kind] = old.amounts[kind];
        prices.is_own[kind] = old.is_own[kind];
    }
    return prices;
}

static void check_rows(struct call *call, void *argument)
{
    struct import *import = argument;
    import->tally = import->before;
    import->file.fault_count = import->before.faults;
    for (size_t i = import->first; i < import->end && call_ok(call); i++) {
        const struct price_row *row = &import->file.rows[i];
        if (price_request_check_name(call, row->name)) {
            struct prices prices = new_prices(call, row);
            import->tally.changes[price_request_compare(call, row->name, &prices)]++;
        } else if (call->result == RESULT_INVALID) {
            refuse_row(call, import, row);
        }
    }
}

static void save_rows(struct call *call, void *argument)
{
    const struct import *import = argument;
    for (size_t i = import->first; i < import->end && call_ok(call); i++) {
        const struct price_row *row = &import->file.rows[i];
        struct prices prices = new_prices(call, row);
        price_request_set_own(call, row->name, &prices);
    }
}

static bool run_batches(struct admin *admin, struct import *import, enum store_mode mode,
                        call_work *work)
{
    size_t count = import->file.row_count;
    progress_start_bar(mode == STORE_WRITE ? "setting prices" : "checking prices", count);
    for (import->first = 0; import->first < count; import->first = import->end) {
        import->end = count - import->first < BATCH_ROWS ? count : import->first + BATCH_ROWS;
        import->before = import->tally;
        import->before.faults = import->file.fault_count;
        if (!admin_call(admin, mode, work, import))
            return false;
        progress_count(import->end - import->first);
    }
    progress_clear();
    return true;
}

static bool read_file(struct admin *admin, struct price_file *file)
{
    *file = (struct price_file){.arena = &admin->arena,
                                .path = admin->arguments.items[0],
                                .currency = admin->config.currency,
                                .columns = admin->options[OPTION_COLUMN]};
    if (admin->options[OPTION_ZONE].count > 1)
        return admin_fail("give --zone only once");
    if (admin_option(admin, OPTION_ZONE)) {
        const struct config_zone *zone = admin_zone(admin, admin_option(admin, OPTION_ZONE));
        if (!zone)
            return false;
        file->zone = zone->name;
    }
    const char *fault = price_file_read(file);
    if (fault)
        return admin_fail("%s; nothing was imported", fault);
    if (file->unread.count)
        admin_say("%s: columns that are not read: %s", file->path,
                  list_join(file->arena, &file->unread, ", "));
    return true;
}

/* Returns whether there are none. */
static bool report_faults(struct price_file *file)
{
    price_file_sort_faults(file);
    for (size_t i = 0; i < file->fault_count; i++)
        admin_say("%s:%zu: %s", file->path, file->faults[i].line, file->faults[i].text);
    return file->fault_count == 0 ||
           admin_fail("bad rows: %zu; nothing was imported", file->fault_count);
}

bool command_price_import(struct admin *admin)
{
    struct import import = {0};
    bool is_dry_run = admin_option(admin, OPTION_DRY_RUN);
    if (!read_file(admin, &import.file) || !run_batches(admin, &import, STORE_READ, check_rows) ||
        !report_faults(&import.file))
        return false;
    if (!is_dry_run && !run_batches(admin, &import, STORE_WRITE, save_rows))
        return admin_fail("the import stopped part of the way; run it again to finish");
    const size_t *changes = import.tally.changes;
    printf("names priced: %zu new, %zu changed, %zu unchanged%s\n", changes[PRICE_ADDED],
           changes[PRICE_CHANGED], changes[PRICE_UNCHANGED],
           is_dry_run ? " (a dry run: nothing was imported)" : "");
    return true;
}
