/* Records to and from their text. */
#include "tests/unit/unit.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/schema/record_text.h"
#include "common/registry/schema/tables.h"

#define DOMAIN                                                                                     \
    "domain-name=garden.example\nregistrar-id=alpha\nstatus=inactive\ncluster-id=7\n"              \
    "expire-date=2031-01-15\npaid-until=2032-01-15\ncreated=2030-01-15T12:00:00Z\n"                \
    "created-by=alpha\n"

TEST(a_record_is_read_and_written_back_the_same)
{
    struct record_fault fault;
    const struct domain *domain = record_decode(arena, &domain_table, DOMAIN, &fault);
    assert_text(fault.why, NULL);
    assert_text(domain->registrar, "alpha");
    assert_true(domain->inactive && domain->cluster == 7 && !domain->auth && !domain->updated);
    assert_int_equal(domain->expires, unit_date("2031-01-15"));
    assert_int_equal(domain->created, unit_date("2030-01-15") + 12 * DATE_HOUR);
    assert_text(domain_table.key(arena, domain), "example.garden.");
    assert_text(record_encode(arena, &domain_table, domain, &fault), DOMAIN);
}

TEST(a_later_version_s_fields_survive_a_change)
{
    struct record_fault fault;
    struct domain *domain =
        record_decode(arena, &domain_table, "contact=a=1\n" DOMAIN "contact= b\n", &fault);
    assert_text(fault.why, NULL);
    domain->registry_lock = "für x=y";
    assert_text(record_encode(arena, &domain_table, domain, &fault),
                DOMAIN "registry-lock=für x=y\ncontact=a=1\ncontact= b\n");
}

TEST(lists_keep_their_order_and_money_its_sign)
{
    struct record_fault fault;
    struct cluster cluster = {.id = 7, .registrar = "alpha"};
    cluster.entries = list_split(arena, "b.example 192.0.2.1 2001:db8::1,a.example", ",");
    assert_text(record_encode(arena, &cluster_table, &cluster, &fault),
                "cluster-id=7\nregistrar-id=alpha\n"
                "name-server=b.example 192.0.2.1 2001:db8::1\nname-server=a.example\n");
    const struct account *account =
        record_decode(arena, &account_table, "registrar-id=alpha\nbalance=-0.05\n", &fault);
    assert_text(fault.why, NULL);
    assert_int_equal(account->balance, -5);
}

TEST(damage_is_named)
{
    static const char *const cases[][2] = {
        {DOMAIN "status=active\n", "status is repeated"},
        {DOMAIN "updated=yesterday\n", "updated has a bad value"},
        {DOMAIN "auth-hash=sesame\n", "auth-hash has a bad value"},
        {DOMAIN "stage=limbo\n", "stage has a bad value"},
        {DOMAIN "ds=1 2\n", "ds has a bad value"},
        {"domain-name=Garden.example\n", "domain-name has a bad value"},
        {"domain-name=garden..example\n", "domain-name has a bad value"},
        {DOMAIN "registrant=one\nregistrant=two\n", "registrant has a bad value"},
        {DOMAIN "ban=clientHold\n", "ban has a bad value"},
        {"domain-name=garden.example\n", "registrar-id is missing"},
        {DOMAIN "garbage\n", "not attribute=value"},
        {DOMAIN "updated-by=\x01\n", "not attribute=value"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct record_fault fault;
        assert_null(record_decode(arena, &domain_table, cases[i][0], &fault));
        assert_has(fault.why, cases[i][1]);
    }
}

static const char *fault_of_writing(struct domain domain)
{
    struct record_fault written, read;
    const char *text = record_encode(arena, &domain_table, &domain, &written);
    const void *again = record_decode(arena, &domain_table, text, &read);
    assert_true(written.why || again);
    return written.why;
}

TEST(what_could_not_be_read_back_is_not_written)
{
    struct record_fault fault;
    const struct domain *good = record_decode(arena, &domain_table, DOMAIN, &fault);
    struct domain cases[] = {*good, *good, *good, *good, *good, *good, *good};
    cases[0].registry_lock = "one line\nregistrar-id=beta";
    cases[1].registry_hold = "";
    cases[2].name = "ns..example";
    cases[3].expires = DATE_LAST + DATE_DAY;
    cases[4].created_by = NULL;
    cases[5].stage = 9;
    cases[6].cluster = -1;
    static const char *const faults[COUNT(cases)] = {
        "registry-lock has a bad value", "registry-hold has a bad value",
        "domain-name has a bad value",   "expire-date has a bad value",
        "created-by is missing",         "stage has a bad value",
        "cluster-id has a bad value"};
    assert_text(fault_of_writing(*good), NULL);
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_text(fault_of_writing(cases[i]), faults[i]);
}

TEST(no_table_takes_an_empty_record)
{
    for (const struct table *const *table = all_tables; *table; table++) {
        struct record_fault fault;
        assert_null(record_decode(arena, *table, "", &fault));
        assert_has(fault.why, "is missing");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_record_is_read_and_written_back_the_same),
        cmocka_unit_test(a_later_version_s_fields_survive_a_change),
        cmocka_unit_test(lists_keep_their_order_and_money_its_sign),
        cmocka_unit_test(damage_is_named),
        cmocka_unit_test(what_could_not_be_read_back_is_not_written),
        cmocka_unit_test(no_table_takes_an_empty_record),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
