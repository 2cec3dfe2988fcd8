#include "tools/srrpadm/import/price_file.h"

#include "common/base/escape.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/config/settings.h"
#include "common/dns/name.h"
#include "common/registry/operations/price_request.h"
#include "tools/srrpadm/import/price_columns.h"
#include "tools/srrpadm/table_file/amount.h"

#include <stdlib.h>
#include <string.h>

struct reader {
    struct price_file *file;
    struct table_file table;
    struct price_columns columns;
    char decimal_mark; /* the one that the file's amounts show; NUL if none does, or both */
};

void price_file_add_fault(struct price_file *file, size_t line, const char *text)
{
    file->faults = arena_grow(file->arena, file->faults, file->fault_count, sizeof *file->faults);
    file->faults[file->fault_count++] =
        (struct price_fault){line, arena_string(file->arena, escape_controls(file->arena, text))};
}

static int compare_lines(size_t one, size_t other)
{
    return (one > other) - (one < other);
}

static int compare_faults(const void *one, const void *other)
{
    return compare_lines(((const struct price_fault *)one)->line,
                         ((const struct price_fault *)other)->line);
}

void price_file_sort_faults(struct price_file *file)
{
    if (file->fault_count)
        qsort(file->faults, file->fault_count, sizeof *file->faults, compare_faults);
}

/* "" if the file has no such column. */
static const char *cell(const struct reader *reader, size_t field)
{
    size_t column = reader->columns.of[field];
    return column < reader->table.row.count ? reader->table.row.items[column] : "";
}

static void find_decimal_mark(struct reader *reader)
{
    bool has_point = false, has_comma = false;
    struct table_amount amount;
    while (table_file_next_row(&reader->table)) {
        for (size_t kind = 0; kind < PRICE_KINDS; kind++) {
            if (table_amount_read(&reader->table.row_arena, cell(reader, kind), '\0', &amount))
                continue;
            has_point |= amount.decimal_mark == '.';
            has_comma |= amount.decimal_mark == ',';
        }
    }
    if (has_point != has_comma)
        reader->decimal_mark = has_point ? '.' : ',';
}

/* A sign that several currencies share, such as $, is doubted only where it cannot be right. */
static bool may_stand_for(const char *written, const char *currency)
{
    static const char *const without_dollars[] = {"EUR", "GBP", "CHF", "JPY", NULL};
    if (strlen(written) == strlen("USD") && text_word_length(written, "") == strlen("USD") &&
        !text_equal(written, "lei"))
        return strcasecmp(written, currency) == 0;
    if (strstr(written, "\u20ac"))
        return text_equal(currency, "EUR");
    if (strchr(written, '$'))
        return text_choice(currency, without_dollars) < 0;
    return !*written || !(text_equal(currency, "USD") || text_equal(currency, "EUR"));
}

/* This and the next functions return NULL, or what is wrong with the row. */
static const char *check_currency(struct reader *reader, const char *written)
{
    if (may_stand_for(written, reader->file->currency))
        return NULL;
    return arena_format(&reader->table.row_arena,
                        "the price is in %.20s, but the setting currency is %s", written,
                        reader->file->currency);
}

static const char *read_price(struct reader *reader, enum price_kind kind, struct prices *prices)
{
    struct arena *arena = &reader->table.row_arena;
    const char *text = cell(reader, kind);
    if (strcasecmp(text, PRICE_STANDARD) == 0)
        return NULL;
    struct table_amount amount;
    const char *fault = table_amount_read(arena, text, reader->decimal_mark, &amount);
    if (!fault && (amount.hundredths < 0 || amount.hundredths > SETTING_PRICE_MAXIMUM))
        fault =
            text_join(arena, "must be from 0.00 to ", money_format(arena, SETTING_PRICE_MAXIMUM));
    if (fault)
        return arena_format(arena, "the %s price \"%.100s\" %s", price_kind_words[kind], text,
                            fault);
    prices->amounts[kind] = amount.hundredths;
    prices->is_own[kind] = true;
    return check_currency(reader, amount.currency);
}

/*
 * A row without a registration's price changes only what it gives. If it replaced all prices, a
 * list of renewal prices would put every name in it on sale at the zone's price.
 */
static void keep_other_prices(struct price_row *row, const bool given[PRICE_KINDS])
{
    for (size_t kind = 0; kind < PRICE_KINDS; kind++)
        row->keeps[kind] = !given[kind];
    /* A transfer's year follows a new renewal price, or it would be a way around that. */
    if (given[PRICE_RENEWAL])
        row->keeps[PRICE_TRANSFER] = false;
}

static const char *read_prices(struct reader *reader, struct price_row *row)
{
    struct prices *prices = &row->prices;
    bool given[PRICE_KINDS] = {0}, has_any = false;
    for (enum price_kind kind = 0; kind < PRICE_KINDS; kind++) {
        if (!*cell(reader, kind))
            continue;
        given[kind] = has_any = true;
        const char *fault = read_price(reader, kind, prices);
        if (fault)
            return fault;
    }
    if (!has_any)
        return "the row has no price";
    /* Taking a forgotten cell for the zone's price would give the name away. */
    if (!given[PRICE_REGISTRATION] && reader->columns.of[PRICE_REGISTRATION] != PRICE_NO_COLUMN)
        return "the registration price is empty; for the zone's, write " PRICE_STANDARD;
    price_request_complete(prices, given);
    if (!given[PRICE_REGISTRATION])
        keep_other_prices(row, given);
    return check_currency(reader, cell(reader, PRICE_FIELD_CURRENCY));
}

static const char *read_name(struct reader *reader, const char **name)
{
    struct arena *arena = &reader->table.row_arena;
    const char *text = cell(reader, PRICE_FIELD_NAME), *zone = reader->file->zone;
    struct name_fault fault;
    if (!*text)
        return "the row has no name";
    *name = name_parse_old(arena, text, &fault);
    if (*name && zone && *zone && !strchr(*name, '.'))
        *name = name_parse_old(arena, text_join(arena, *name, ".", zone), &fault);
    return *name ? NULL
                 : arena_format(arena, "\"%.300s\" is not a valid name: %s", text, fault.why);
}

static const char *read_row(struct reader *reader, struct price_row *row)
{
    const struct table_file *table = &reader->table;
    if (table_file_row_is_too_wide(table))
        return "the row has more cells than the heading; an amount with a comma needs quotes";
    if (table->heading.count == 0 && table_count_filled(&table->row) > 2)
        return "the row has more than a name and a price; further columns need a heading, and an "
               "amount with a comma needs quotes";
    const char *fault = read_name(reader, &row->name);
    return fault ? fault : read_prices(reader, row);
}

static void add_row(struct reader *reader)
{
    struct price_file *file = reader->file;
    bool is_for_a_zone = !*cell(reader, PRICE_FIELD_NAME) && *cell(reader, PRICE_FIELD_STATE);
    if (is_for_a_zone)
        return;
    struct price_row row = {.line = reader->table.row_line};
    const char *fault = read_row(reader, &row);
    if (fault) {
        price_file_add_fault(file, row.line, fault);
        return;
    }
    row.name = arena_string(file->arena, row.name);
    file->rows = arena_grow(file->arena, file->rows, file->row_count, sizeof row);
    file->rows[file->row_count++] = row;
}

static int compare_rows(const void *first, const void *second)
{
    const struct price_row *one = first, *other = second;
    int order = strcmp(one->name, other->name);
    return order ? order : compare_lines(one->line, other->line);
}

static bool have_same_prices(const struct price_row *one, const struct price_row *other)
{
    for (size_t kind = 0; kind < PRICE_KINDS; kind++)
        if (one->keeps[kind] != other->keeps[kind] ||
            one->prices.is_own[kind] != other->prices.is_own[kind] ||
            one->prices.amounts[kind] != other->prices.amounts[kind])
            return false;
    return true;
}

static void remove_repeats(struct price_file *file)
{
    if (file->row_count == 0)
        return;
    qsort(file->rows, file->row_count, sizeof *file->rows, compare_rows);
    size_t kept = 1;
    for (size_t i = 1; i < file->row_count; i++) {
        const struct price_row *row = &file->rows[i], *first = &file->rows[kept - 1];
        if (!text_equal(row->name, first->name))
            file->rows[kept++] = *row;
        else if (!have_same_prices(row, first))
            price_file_add_fault(file, row->line,
                                 arena_format(file->arena, "%s has other prices on line %zu",
                                              row->name, first->line));
    }
    file->row_count = kept;
}

static const char *read_table(struct reader *reader)
{
    struct price_file *file = reader->file;
    const char *fault = price_columns_find(file->arena, &reader->table, &file->columns,
                                           file->currency, &reader->columns);
    if (fault)
        return text_join(file->arena, file->path, ": ", fault);
    file->unread = reader->columns.unread;
    find_decimal_mark(reader);
    table_file_rewind(&reader->table);
    while (table_file_next_row(&reader->table))
        add_row(reader);
    remove_repeats(file);
    return NULL;
}

const char *price_file_read(struct price_file *file)
{
    struct reader reader = {.file = file};
    const char *fault = table_file_open(&reader.table, file->path) ? read_table(&reader) : NULL;
    const char *table_fault = table_file_fault(file->arena, &reader.table);
    table_file_close(&reader.table);
    return table_fault ? table_fault : fault;
}
