/* The store's contract, on Berkeley DB. Each test has a new store with the keys of fill(). */
#include "tests/unit/unit.h"

#include "common/base/text.h"
#include "common/config/config_file.h"
#include "common/store/snapshot.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static const struct store_table fruit = {"fruit", STORE_STATE}, fruits = {"fruits", STORE_STATE},
                                diary = {"diary", STORE_JOURNAL};
static const char *folder;
static struct config config;
static struct store *store;

static bool fill(void *target)
{
    struct list keys = list_split(arena, "b.2 a b.1 b.~ b c", " ");
    for (size_t i = 0; i < keys.count; i++)
        store_put(target, arena, &fruit, keys.items[i], text_join(arena, "old ", keys.items[i]));
    store_put(target, arena, &fruits, "a", "");
    return true;
}

static int set_up(void **state)
{
    (void)state;
    folder = unit_make_folder();
    config = (struct config){0};
    assert_null(config_parse(&config, text_join(arena, folder, "/srrpd.conf"),
                             unit_copy("[registry]\ncache-size = 1\n[zone example]\n")));
    store = store_open(&config, 0);
    return !store_create(store) || !store_transact(store, STORE_WRITE, fill, store);
}

static int tear_down(void **state)
{
    (void)state;
    store_close(store);
    config_free(&config);
    unit_remove_folder(folder);
    return 0;
}

struct reading {
    struct store *store;
    const struct store_table *table;
    struct store_range range;
    struct list rows;
};

static bool read_rows(void *argument)
{
    struct reading *reading = argument;
    struct store_rows found = store_scan(reading->store, arena, reading->table, reading->range);
    for (const struct store_row *row = found.rows; reading->rows.count < found.count; row++)
        list_add(arena, &reading->rows, text_join(arena, row->key, "=", row->value));
    return true;
}

static const char *scan(struct store *source, const struct store_table *table,
                        struct store_range range)
{
    struct reading reading = {source, table, range, {0}};
    assert_true(store_transact(source, STORE_READ, read_rows, &reading));
    return list_join(arena, &reading.rows, ",");
}

#define ALL ((struct store_range){.prefix = "", .limit = 100})

static bool change(void *target)
{
    store_put(target, arena, &fruit, "a", "new");
    store_delete(target, arena, &fruit, "b");
    store_delete(target, arena, &fruit, "absent");
    store_put(target, arena, &diary, "1", "changed");
    return true;
}

static void expect_change(struct store *source, bool changed)
{
    assert_text(scan(source, &fruit, (struct store_range){.prefix = "", .limit = 2}),
                changed ? "a=new,b.1=old b.1" : "a=old a,b=old b");
    assert_text(scan(source, &diary, ALL), changed ? "1=changed" : "");
}

TEST(scans_keep_to_their_table_and_range)
{
    static const struct {
        struct store_range range;
        const char *rows;
    } cases[] = {
        {{"b.", NULL, 9, false}, "b.1=old b.1,b.2=old b.2,b.~=old b.~"},
        {{"b.", NULL, 2, true}, "b.~=old b.~,b.2=old b.2"},
        {{"b", "b", 1, false}, "b.1=old b.1"},
        {{"b.", "b.2", 9, true}, "b.1=old b.1"},
        {{"", "b.~", 9, false}, "c=old c"},
        {{"d", NULL, 9, true}, ""},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_text(scan(store, &fruit, cases[i].range), cases[i].rows);
    assert_text(scan(store, &fruits, (struct store_range){"", NULL, 9, true}), "a=");
}

static bool change_and_give_up(void *target)
{
    change(target);
    assert_text(store_get(target, arena, &fruit, "a"), "new");
    assert_null(store_get(target, arena, &fruit, "b"));
    return false;
}

static bool change_and_restart(void *target)
{
    change(target);
    store_restart(target);
    store_put(target, arena, &fruits, "a", "after");
    return true;
}

TEST(both_table_files_commit_or_abort_together)
{
    assert_true(store_transact(store, STORE_WRITE, change_and_give_up, store));
    expect_change(store, false);
    assert_true(store_transact(store, STORE_WRITE, change_and_restart, store));
    expect_change(store, false);
    assert_text(scan(store, &fruits, ALL), "a=after");
    assert_true(store_transact(store, STORE_WRITE, change, store));
    expect_change(store, true);
}

static bool change_and_read_on(void *target)
{
    change(target);
    assert_null(store_get(target, arena, &fruit, "c"));
    return true;
}

TEST(a_failure_lasts_for_its_transaction)
{
    assert_false(store_transact(store, STORE_READ, change_and_read_on, store));
    assert_has(store_error(store), "read-only");
    expect_change(store, false);
    assert_null(store_error(store));
}

TEST(an_abort_in_a_batch_takes_back_only_its_own)
{
    store_begin_batch(store);
    assert_true(store_transact(store, STORE_WRITE, change_and_restart, store));
    assert_true(store_transact(store, STORE_WRITE, change_and_give_up, store));
    assert_true(store_end_batch(store));
    expect_change(store, false);
    assert_text(scan(store, &fruits, ALL), "a=after");
}

static bool take_number(void *number)
{
    *(int64_t *)number = store_next_number(store, arena);
    return true;
}

TEST(numbers_rise_across_openings)
{
    int64_t first = 0, second = 0;
    assert_true(store_transact(store, STORE_WRITE, take_number, &first));
    store_close(store);
    store = store_open(&config, 0);
    assert_true(store_transact(store, STORE_WRITE, take_number, &second));
    assert_true(first > 0 && second > first);
}

TEST(a_store_is_not_created_twice)
{
    assert_false(store_create(store));
    expect_change(store, false);
}

static bool change_and_die(void *target)
{
    return change(target) && raise(SIGKILL) == 0;
}

TEST(a_keeper_outlives_a_process_that_dies_inside)
{
    int status = 0;
    store_close(store);
    store = store_open(&config, STORE_KEEP_OPEN);
    expect_change(store, false);
    pid_t child = fork();
    if (child == 0) {
        struct store *own = store_open(&config, 0);
        _exit(store_transact(own, STORE_WRITE, change_and_die, own));
    }
    assert_true(waitpid(child, &status, 0) == child && WIFSIGNALED(status));
    expect_change(store, false);
    assert_true(store_transact(store, STORE_WRITE, change, store));
    expect_change(store, true);
}

TEST(a_snapshot_stays_as_it_was)
{
    struct store *snapshot = snapshot_take(store, true);
    assert_non_null(snapshot);
    assert_true(store_transact(store, STORE_WRITE, change, store));
    expect_change(snapshot, false);
    assert_true(snapshot_verify(snapshot));
    store_close(snapshot);
    expect_change(store, true);
}

#define STORE_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORE_TEST(scans_keep_to_their_table_and_range),
        STORE_TEST(both_table_files_commit_or_abort_together),
        STORE_TEST(a_failure_lasts_for_its_transaction),
        STORE_TEST(an_abort_in_a_batch_takes_back_only_its_own),
        STORE_TEST(numbers_rise_across_openings),
        STORE_TEST(a_store_is_not_created_twice),
        STORE_TEST(a_keeper_outlives_a_process_that_dies_inside),
        STORE_TEST(a_snapshot_stays_as_it_was),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
