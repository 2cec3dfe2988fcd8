#include "common/registry/schema/check.h"

#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/registry/schema/check_counts.h"
#include "common/registry/schema/check_record.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

struct walk {
    struct checker checker;
    const struct table *table;
    const struct index *index;
    struct count_check counts;
    size_t records;
    size_t entries_found;  /* the entries that records should have, and do */
    size_t entries_stored; /* all that the indexes have */
};

static void check_entries_exist(struct walk *walk, const void *record)
{
    struct call *call = walk->checker.call;
    struct index_entries entries = record_entries(call->arena, walk->table, record);
    for (size_t i = 0; i < entries.count; i++) {
        const struct index_entry *entry = &entries.items[i];
        if (record_exists(call, &entry->index->store, entry->key))
            walk->entries_found++;
        else
            checker_fault(&walk->checker, "its entry \"%s %s\" is missing",
                          entry->index->store.name, entry->key);
    }
}

static void visit_record(struct call *call, struct store_row row, void *argument)
{
    struct walk *walk = argument;
    walk->checker.key = row.key;
    walk->records++;
    progress_count(1);
    const void *record = record_of_row(call, walk->table, row);
    if (!record) {
        checker_fault(&walk->checker, "%s", call_withdraw_refusal(call));
        return;
    }
    check_entries_exist(walk, record);
    check_counts_note(&walk->checker, &walk->counts, walk->table, record);
    check_record(&walk->checker, walk->table, record);
    /* Another record that could not be read is reported in its own turn. */
    call_withdraw_refusal(call);
}

static void count_entry(struct call *call, struct store_row row, void *argument)
{
    (void)call;
    struct walk *walk = argument;
    struct checker *checker = &walk->checker;
    walk->entries_stored++;
    progress_count(1);
    if (walk->index != &events_by_number)
        return;
    checker->key = row.key;
    if (key_first_number(row.key) == checker->previous_number)
        checker_fault(checker, "another event has this number");
    checker->previous_number = key_first_number(row.key);
}

/* An entry whose record cannot be read is not a stray: that record has been reported already. */
static bool is_stray(struct call *call, const struct index *index, const char *key)
{
    const void *record =
        record_load(call, index->table, record_key_of_entry(call->arena, index, key));
    if (call_postpone_refusal(call).result != RESULT_OK)
        return false;
    struct index_entries entries = record_entries(call->arena, index->table, record);
    for (size_t i = 0; i < entries.count; i++)
        if (entries.items[i].index == index && text_equal(entries.items[i].key, key))
            return false;
    return true;
}

static void report_if_stray(struct call *call, struct store_row row, void *argument)
{
    struct walk *walk = argument;
    walk->checker.key = row.key;
    progress_count(1);
    if (is_stray(call, walk->index, row.key))
        checker_fault(&walk->checker, "no %s has this entry", walk->index->table->store.name);
}

static void start_table(struct checker *checker, const struct store_table *table)
{
    checker->table = table->name;
    checker->previous[0] = '\0';
    checker->previous_number = 0;
}

static void visit_indexes(struct walk *walk, row_visitor *visit)
{
    for (const struct index *const *index = all_indexes; *index; index++) {
        walk->index = *index;
        start_table(&walk->checker, &walk->index->store);
        page_visit_all(walk->checker.call, range_whole(&walk->index->store), visit, walk);
    }
}

static void check_header(struct checker *checker)
{
    struct call *call = checker->call;
    for (const struct optional_table *optional = optional_tables; optional->table; optional++) {
        start_table(checker, &optional->table->store);
        checker->key = page_first_key(call, range_whole(&optional->table->store));
        if (checker->key && !store_uses(call->store, optional->feature))
            checker_fault(checker, "it has no effect, since the store's header does not have its "
                                   "table in use; dump and load mend that");
    }
}

void check_registry(struct call *call, struct check_report *report)
{
    struct walk walk = {.checker = {.call = call, .lasting = call->arena, .report = report->fault}};
    walk.checker.last_cluster = store_last_number(call->store, call->arena);
    walk.checker.last_event = store_last_serial(call->store, call->arena, &events_by_number.store);
    walk.counts = check_counts_start(&walk.checker);
    progress_start("checking records");
    for (const struct table *const *table = all_tables; *table; table++) {
        walk.table = *table;
        start_table(&walk.checker, &walk.table->store);
        page_visit_all(call, range_whole(&walk.table->store), visit_record, &walk);
    }
    check_record_roids(&walk.checker);
    check_header(&walk.checker);
    /* Every entry that should be there has been looked up, so any more than those are strays. */
    progress_start("checking indexes");
    visit_indexes(&walk, count_entry);
    if (walk.entries_stored != walk.entries_found)
        visit_indexes(&walk, report_if_stray);
    /* A lost or damaged record puts its counts out too, and mending it makes them anew. */
    if (walk.checker.faults == 0 && call_ok(call))
        check_counts_finish(&walk.checker, &walk.counts);
    report->faults = walk.checker.faults;
    report->records = walk.records;
    report->domains = walk.checker.domains;
}
