#include "tools/srrpadm/statistics/formats.h"

#include "common/base/date.h"
#include "common/base/json.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "tools/srrpadm/shared/report.h"
#include "tools/srrpadm/statistics/zone_place.h"

static const char *const figure_names[FIGURES] = {
    [FIGURE_DOMAINS_AT_START] = "domains-at-start",
    [FIGURE_DOMAINS] = "domains",
    [FIGURE_REGISTRATIONS] = "registrations",
    [FIGURE_IMPORTS] = "imports",
    [FIGURE_RENEWALS] = "renewals",
    [FIGURE_TRANSFERS_IN] = "transfers-in",
    [FIGURE_TRANSFERS_OUT] = "transfers-out",
    [FIGURE_DELETIONS] = "deletions",
    [FIGURE_RESTORES] = "restores",
    [FIGURE_RELEASES] = "releases",
    [FIGURE_INCOME] = "income",
    [FIGURE_EXPIRING_30] = "expiring-in-30-days",
    [FIGURE_EXPIRING_90] = "expiring-in-90-days",
};

static const char *figure_text(struct arena *arena, const struct tally *tally, enum figure figure)
{
    int64_t value = tally->of[figure];
    return figure == FIGURE_INCOME ? money_format(arena, value) : text_number(arena, value, 1);
}

static const char *next_expiry_text(struct arena *arena, const struct tally *tally)
{
    return tally->next_expiry ? date_format(arena, tally->next_expiry) : NULL;
}

/* What a row is the sum for. */
enum scope {
    SCOPE_TOTAL,
    SCOPE_ZONE,
    SCOPE_REGISTRAR,
    SCOPE_REGISTRAR_IN_ZONE,
};
static const char *const scope_words[] = {"total", "zone", "registrar", "registrar-in-zone"};

struct row {
    enum scope scope;
    const struct tally *tally;
    const char *zone, *id, *name; /* NULL where they do not apply, or are not known */
};

struct rows {
    struct row *items;
    size_t count;
};

static void add_row(struct arena *arena, struct rows *rows, struct row row)
{
    rows->items = arena_grow(arena, rows->items, rows->count, sizeof *rows->items);
    rows->items[rows->count++] = row;
}

static struct row row_of_registrar(const struct registrar_tally *registrar)
{
    return (struct row){SCOPE_REGISTRAR, &registrar->all, NULL,
                        *registrar->id ? registrar->id : NULL, registrar->name};
}

static void add_registrars_in_zone(const struct summary *summary, struct rows *rows, size_t place)
{
    for (size_t i = 0; i < summary->registrar_count; i++) {
        struct row row = row_of_registrar(summary->registrars[i]);
        row.scope = SCOPE_REGISTRAR_IN_ZONE;
        row.tally = summary->registrars[i]->in_zone[place];
        row.zone = zone_place_name(summary->config, place);
        if (row.tally && !tally_is_empty(row.tally))
            add_row(summary->arena, rows, row);
    }
}

/* In the order of their scopes. */
static struct rows all_rows(const struct summary *summary)
{
    struct arena *arena = summary->arena;
    struct rows rows = {0};
    size_t places = zone_place_count(summary->config);
    add_row(arena, &rows, (struct row){.scope = SCOPE_TOTAL, .tally = &summary->total});
    for (size_t place = 0; place < places; place++)
        if (summary_shows_zone(summary, place))
            add_row(arena, &rows,
                    (struct row){.scope = SCOPE_ZONE,
                                 .tally = &summary->zones[place],
                                 .zone = zone_place_name(summary->config, place)});
    for (size_t i = 0; i < summary->registrar_count; i++)
        if (summary_shows_registrar(summary->registrars[i]))
            add_row(arena, &rows, row_of_registrar(summary->registrars[i]));
    for (size_t place = 0; place < places; place++)
        add_registrars_in_zone(summary, &rows, place);
    return rows;
}

static void add_text_row(struct report_table *table, const struct summary *summary,
                         const char *label, const struct tally *tally)
{
    report_table_add(table, label);
    for (enum figure figure = 0; figure < FIGURES; figure++)
        if (summary_has_column(summary, figure))
            report_table_add(table, figure_text(table->arena, tally, figure));
}

static void write_text_table(struct buffer *out, const struct summary *summary,
                             const struct rows *rows, enum scope scope)
{
    struct report_table table = {.arena = out->arena};
    report_table_add_column(&table, scope == SCOPE_ZONE ? "zone" : "registrar-id", false);
    for (enum figure figure = 0; figure < FIGURES; figure++)
        if (summary_has_column(summary, figure))
            report_table_add_column(&table, figure_names[figure], true);
    for (const struct row *row = rows->items; row < rows->items + rows->count; row++)
        if (row->scope == scope)
            add_text_row(&table, summary, scope == SCOPE_ZONE ? row->zone : row->id, row->tally);
    add_text_row(&table, summary, "(total)", &summary->total);
    buffer_add(out, "\n");
    report_table_write_text(&table, out);
}

static void write_text_expiries(struct buffer *out, const struct summary *summary)
{
    struct arena *arena = out->arena;
    struct report_table table = {.arena = arena};
    buffer_join(out, "\nExpiring after ", date_format_time(arena, summary->now), ": ",
                figure_text(arena, &summary->total, FIGURE_EXPIRING_30), " within 30 days, ",
                figure_text(arena, &summary->total, FIGURE_EXPIRING_90), " within 90\n");
    if (summary->next_count == 0)
        return;
    report_table_add_column(&table, "expire-date", false);
    report_table_add_column(&table, "domain-name", false);
    report_table_add_column(&table, "registrar-id", false);
    for (size_t i = 0; i < summary->next_count; i++) {
        report_table_add(&table, date_format(arena, summary->next[i].time));
        report_table_add(&table, summary->next[i].name);
        report_table_add(&table, summary->next[i].registrar->id);
    }
    buffer_add(out, "\n");
    report_table_write_text(&table, out);
}

void format_as_text(struct buffer *out, const struct summary *summary)
{
    struct rows rows = all_rows(summary);
    buffer_join(out, "From ", date_format(out->arena, summary->from), " to ",
                date_format(out->arena, summary->to));
    if (summary->only_zone)
        buffer_join(out, ", zone ", name_show(summary->only_zone->name));
    if (summary->only_registrar)
        buffer_join(out, ", registrar ", summary->only_registrar);
    buffer_join(out, "; income in ", summary->config->currency, "\n");
    write_text_table(out, summary, &rows, SCOPE_ZONE);
    write_text_table(out, summary, &rows, SCOPE_REGISTRAR);
    write_text_expiries(out, summary);
}

void format_as_csv(struct buffer *out, const struct summary *summary)
{
    static const char *const first_names[] = {"from", "to",           "scope",
                                              "zone", "registrar-id", "name"};
    struct arena *arena = out->arena;
    struct report_table table = {.arena = arena};
    struct rows rows = all_rows(summary);
    const char *from = date_format(arena, summary->from), *to = date_format(arena, summary->to);
    for (size_t i = 0; i < COUNT(first_names); i++)
        report_table_add_column(&table, first_names[i], false);
    for (enum figure figure = 0; figure < FIGURES; figure++)
        report_table_add_column(&table, figure_names[figure], true);
    report_table_add_column(&table, "next-expiry", false);
    for (const struct row *row = rows.items; row < rows.items + rows.count; row++) {
        const char *first[] = {from, to, scope_words[row->scope], row->zone, row->id, row->name};
        for (size_t i = 0; i < COUNT(first); i++)
            report_table_add(&table, first[i]);
        for (enum figure figure = 0; figure < FIGURES; figure++)
            report_table_add(&table, figure_text(arena, row->tally, figure));
        report_table_add(&table, next_expiry_text(arena, row->tally));
    }
    report_table_write_csv(&table, out);
}

/* An amount is a string, so that no reader rounds it. */
static void write_json_figures(struct json *json, const struct tally *tally, enum figure last)
{
    for (enum figure figure = 0; figure <= last; figure++) {
        json_name(json, figure_names[figure]);
        if (figure == FIGURE_INCOME)
            json_string(json, figure_text(json->out->arena, tally, figure));
        else
            json_number(json, tally->of[figure]);
    }
}

static void write_json_row(struct json *json, const struct row *row)
{
    json_begin_object(json);
    if (row->scope == SCOPE_ZONE || row->scope == SCOPE_REGISTRAR_IN_ZONE)
        json_member(json, "zone", row->zone);
    if (row->scope == SCOPE_REGISTRAR || row->scope == SCOPE_REGISTRAR_IN_ZONE) {
        json_member(json, "registrar-id", row->id);
        json_member(json, "name", row->name);
    }
    write_json_figures(json, row->tally, FIGURES - 1);
    json_member(json, "next-expiry", next_expiry_text(json->out->arena, row->tally));
    json_end_object(json);
}

static void write_json_rows(struct json *json, const char *name, const struct rows *rows,
                            enum scope scope)
{
    json_begin_array_member(json, name);
    for (size_t i = 0; i < rows->count; i++)
        if (rows->items[i].scope == scope)
            write_json_row(json, &rows->items[i]);
    json_end_array(json);
}

static void write_json_steps(struct json *json, const struct summary *summary)
{
    json_begin_array_member(json, "steps");
    for (size_t i = 0; i < summary->step_count; i++) {
        const struct step *step = &summary->steps[i];
        int64_t to = i + 1 < summary->step_count ? step[1].start - DATE_DAY : summary->to;
        json_begin_object(json);
        json_member(json, "from", date_format(summary->arena, step->start));
        json_member(json, "to", date_format(summary->arena, to));
        write_json_figures(json, &step->tally, FIGURE_INCOME);
        json_end_object(json);
    }
    json_end_array(json);
}

static void write_json_expiries(struct json *json, const struct summary *summary)
{
    json_begin_array_member(json, "next-to-expire");
    for (size_t i = 0; i < summary->next_count; i++) {
        json_begin_object(json);
        json_member(json, "domain-name", summary->next[i].name);
        json_member(json, "expire-date", date_format(summary->arena, summary->next[i].time));
        json_member(json, "registrar-id", summary->next[i].registrar->id);
        json_end_object(json);
    }
    json_end_array(json);
}

void format_as_json(struct buffer *out, const struct summary *summary)
{
    struct json json = {.out = out, .spaced = true};
    struct rows rows = all_rows(summary);
    json_begin_object(&json);
    json_member(&json, "from", date_format(out->arena, summary->from));
    json_member(&json, "to", date_format(out->arena, summary->to));
    json_member(&json, "time", date_format_time(out->arena, summary->now));
    json_member(&json, "currency", summary->config->currency);
    json_name(&json, "total");
    write_json_row(&json, &rows.items[0]);
    write_json_rows(&json, "zones", &rows, SCOPE_ZONE);
    write_json_rows(&json, "registrars", &rows, SCOPE_REGISTRAR);
    write_json_rows(&json, "registrars-in-zones", &rows, SCOPE_REGISTRAR_IN_ZONE);
    write_json_steps(&json, summary);
    write_json_expiries(&json, summary);
    json_end_object(&json);
    buffer_add(out, "\n");
}
