/* Dates and amounts, as the cells of a table have them. */
#include "common/base/date.h"
#include "common/base/money.h"
#include "tests/unit/unit.h"
#include "tools/srrpadm/table_file/amount.h"
#include "tools/srrpadm/table_file/dates.h"

static const char *read_date(const char *text, enum date_order order)
{
    int64_t time;
    return table_date_read(arena, text, order, &time) ? date_format_time(arena, time) : text;
}

static void assert_dates(const char *const *texts, const char *expected)
{
    for (; *texts; texts++) {
        assert_text(read_date(*texts, DATE_ORDER_DMY), expected ? expected : *texts);
        assert_text(read_date(*texts, DATE_ORDER_MDY), expected ? expected : *texts);
    }
}

#define TEXTS(...) ((const char *const[]){__VA_ARGS__, NULL})

TEST(a_date_in_its_usual_spellings)
{
    assert_dates(TEXTS("2027-03-05", "2027/3/5", "2027.03.05", "20270305", "'2027-03-05",
                       "5 March 2027", "5th of March, 2027", "March 5, 2027", "Mar 05 2027",
                       "05-MAR-27", "5MAR2027", "2027-Mar-05", "Friday, March 5, 2027",
                       "5. März 2027", "5 de marzo de 2027", "2027年3月5日", "46451", "46451.0",
                       "1804204800", "1804204800000", "2027-03-05 12:00 AM"),
                 "2027-03-05T00:00:00Z");
    assert_text(read_date("31-Dec-99", DATE_ORDER_DMY), "1999-12-31T00:00:00Z");
}

TEST(a_time_of_day_becomes_utc)
{
    assert_dates(TEXTS("2027-03-05T13:30:00Z", "2027-03-05T13:30:00.0Z", "2027-03-05 13:30",
                       "2027-03-06T02:30:00+13:00", "2027-03-05 08:00:00-0530",
                       "2027-03-05 13:30:00.123456+00", "2027/03/05 05:30 PST",
                       "March 5, 2027 at 1:30 p.m.", "Fri Mar  5 13:30:00 UTC 2027",
                       "Fri, 05 Mar 2027 14:30:00 +0100", "2027-03-05 14:30:00 +0100 CET",
                       "Fri Mar 05 2027 14:30:00 GMT+0100 (Central European Standard Time)",
                       "20270305133000", "20270305T133000Z", "46451.5625", "46451,5625"),
                 "2027-03-05T13:30:00Z");
}

TEST(what_is_no_date_is_not_guessed_at)
{
    assert_dates(TEXTS("", "2027", "2027-03", "Mar-27", "2027-02-29", "31/04/2027", "1969-12-31",
                       "12", "270305", "12345", "202703051330", "5 jui 2027", "1/2/027", "never",
                       "2027-03-05 24:00", "2027-03-05 13:60", "2027-03-05 13:30 IST",
                       "2027-03-05 13:30 am", "2027-03-05 1", "5 March April 2027", "########"),
                 NULL);
}

TEST(the_order_decides_between_numbers)
{
    assert_text(read_date("01/02/03", DATE_ORDER_DMY), "2003-02-01T00:00:00Z");
    assert_text(read_date("01/02/03", DATE_ORDER_MDY), "2003-01-02T00:00:00Z");
    assert_text(read_date("01/02/03", DATE_ORDER_YMD), "2001-02-03T00:00:00Z");
    enum date_order order;
    assert_true(table_date_order_of_heading("Added (MM/DD/YY)", &order) && order == DATE_ORDER_MDY);
    assert_true(table_date_order_of_heading("Expiry dd.mm.yyyy", &order) &&
                order == DATE_ORDER_DMY);
    assert_false(table_date_order_of_heading("Date added", &order));
}

/* The order's word, or the doubt. */
static const char *survey(const char *const *texts)
{
    struct date_survey dates = {0};
    for (size_t i = 0; texts[i]; i++)
        date_survey_add(&dates, arena, texts[i], i + 1);
    enum date_order order;
    size_t line;
    const char *doubt = date_survey_decide(&dates, arena, &order, &line);
    return doubt ? arena_format(arena, "%zu: %s", line, doubt) : date_order_words[order];
}

TEST(a_column_shows_its_order_or_is_in_doubt)
{
    assert_text(survey(TEXTS("01/02/2027", "2027-05-06", "junk", "13/02/2027")), "dmy");
    assert_text(survey(TEXTS("1/2/27", "2/13/27")), "mdy");
    assert_text(survey(TEXTS("27-03-15", "99-12-31")), "ymd");
    assert_text(survey(TEXTS("01/01/2027", "15-Mar-27")), "dmy");
    assert_has(survey(TEXTS("01/01/2027", "01/02/2027")),
               "2: \"01/02/2027\" could be day-first or month-first");
    assert_has(survey(TEXTS("27-03-15")), "could be day-first or year-first");
    assert_has(survey(TEXTS("13/01/2027", "01/13/2027")),
               "2: \"01/13/2027\" cannot be day-first, and \"13/01/2027\" on line 1");
}

static const char *read_amount(const char *text, char decimal_mark)
{
    struct table_amount amount;
    const char *fault = table_amount_read(arena, text, decimal_mark, &amount);
    return fault ? fault : money_format(arena, amount.hundredths);
}

TEST(an_amount_in_its_usual_spellings)
{
    for (const char *const *text =
             TEXTS("1234.5", "1,234.50", "1.234,50", "1 234,50 €", "CHF 1'234.50", "NZ$1,234.50",
                   "1234,5 kr", "+1234.500", "Fr.1234.50", "1234.4999999999998", "1.23450E+03",
                   "1,234500e+3");
         *text; text++)
        assert_text(read_amount(*text, '\0'), "1234.50");
    assert_text(read_amount("12,-", '\0'), "12.00");
    assert_text(read_amount("$.50", '\0'), "0.50");
    assert_text(read_amount("1.234.567", '\0'), "1234567.00");
    assert_text(read_amount("₹12,34,567.00", '\0'), "1234567.00");
    assert_text(read_amount("($12)", '\0'), "-12.00");
    assert_text(read_amount("\u221212", '\0'), "-12.00");
}

TEST(a_doubtful_amount_is_refused)
{
    assert_has(read_amount("1,234", '\0'), "is ambiguous");
    assert_text(read_amount("1,234", '.'), "1234.00");
    assert_text(read_amount("1,230", ','), "1.23");
    assert_text(read_amount("5.0E-01", '\0'), "0.50");
    assert_has(read_amount("1.25E+03", '\0'), "may have been rounded");
    assert_has(read_amount("0.125", '\0'), "more than two decimals");
    assert_has(read_amount("1234567890123456", '\0'), "too large");
    for (const char *const *text =
             TEXTS("", "free", "12k", "10%", "1,23,4", "1 2", "10-20", "1.2.3", "1e3");
         *text; text++)
        assert_has(read_amount(*text, '\0'), "is not an amount");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_date_in_its_usual_spellings),
        cmocka_unit_test(a_time_of_day_becomes_utc),
        cmocka_unit_test(what_is_no_date_is_not_guessed_at),
        cmocka_unit_test(the_order_decides_between_numbers),
        cmocka_unit_test(a_column_shows_its_order_or_is_in_doubt),
        cmocka_unit_test(an_amount_in_its_usual_spellings),
        cmocka_unit_test(a_doubtful_amount_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
