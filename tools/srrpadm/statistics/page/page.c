#include "tools/srrpadm/statistics/page/page.h"

#include "common/base/date.h"
#include "common/base/escape.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "tools/srrpadm/statistics/page/chart.h"
#include "tools/srrpadm/statistics/page/style.h"
#include "tools/srrpadm/statistics/page/tables.h"

static const char *total_of(const struct summary *summary, enum figure figure)
{
    return words_of_figure(summary->arena, figure, summary->total.of[figure]);
}

static const char *title_of(const struct summary *summary)
{
    struct buffer title = {.arena = summary->arena};
    const char *name = summary->config->name;
    /* By default the registry has the program's name, which tells a reader nothing. */
    if (!name || !*name || text_equal(name, "srrpd"))
        return "Registry report";
    escape_html(&title, name);
    buffer_add(&title, ": report");
    return buffer_text(&title);
}

static void write_top(struct buffer *out, const struct summary *summary)
{
    const char *period = text_join(out->arena, words_of_date(out->arena, summary->from), " to ",
                                   words_of_date(out->arena, summary->to));
    buffer_join(out,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
                "<meta http-equiv=\"Content-Security-Policy\""
                " content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n"
                "<link rel=\"icon\" href=\"data:,\">\n<title>",
                title_of(summary), ", ", period, "</title>\n<style>\n");
    buffer_add_all(out, page_style);
    buffer_join(out, "</style>\n</head>\n<body>\n<header><h1>", title_of(summary), "</h1><p>",
                period);
    if (summary->only_zone) {
        buffer_add(out, " &middot; zone ");
        escape_html(out, name_show(summary->only_zone->name));
    }
    if (summary->only_registrar) {
        buffer_add(out, " &middot; registrar ");
        escape_html(out, summary->only_registrar);
    }
    buffer_add(out, "</p></header>\n<main>\n");
}

static void write_card(struct buffer *out, const char *name, const char *value, const char *note)
{
    buffer_join(out, "<div><dt>", name, "</dt><dd>", value, "</dd><dd>", note, "</dd></div>\n");
}

static const char *describe_growth(const struct summary *summary)
{
    struct arena *arena = summary->arena;
    int64_t start = summary->total.of[FIGURE_DOMAINS_AT_START];
    int64_t growth = summary->total.of[FIGURE_DOMAINS] - start;
    if (growth == 0)
        return "as at the start";
    if (start == 0)
        return "from none at the start";
    int64_t size = growth > 0 ? growth : -growth;
    return arena_format(arena, "%s %s (%.1f%%)", growth > 0 ? "up" : "down",
                        words_of_count(arena, size), 100 * (double)size / (double)start);
}

static void write_cards(struct buffer *out, const struct summary *summary)
{
    struct arena *arena = out->arena;
    const int64_t *total = summary->total.of;
    buffer_add(out, "<dl class=\"cards\">\n");
    write_card(out, "Domains", total_of(summary, FIGURE_DOMAINS), describe_growth(summary));
    write_card(out, "Income", total_of(summary, FIGURE_INCOME),
               text_join(arena, summary->config->currency, ", after refunds"));
    write_card(out, "Registrations", total_of(summary, FIGURE_REGISTRATIONS),
               total[FIGURE_IMPORTS]
                   ? text_join(arena, "and ", total_of(summary, FIGURE_IMPORTS), " imported")
                   : "new names");
    write_card(out, "Renewals", total_of(summary, FIGURE_RENEWALS), "including automatic");
    if (summary->only_registrar)
        write_card(out, "Transfers in", total_of(summary, FIGURE_TRANSFERS_IN),
                   text_join(arena, "and ", total_of(summary, FIGURE_TRANSFERS_OUT), " out"));
    else
        write_card(out, "Transfers", total_of(summary, FIGURE_TRANSFERS_IN), "between registrars");
    write_card(out, "Deletions", total_of(summary, FIGURE_DELETIONS),
               total[FIGURE_RESTORES]
                   ? text_join(arena, "and ", total_of(summary, FIGURE_RESTORES), " restored")
                   : "including by expiry");
    buffer_add(out, "</dl>\n");
}

static void add_series(struct chart *chart, const struct summary *summary, enum figure figure,
                       const char *name, const char *colour)
{
    int64_t *values = arena_allocate(summary->arena, summary->step_count * sizeof *values);
    for (size_t i = 0; i < summary->step_count; i++)
        values[i] = summary->steps[i].tally.of[figure];
    chart->series[chart->series_count++] = (struct series){name, colour, values};
}

/* The chart's description is the totals; each value is in the table of steps. */
static struct chart start_chart(const struct summary *summary, const char *title,
                                const char *totals)
{
    struct arena *arena = summary->arena;
    struct step_words *steps = arena_allocate(arena, summary->step_count * sizeof *steps);
    for (size_t i = 0; i < summary->step_count; i++)
        steps[i] = words_of_step(arena, summary->unit, summary->steps[i].start);
    return (struct chart){.title = title,
                          .description = text_join(arena, title, " over the period: ", totals,
                                                   ". The last table has each value."),
                          .steps = steps,
                          .step_count = summary->step_count};
}

static void write_domains_chart(struct buffer *out, const struct summary *summary)
{
    struct chart chart =
        start_chart(summary, "Domains",
                    text_join(out->arena, "from ", total_of(summary, FIGURE_DOMAINS_AT_START),
                              " to ", total_of(summary, FIGURE_DOMAINS)));
    chart.is_line = summary->step_count > 1;
    add_series(&chart, summary, FIGURE_DOMAINS, "Domains", "blue");
    chart_write(out, &chart);
}

static void write_income_chart(struct buffer *out, const struct summary *summary)
{
    struct chart chart =
        start_chart(summary, text_join(out->arena, "Income in ", summary->config->currency),
                    text_join(out->arena, total_of(summary, FIGURE_INCOME), " in all"));
    chart.is_money = true;
    add_series(&chart, summary, FIGURE_INCOME, "Income", "blue");
    chart_write(out, &chart);
}

static void write_activity_chart(struct buffer *out, const struct summary *summary)
{
    struct chart chart =
        start_chart(summary, "Activity",
                    text_join(out->arena, "registrations ", total_of(summary, FIGURE_REGISTRATIONS),
                              ", renewals ", total_of(summary, FIGURE_RENEWALS), ", deletions ",
                              total_of(summary, FIGURE_DELETIONS)));
    add_series(&chart, summary, FIGURE_REGISTRATIONS, "Registrations", "blue");
    add_series(&chart, summary, FIGURE_RENEWALS, "Renewals", "green");
    add_series(&chart, summary, FIGURE_DELETIONS, "Deletions", "orange");
    chart_write(out, &chart);
}

/* No table has these values, so the description does. */
static void write_expiry_chart(struct buffer *out, const struct summary *summary)
{
    struct arena *arena = out->arena;
    struct step_words months[SUMMARY_EXPIRY_MONTHS];
    struct buffer description = {.arena = arena};
    buffer_add(&description, "Domains that expire in each month");
    for (int64_t i = 0; i < SUMMARY_EXPIRY_MONTHS; i++) {
        months[i] =
            words_of_step(arena, STEP_MONTH, date_add_months(summary_month_of(summary->now), i));
        buffer_join(&description, "; ", months[i].whole, ": ",
                    words_of_count(arena, summary->expiries[i]));
    }
    chart_write(out, &(struct chart){.title = "Expiries in the coming year",
                                     .description = description.data,
                                     .steps = months,
                                     .step_count = SUMMARY_EXPIRY_MONTHS,
                                     .series = {{"Expiries", "blue", summary->expiries}},
                                     .series_count = 1});
}

static void write_charts(struct buffer *out, const struct summary *summary)
{
    buffer_add(out, "<div class=\"charts\">\n");
    write_domains_chart(out, summary);
    write_income_chart(out, summary);
    write_activity_chart(out, summary);
    write_expiry_chart(out, summary);
    buffer_add(out, "</div>\n");
}

static void write_expiries(struct buffer *out, const struct summary *summary)
{
    const char *today = words_of_date(out->arena, summary->now);
    buffer_add(out, "<h2>What expires next</h2>\n");
    if (summary->next_count == 0) {
        buffer_join(out, "<p>On ", today, ", no domain has an expiry ahead.</p>\n");
        return;
    }
    buffer_join(out, "<p>From ", today, ": ", total_of(summary, FIGURE_EXPIRING_30),
                " within 30 days, and ", total_of(summary, FIGURE_EXPIRING_90),
                " within 90. These come first:</p>\n");
    tables_write_next_expiries(out, summary);
}

static void write_bottom(struct buffer *out, const struct summary *summary)
{
    buffer_join(out,
                "</main>\n<footer><p>Domains are counted at the end of the period, with those that "
                "can still be restored. Income is what registrars were charged, less refunds; it "
                "is not what they paid in. All dates are in UTC.</p><p>Made by srrpadm on ",
                date_format_spaced(out->arena, summary->now, " UTC"),
                ".</p></footer>\n</body>\n</html>\n");
}

void page_write(struct buffer *out, const struct summary *summary)
{
    write_top(out, summary);
    write_cards(out, summary);
    if (!tally_is_empty(&summary->total))
        write_charts(out, summary);
    tables_write_zones(out, summary);
    tables_write_registrars(out, summary);
    write_expiries(out, summary);
    if (!tally_is_empty(&summary->total))
        tables_write_steps(out, summary);
    write_bottom(out, summary);
}
