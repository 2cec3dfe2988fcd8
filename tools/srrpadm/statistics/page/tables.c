#include "tools/srrpadm/statistics/page/tables.h"

#include "common/base/escape.h"
#include "common/base/text.h"
#include "tools/srrpadm/statistics/page/chart.h"
#include "tools/srrpadm/statistics/zone_place.h"

#include <stdlib.h>
#include <string.h>

#define LARGEST_REGISTRARS 6

static const char *const headings[FIGURES] = {
    [FIGURE_DOMAINS] = "Domains",           [FIGURE_REGISTRATIONS] = "Registrations",
    [FIGURE_IMPORTS] = "Imports",           [FIGURE_RENEWALS] = "Renewals",
    [FIGURE_TRANSFERS_IN] = "Transfers in", [FIGURE_TRANSFERS_OUT] = "Transfers out",
    [FIGURE_DELETIONS] = "Deletions",       [FIGURE_INCOME] = "Income",
};

/* Its direction is kept from the text around it. */
static void write_isolated(struct buffer *out, const char *text)
{
    buffer_add(out, "<bdi>");
    escape_html(out, text);
    buffer_add(out, "</bdi>");
}

/* A name for people, over the one that the registry goes by. Without the first, only the second. */
static void write_two_names(struct buffer *out, const char *friendly, const char *exact)
{
    write_isolated(out, friendly ? friendly : exact);
    if (!friendly)
        return;
    buffer_add(out, "<small>");
    write_isolated(out, exact);
    buffer_add(out, "</small>");
}

static const char *id_of(const struct registrar_tally *registrar)
{
    return *registrar->id ? registrar->id : "Not on record";
}

static const char *name_of(const struct registrar_tally *registrar)
{
    return registrar->name ? registrar->name : id_of(registrar);
}

/* A table that is too wide scrolls, and so must be in reach of the keyboard. */
static void open_table(struct buffer *out, const char *classes, const char *label,
                       const char *first_heading)
{
    buffer_join(out, "<div class=\"", classes, "\" role=\"region\" tabindex=\"0\" aria-label=\"",
                label, "\"><table aria-label=\"", label, "\">\n<thead><tr><th scope=\"col\">",
                first_heading, "</th>");
}

static void open_figures(struct buffer *out, const struct summary *summary, const char *label,
                         const char *first_heading)
{
    open_table(out, "table", label, first_heading);
    for (enum figure figure = 0; figure < FIGURES; figure++) {
        if (!summary_has_column(summary, figure))
            continue;
        buffer_join(out, "<th scope=\"col\">", headings[figure]);
        if (figure == FIGURE_INCOME)
            buffer_join(out, " (", summary->config->currency, ")");
        buffer_add(out, "</th>");
    }
    buffer_add(out, "</tr></thead>\n<tbody>\n");
}

static void open_row(struct buffer *out)
{
    buffer_add(out, "<tr><th scope=\"row\">");
}

/* Follows the row's heading. */
static void close_row(struct buffer *out, const struct summary *summary, const struct tally *tally)
{
    buffer_add(out, "</th>");
    for (enum figure figure = 0; figure < FIGURES; figure++)
        if (summary_has_column(summary, figure))
            buffer_join(out, "<td>", words_of_figure(out->arena, figure, tally->of[figure]),
                        "</td>");
    buffer_add(out, "</tr>\n");
}

static void close_figures(struct buffer *out, const struct summary *summary, bool with_total)
{
    buffer_add(out, "</tbody>");
    if (with_total) {
        buffer_add(out, "<tfoot><tr><th scope=\"row\">Total");
        close_row(out, summary, &summary->total);
        buffer_add(out, "</tfoot>");
    }
    buffer_add(out, "</table></div>\n");
}

void tables_write_zones(struct buffer *out, const struct summary *summary)
{
    size_t rows = 0;
    buffer_add(out, "<h2>Zones</h2>\n");
    open_figures(out, summary, "Figures by zone", "Zone");
    for (size_t place = 0; place < zone_place_count(summary->config); place++) {
        const char *zone = zone_place_name(summary->config, place);
        if (!summary_shows_zone(summary, place))
            continue;
        open_row(out);
        write_two_names(out, zone ? name_to_unicode(out->arena, zone) : NULL,
                        zone ? zone : "In no zone");
        close_row(out, summary, &summary->zones[place]);
        rows++;
    }
    close_figures(out, summary, rows != 1);
}

/* Those that have figures, the largest first. */
struct ranking {
    struct registrar_tally *items;
    size_t count;
    int64_t left_out;
};

static int compare_by_size(const void *one, const void *other)
{
    const struct registrar_tally *first = one, *second = other;
    int64_t ones = first->all.of[FIGURE_DOMAINS], others = second->all.of[FIGURE_DOMAINS];
    if (ones != others)
        return ones > others ? -1 : 1;
    return strcmp(first->id, second->id);
}

static struct ranking rank_registrars(const struct summary *summary)
{
    struct ranking ranking = {
        .items =
            arena_allocate(summary->arena, (summary->registrar_count + 1) * sizeof *ranking.items)};
    for (size_t i = 0; i < summary->registrar_count; i++) {
        const struct registrar_tally *registrar = summary->registrars[i];
        if (!tally_is_empty(&registrar->all))
            ranking.items[ranking.count++] = *registrar;
        else if (registrar->is_current)
            ranking.left_out++;
    }
    qsort(ranking.items, ranking.count, sizeof *ranking.items, compare_by_size);
    return ranking;
}

static void write_share(struct buffer *out, const char *name, int64_t domains, int64_t all)
{
    buffer_add(out, "<li><p>");
    write_isolated(out, name);
    buffer_format(out, " <span>%s &middot; %.1f%%</span></p>", words_of_count(out->arena, domains),
                  100 * (double)domains / (double)all);
    chart_write_share(out, domains, all);
    buffer_add(out, "</li>\n");
}

static void write_shares(struct buffer *out, const struct ranking *ranking, int64_t all)
{
    size_t holders = 0;
    while (holders < ranking->count && ranking->items[holders].all.of[FIGURE_DOMAINS] > 0)
        holders++;
    if (holders < 2 || all <= 0)
        return;
    size_t named = holders > LARGEST_REGISTRARS + 1 ? LARGEST_REGISTRARS : holders;
    int64_t rest = all;
    buffer_add(out, "<figure class=\"shares\"><figcaption>Share of the domains</figcaption><ol>\n");
    for (size_t i = 0; i < named; i++) {
        int64_t domains = ranking->items[i].all.of[FIGURE_DOMAINS];
        write_share(out, name_of(&ranking->items[i]), domains, all);
        rest -= domains;
    }
    if (named < holders)
        write_share(out, arena_format(out->arena, "%zu others", holders - named), rest, all);
    buffer_add(out, "</ol></figure>\n");
}

void tables_write_registrars(struct buffer *out, const struct summary *summary)
{
    struct ranking ranking = rank_registrars(summary);
    buffer_add(out, "<h2>Registrars</h2>\n");
    if (ranking.count == 0) {
        buffer_add(out, "<p>No registrar had a domain in this period.</p>\n");
        return;
    }
    write_shares(out, &ranking, summary->total.of[FIGURE_DOMAINS]);
    open_figures(out, summary, "Figures by registrar", "Registrar");
    for (size_t i = 0; i < ranking.count; i++) {
        open_row(out);
        write_two_names(out, ranking.items[i].name, id_of(&ranking.items[i]));
        close_row(out, summary, &ranking.items[i].all);
    }
    close_figures(out, summary, ranking.count > 1);
    if (ranking.left_out)
        buffer_join(out,
                    "<p class=\"note\">Not listed: ", words_of_count(out->arena, ranking.left_out),
                    ranking.left_out == 1 ? " registrar" : " registrars",
                    " with no domains and no business in this period.</p>\n");
}

void tables_write_steps(struct buffer *out, const struct summary *summary)
{
    static const struct {
        const char *title, *heading;
    } units[] = {
        [STEP_DAY] = {"Day by day", "Day"},
        [STEP_MONTH] = {"Month by month", "Month"},
        [STEP_YEAR] = {"Year by year", "Year"},
    };
    buffer_join(out, "<h2>", units[summary->unit].title, "</h2>\n");
    open_figures(out, summary, units[summary->unit].title, units[summary->unit].heading);
    for (size_t i = 0; i < summary->step_count; i++) {
        open_row(out);
        buffer_add(out, words_of_step(out->arena, summary->unit, summary->steps[i].start).whole);
        close_row(out, summary, &summary->steps[i].tally);
    }
    close_figures(out, summary, false);
}

void tables_write_next_expiries(struct buffer *out, const struct summary *summary)
{
    open_table(out, "table words", "The next domains to expire", "Domain");
    buffer_add(out, "<th scope=\"col\">Expires</th><th scope=\"col\">Registrar</th></tr></thead>\n"
                    "<tbody>\n");
    for (size_t i = 0; i < summary->next_count; i++) {
        const struct expiring_domain *domain = &summary->next[i];
        open_row(out);
        write_two_names(out, name_to_unicode(out->arena, domain->name), domain->name);
        buffer_join(out, "</th><td>", words_of_step(out->arena, STEP_DAY, domain->time).whole,
                    "</td><td>");
        write_isolated(out, name_of(domain->registrar));
        buffer_add(out, "</td></tr>\n");
    }
    close_figures(out, summary, false);
}
