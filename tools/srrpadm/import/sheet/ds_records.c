#include "tools/srrpadm/import/sheet/ds_records.h"

#include "common/base/text.h"
#include "common/dns/ds.h"
#include "tools/srrpadm/table_file/amount.h"
#include "tools/srrpadm/zone_file/mnemonic.h"

#include <string.h>

#define SEPARATORS " \t\n,;|()[]{}\"'"

/* In the order of the fields from SHEET_DS_KEY_TAG on. */
enum part {
    PART_KEY_TAG,
    PART_ALGORITHM,
    PART_DIGEST_TYPE,
    PART_DIGEST,
    PARTS,
};

/* Also reads a mnemonic, "13 (ECDSAP256SHA256)", and a spreadsheet's 12,345 or 13.0; or gives -1.
 */
static int64_t number_of(struct arena *arena, enum part part, const char *text)
{
    struct table_amount amount;
    int64_t number;
    if (text_parse_number(text, 0, INT32_MAX, &number))
        return number;
    text = text_trim(arena_copy(arena, text, strcspn(text, "(")));
    /* No key tag has decimals, so the mark of 12.345 is for thousands. */
    for (const char *mark = ".,"; *mark; mark++)
        if (!table_amount_read(arena, text, *mark, &amount) && !*amount.currency &&
            amount.hundredths % 100 == 0)
            return amount.hundredths / 100;
    if (part == PART_KEY_TAG)
        return -1;
    return part == PART_ALGORITHM ? mnemonic_parse_algorithm(text) : mnemonic_parse_digest(text);
}

static bool add_record(struct sheet *sheet, const struct sheet_column *column,
                       const char *const parts[PARTS], struct list *records)
{
    struct arena *arena = sheet_row_arena(sheet);
    struct buffer text = {.arena = arena};
    for (enum part part = 0; part < PART_DIGEST; part++)
        buffer_join(&text, text_number(arena, number_of(arena, part, parts[part]), 1), " ");
    buffer_add(&text, parts[PART_DIGEST]);
    const char *fault, *record = ds_parse(arena, text.data, &fault);
    if (!record)
        return sheet_refuse(sheet, column, NULL, "is not a valid DS record: %s", fault);
    list_add_new(arena, records, record);
    return true;
}

/* A record that is pasted from a zone file starts as in "a.example. 3600 IN DS". */
static size_t skip_owner(const struct list *words, size_t next)
{
    for (size_t i = next; i < words->count && i < next + 4; i++)
        if (strcasecmp(words->items[i], "DS") == 0)
            return i + 1;
    return next;
}

/* The length of its type's digest tells where a record ends, since a digest may have spaces. */
static void read_whole_records(struct sheet *sheet, const struct sheet_column *column,
                               struct list *records)
{
    static const char *const unsigned_words[] = {"no", "false", "off", "unsigned", NULL};
    struct arena *arena = sheet_row_arena(sheet);
    const char *text = sheet_cell(sheet, column);
    struct list words =
        list_split(arena, text_choice(text, unsigned_words) < 0 ? text : "", SEPARATORS);
    for (size_t next = 0; next < words.count;) {
        const char *parts[PARTS];
        next = skip_owner(&words, next);
        if (words.count - next < PARTS) {
            sheet_refuse(sheet, column, text,
                         "is not a DS record: it must be TAG ALGORITHM TYPE DIGEST");
            return;
        }
        for (enum part part = 0; part < PART_DIGEST; part++)
            parts[part] = words.items[next++];
        size_t digits =
            ds_digest_digits((size_t)number_of(arena, PART_DIGEST_TYPE, parts[PART_DIGEST_TYPE]));
        struct buffer digest = {.arena = arena};
        do
            buffer_add(&digest, words.items[next++]);
        while (digest.length < digits && next < words.count);
        parts[PART_DIGEST] = digest.data;
        if (!add_record(sheet, column, parts, records))
            return;
    }
}

static void read_record_in_parts(struct sheet *sheet,
                                 const struct sheet_column *const columns[PARTS],
                                 struct list *records)
{
    static const char *const names[PARTS] = {"key tag", "algorithm", "digest type", "digest"};
    const struct sheet_column *filled = NULL;
    const char *parts[PARTS], *missing = NULL;
    for (enum part part = 0; part < PARTS; part++) {
        parts[part] = sheet_cell(sheet, columns[part]);
        if (*parts[part])
            filled = columns[part];
        else if (!missing)
            missing = names[part];
    }
    if (filled && missing)
        sheet_refuse(sheet, filled, NULL, "is part of a DS record that has no %s", missing);
    else if (filled)
        add_record(sheet, filled, parts, records);
}

/* The first column of each part makes one record, the second of each the next, and so on. */
static void read_records_in_parts(struct sheet *sheet, struct list *records)
{
    const struct sheet_column *columns[PARTS];
    for (enum part part = 0; part < PARTS; part++)
        columns[part] = sheet_column_of(sheet, (enum sheet_field)(SHEET_DS_KEY_TAG + part));
    while (columns[PART_KEY_TAG] || columns[PART_DIGEST]) {
        read_record_in_parts(sheet, columns, records);
        for (enum part part = 0; part < PARTS; part++)
            columns[part] = columns[part] ? sheet_next_column(sheet, columns[part]) : NULL;
    }
}

struct list sheet_read_ds_records(struct sheet *sheet)
{
    struct list records = {0};
    for (const struct sheet_column *column = sheet_column_of(sheet, SHEET_DS); column;
         column = sheet_next_column(sheet, column))
        read_whole_records(sheet, column, &records);
    read_records_in_parts(sheet, &records);
    return records;
}
