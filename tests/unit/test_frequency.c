#include "common/base/date.h"
#include "common/base/frequency.h"
#include "tests/unit/unit.h"

static struct frequency parsed(const char *text)
{
    struct frequency frequency;
    assert_true(frequency_parse(arena, text, &frequency));
    return frequency;
}

static int64_t time_of(const char *text)
{
    int64_t time;
    assert_true(date_parse_time(text, &time));
    return time;
}

static const char *next(const char *frequency, const char *first, const char *day,
                        const char *after)
{
    int64_t time =
        frequency_next(parsed(frequency), time_of(first), unit_date(day), time_of(after));
    return time ? date_format_time(arena, time) : NULL;
}

TEST(frequencies_as_people_write_them)
{
    assert_int_equal(parsed("01:02:03").seconds, 3723);
    assert_int_equal(parsed("1:00:00").seconds, 3600);
    assert_int_equal(parsed("168:00:00").seconds, parsed("1 week").seconds);
    assert_int_equal(parsed("15 minutes").seconds, 900);
    assert_int_equal(parsed("2HOURS").seconds, 7200);
    assert_int_equal(parsed("3  Day").seconds, 259200);
    assert_int_equal(parsed("2 years").months, 24);
    assert_int_equal(parsed("2 years").seconds, 0);
}

TEST(other_text_is_no_frequency)
{
    static const char *const texts[] = {"",
                                        "day",
                                        "1",
                                        "-1 day",
                                        "1.5 days",
                                        "1 dayss",
                                        "1 day 2 hours",
                                        "1000000 days",
                                        "99999999999999999999 years",
                                        "01:00",
                                        "01:60:00",
                                        "01:00:60",
                                        "01:00:00:00",
                                        ":00:00"};
    struct frequency frequency;
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_false(frequency_parse(arena, texts[i], &frequency));
}

TEST(repeats_keep_to_the_first_time)
{
    const char *first = "2030-01-31T06:00:00Z", *day = "2030-01-31";
    assert_text(next("1 day", first, day, "2020-01-01T00:00:00Z"), first);
    assert_text(next("1 day", first, day, first), "2030-02-01T06:00:00Z");
    assert_text(next("1 day", first, day, "2030-05-05T05:59:59Z"), "2030-05-05T06:00:00Z");
    assert_text(next("1 month", first, day, "2030-02-28T05:59:59Z"), "2030-02-28T06:00:00Z");
    assert_text(next("1 month", first, day, "2030-02-28T06:00:00Z"), "2030-03-31T06:00:00Z");
    assert_text(next("3 months", first, day, "2030-05-01T00:00:00Z"), "2030-07-31T06:00:00Z");
    assert_text(next("1 year", "2032-02-29T00:00:00Z", "2032-02-29", "2035-02-28T00:00:00Z"),
                "2036-02-29T00:00:00Z");
    assert_text(next("999999 years", first, day, first), NULL);
}

TEST(months_are_those_of_the_first_times_zone)
{
    /* Midnight of 1 March at +13:00, and 20:00 on 30 April at -05:00. */
    const char *east = "2030-02-28T11:00:00Z", *west = "2030-05-01T01:00:00Z";
    assert_text(next("1 month", east, "2030-03-01", east), "2030-03-31T11:00:00Z");
    assert_text(next("1 month", west, "2030-04-30", west), "2030-05-31T01:00:00Z");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frequencies_as_people_write_them),
        cmocka_unit_test(other_text_is_no_frequency),
        cmocka_unit_test(repeats_keep_to_the_first_time),
        cmocka_unit_test(months_are_those_of_the_first_times_zone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
