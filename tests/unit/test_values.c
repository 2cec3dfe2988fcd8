/* Dates, money and its pricing, names, addresses and secrets. */
#include "tests/unit/unit.h"

#include "common/base/address.h"
#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/phone.h"
#include "common/base/secret.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/operations/billing.h"

#include <string.h>
#include <time.h>

TEST(dates_agree_with_the_c_library)
{
    for (int64_t date = 0; date <= DATE_LAST; date += 97 * DATE_DAY) {
        char expected[32];
        struct tm parts;
        time_t moment = (time_t)(date + date / DATE_DAY % DATE_DAY);
        int64_t parsed = 0;
        strftime(expected, sizeof expected, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&moment, &parts));
        assert_text(date_format_time(arena, moment), expected);
        assert_true(date_parse_time(expected, &parsed));
        assert_int_equal(parsed, moment);
        assert_int_equal(unit_date(date_format(arena, moment)), date);
    }
}

TEST(a_malformed_date_is_told_from_an_impossible_one)
{
    int64_t date;
    assert_int_equal(date_parse("2000-02-29", &date), DATE_VALID);
    assert_int_equal(date_parse("2100-02-29", &date), DATE_IMPOSSIBLE);
    assert_int_equal(date_parse("2030-04-31", &date), DATE_IMPOSSIBLE);
    assert_int_equal(date_parse("2030-00-01", &date), DATE_IMPOSSIBLE);
    assert_int_equal(date_parse("2030-4-01", &date), DATE_MALFORMED);
    assert_int_equal(date_parse("2030-04-011", &date), DATE_MALFORMED);
    assert_int_equal(date_parse("", &date), DATE_MALFORMED);
    assert_false(date_parse_time("2030-04-01T24:00:00Z", &date));
    assert_false(date_parse_time("2030-04-01T12:00:00", &date));
}

TEST(months_stop_at_the_last_day)
{
    int64_t start = unit_date("2031-12-31");
    assert_text(date_format(arena, date_add_months(start, 2)), "2032-02-29");
    assert_text(date_format(arena, date_add_months(start, 3)), "2032-03-31");
    assert_text(date_format(arena, date_add_months(start, 14)), "2033-02-28");
    for (int64_t end = start; end < start + 800 * DATE_DAY; end += DATE_DAY) {
        int64_t months = date_months_between(start, end);
        assert_true(date_add_months(start, months) <= end);
        assert_true(date_add_months(start, months + 1) > end);
    }
}

TEST(money)
{
    static const char *const cases[][2] = {{"12", "12.00"},
                                           {"12.5", "12.50"},
                                           {"-0.05", "-0.05"},
                                           {"1.005", NULL},
                                           {"1,50", NULL},
                                           {"1e3", NULL},
                                           {"--1", NULL},
                                           {"1.-5", NULL},
                                           {"", NULL},
                                           {"-", NULL},
                                           {"999999999999999.99", "999999999999999.99"},
                                           {"1000000000000000", NULL}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        int64_t amount;
        assert_text(money_parse(cases[i][0], &amount) ? money_format(arena, amount) : NULL,
                    cases[i][1]);
    }
}

static int64_t price(int64_t year_price, const char *from, const char *to)
{
    return billing_price(year_price, unit_date(from), unit_date(to));
}

TEST(a_year_costs_the_price_whatever_its_length)
{
    for (int64_t day = unit_date("2031-01-01"); day < unit_date("2033-01-01"); day += DATE_DAY) {
        assert_int_equal(billing_price(999, day, date_add_months(day, 12)), 999);
        assert_int_equal(billing_price(999, day, date_add_months(day, 120)), 9990);
    }
}

TEST(parts_of_a_year_are_rounded_up_once)
{
    assert_int_equal(price(1000, "2030-01-15", "2030-01-15"), 0);
    assert_int_equal(price(1, "2030-01-15", "2030-01-16"), 1);
    assert_int_equal(price(36500, "2030-01-15", "2030-01-25"), 1000);
    assert_int_equal(price(1000, "2030-01-31", "2030-02-28"), 84);
    /* 83.33 and 16.44 */
    assert_int_equal(price(1000, "2030-01-15", "2030-02-21"), 100);
    assert_int_equal(price(0, "2030-01-15", "2040-02-21"), 0);
}

TEST(the_highest_price_for_the_longest_time_does_not_overflow)
{
    const int64_t highest = INT64_C(100000000000);
    assert_int_equal(price(highest, "1970-12-31", "9999-12-31"), 8029 * highest);
}

TEST(names_have_one_stored_form)
{
    static const char *const cases[][2] = {{"Garden.EXAMPLE.", "garden.example"},
                                           {"3com.example", "3com.example"},
                                           {"BÜCHER.example", "xn--bcher-kva.example"},
                                           {"b\xfc"
                                            "cher.example",
                                            "xn--bcher-kva.example"},
                                           {"例え。テスト", "xn--r8jz45g.xn--zckzah"},
                                           {"", NULL},
                                           {".", NULL},
                                           {"a..b", NULL},
                                           {"a-.b", NULL},
                                           {"a_b.c", NULL},
                                           {"ü_b.c", NULL},
                                           {"ü b.c", NULL},
                                           {"xn--.b", NULL}};
    struct name_fault fault;
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_text(name_parse(arena, cases[i][0], &fault), cases[i][1]);
    assert_true(!name_parse(arena, "xn--n3h.example", &fault) && fault.encoding);
    assert_true(!name_parse(arena, "a_b.example", &fault) && !fault.encoding);
    assert_text(name_parse_old(arena, "XN--LS8H.example.", &fault), "xn--ls8h.example");
    assert_text(name_parse_old(arena, "💩.Example.", &fault), "xn--ls8h.example");
    assert_text(name_parse_old(arena, "i❤\uFE0F.example", &fault), "xn--i-7iq.example");
    assert_text(name_parse_old(arena, "faß.☃.example", &fault), "xn--fa-hia.xn--n3h.example");
    assert_text(name_parse_old(arena, "ü.xn--0.example", &fault), "xn--tda.xn--0.example");
    assert_true(!name_parse_old(arena, "a_b.☃.example", &fault));
    assert_true(!name_parse_old(arena, "☃..example", &fault));
    assert_true(!name_parse_old(arena, "☃ ☃.example", &fault));
    assert_text(name_parse_zone(arena, ".", &fault), "");
    assert_text(name_to_unicode(arena, "xn--bcher-kva.example"), "bücher.example");
    assert_text(name_to_unicode(arena, "xn--ls8h.example"), "💩.example");
    /* Between its two letters is U+202E, which turns the text after it around. */
    assert_true(!name_to_unicode(arena, "xn--ab-g4t.example"));
}

TEST(names_and_their_keys_nest_by_whole_labels)
{
    static const char *const names[] = {"",           "example",     "a.example",  "ab.example",
                                        "ba.example", "a-b.example", "b.a.example"};
    for (size_t i = 0; i < COUNT(names); i++) {
        const char *key = name_to_key(arena, names[i]);
        assert_text(name_from_key(arena, text_join(arena, key, " more")), names[i]);
        for (size_t j = 0; j < COUNT(names); j++)
            assert_int_equal(name_within(names[j], names[i]),
                             text_starts(name_to_key(arena, names[j]), key));
    }
    assert_text(name_to_key(arena, "b.a.example"), "example.a.b.");
    assert_text(name_parent("example"), "");
    assert_null(name_parent(""));
    assert_int_equal(name_label_count("b.a.example"), 3);
}

TEST(addresses_have_a_canonical_form)
{
    static const char *const cases[][2] = {{"192.000.002.010", "192.0.2.10"},
                                           {"2001:0DB8:0:0:1:0:0:1", "2001:db8::1:0:0:1"},
                                           {"2001:db8::1:1:1:1:1", "2001:db8:0:1:1:1:1:1"},
                                           {"192.0.2", NULL},
                                           {"192.0.2.1.", NULL},
                                           {"192.0.2.256", NULL},
                                           {"0x7f.0.0.1", NULL},
                                           {"fe80::1%eth0", NULL},
                                           {"", NULL}};
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_text(address_parse(arena, cases[i][0]), cases[i][1]);
    assert_text(address_parse_peer(arena, "::ffff:192.0.2.1"), "192.0.2.1");
}

TEST(ranges)
{
    assert_text(address_parse_range(arena, "2001:DB8::/32"), "2001:db8::/32");
    assert_null(address_parse_range(arena, "192.0.2.1/24"));
    assert_null(address_parse_range(arena, "192.0.2.0/33"));
    assert_true(address_in_range("192.0.2.127", "192.0.2.0/25"));
    assert_false(address_in_range("192.0.2.128", "192.0.2.0/25"));
    assert_false(address_in_range("192.0.2.2", "192.0.2.1"));
    assert_false(address_in_range("2001:db8::1", "0.0.0.0/0"));
    assert_true(address_is_restricted("172.31.255.255") && address_is_restricted("fe80::1"));
    assert_false(address_is_restricted("172.32.0.0"));
}

TEST(a_fast_hash_is_salted_and_matches_only_its_secret)
{
    struct secret_work work = {0};
    struct secret_derived derived;
    const char *secret = secret_generate(arena), *hash = secret_hash(arena, secret);
    assert_true(strlen(secret) == 32 && text_is_word(secret, "", 32));
    assert_string_not_equal(secret, secret_generate(arena));
    assert_string_not_equal(hash, secret_hash(arena, secret));
    assert_true(secret_is_hash(hash) && !secret_is_slow(hash) && !secret_is_hash(secret));
    assert_int_equal(secret_check(arena, &work, hash, secret, &derived), SECRET_YES);
    assert_int_equal(secret_check(arena, &work, hash, secret + 1, &derived), SECRET_NO);
    assert_int_equal(secret_check(arena, &work, hash, hash, &derived), SECRET_NO);
    assert_int_equal(secret_check(arena, &work, NULL, secret, &derived), SECRET_NO);
    assert_int_equal(secret_check(arena, &work, secret_hash(arena, ""), "", &derived), SECRET_NO);
}

static enum secret_answer check_slowly(const char *hash, const char *secret)
{
    struct secret_work work = {0};
    struct secret_derived derived;
    assert_int_equal(secret_check(arena, &work, hash, secret, &derived), SECRET_PENDING);
    secret_work_run(&work);
    return secret_check(arena, &work, hash, secret, &derived);
}

TEST(a_slow_hash_is_left_for_the_caller_to_run)
{
    struct secret_work work = {0};
    const char *hash = NULL;
    assert_int_equal(secret_hash_slowly(arena, &work, "sesame", &hash), SECRET_PENDING);
    assert_true(secret_work_pending(&work));
    secret_work_run(&work);
    assert_int_equal(secret_hash_slowly(arena, &work, "sesame", &hash), SECRET_YES);
    assert_true(secret_is_slow(hash));
    assert_int_equal(check_slowly(hash, "sesame"), SECRET_YES);
    assert_int_equal(check_slowly(hash, "Sesame"), SECRET_NO);
}

TEST(phone_numbers_have_one_stored_form)
{
    static const char *const cases[][2] = {
        {"+64.44721600", "+64.44721600"},
        {"+64 4 472-1600", "+64.44721600"},
        {"+6444721600", "+64.44721600"},
        {"+1 (703) 555.0100 x12", "+1.7035550100x12"},
        {"+44 (0)20 7946 0000", "+44.2079460000"},
        {"+353 1 234 Ext. 7", "+353.1234x7"},
        {"+74951234567", "+7.4951234567"},
        {"+39.0612345", "+39.0612345"},
        {"(+64) 4 555 0100", "+64.45550100"},
        {"0044 20 7946 0958", "+44.2079460958"},
        {"+1 415 555 0100, ext 12", "+1.4155550100x12"},
        {"+1 415\u2013555\u00a00100 #12", "+1.4155550100x12"},
        {"044721600", NULL},
        {"+64", NULL},
        {"+64.", NULL},
        {"+.123", NULL},
        {"+1234.5", NULL},
        {"+0.1", NULL},
        {"+1.123456789012345", NULL},
        {"+1.555x", NULL},
        {"+1.555e1", NULL},
        {"+", NULL},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_text(phone_parse(arena, cases[i][0]), cases[i][1]);
}

TEST(a_phone_numbers_uri_has_its_extension_as_a_parameter)
{
    assert_text(phone_to_uri(arena, "+64.44721600"), "tel:+64.44721600");
    assert_text(phone_to_uri(arena, "+64.44721600x012"), "tel:+64.44721600;ext=012");
    assert_text(phone_to_uri(arena, "ask for Zoe"), NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dates_agree_with_the_c_library),
        cmocka_unit_test(a_malformed_date_is_told_from_an_impossible_one),
        cmocka_unit_test(months_stop_at_the_last_day),
        cmocka_unit_test(money),
        cmocka_unit_test(a_year_costs_the_price_whatever_its_length),
        cmocka_unit_test(parts_of_a_year_are_rounded_up_once),
        cmocka_unit_test(the_highest_price_for_the_longest_time_does_not_overflow),
        cmocka_unit_test(names_have_one_stored_form),
        cmocka_unit_test(names_and_their_keys_nest_by_whole_labels),
        cmocka_unit_test(addresses_have_a_canonical_form),
        cmocka_unit_test(ranges),
        cmocka_unit_test(phone_numbers_have_one_stored_form),
        cmocka_unit_test(a_fast_hash_is_salted_and_matches_only_its_secret),
        cmocka_unit_test(a_slow_hash_is_left_for_the_caller_to_run),
        cmocka_unit_test(a_phone_numbers_uri_has_its_extension_as_a_parameter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
