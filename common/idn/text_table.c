#include "common/idn/text_table.h"

#include "common/base/text.h"
#include "common/base/unicode.h"

#include <string.h>
#include <strings.h>

#define LINE_LIMIT 10000
#define NO_BREAK_SPACE "\xc2\xa0"

struct format {
    const char *name;
    char column_mark, variant_mark;
    size_t variant_columns;
};

static const struct format formats[] = {
    {"RFC 3743", ';', ',', 2},
    {"RFC 4290", '|', ':', 1},
};

/* The rest of the line that is being read. */
struct cursor {
    struct idn_builder *builder;
    const char *at;
};

static void skip_blanks(struct cursor *cursor)
{
    cursor->at += strspn(cursor->at, TEXT_BLANKS);
}

static bool take(struct cursor *cursor, const char *text)
{
    size_t length = strlen(text);
    if (strncasecmp(cursor->at, text, length) != 0)
        return false;
    cursor->at += length;
    skip_blanks(cursor);
    return true;
}

static bool take_mark(struct cursor *cursor, char mark)
{
    return take(cursor, (const char[]){mark, '\0'});
}

static bool fail_here(struct cursor *cursor, const char *expected)
{
    return idn_builder_fail(cursor->builder, "expected %s, not %s", expected,
                            *cursor->at ? idn_builder_quote(cursor->builder, cursor->at)
                                        : "the end of the line");
}

/* RFC 3743 has the numbers of its sources after a code point, as in U+3447(1,3). */
static bool skip_references(struct cursor *cursor)
{
    if (!take(cursor, "("))
        return true;
    cursor->at += strspn(cursor->at, TEXT_DIGITS TEXT_BLANKS ",");
    return take(cursor, ")") || fail_here(cursor, "the numbers of references, and then \")\"");
}

static bool take_point(struct cursor *cursor, uint32_t *point)
{
    const char *digits = cursor->at + (strncasecmp(cursor->at, "U+", 2) == 0 ? 2 : 0);
    if (!idn_builder_read_point(&digits, point) || text_word_length(digits, "") > 0)
        return fail_here(cursor, "a code point such as U+00E4");
    cursor->at = digits;
    skip_blanks(cursor);
    return skip_references(cursor);
}

/* Code points with blanks or hyphens between them. */
static bool take_points(struct cursor *cursor, struct idn_label *points)
{
    points->length = 0;
    do {
        if (points->length == IDN_LABEL_LIMIT)
            return idn_builder_fail(cursor->builder, "a sequence is longer than any label");
        if (!take_point(cursor, &points->points[points->length++]))
            return false;
    } while (take(cursor, "-") || text_word_length(cursor->at, "") > 0);
    return true;
}

static bool take_variants(struct cursor *cursor, const struct format *format,
                          const struct idn_label *base)
{
    if (!*cursor->at || *cursor->at == format->column_mark)
        return true;
    do {
        struct idn_label variant;
        if (!take_points(cursor, &variant))
            return false;
        /* These formats have no actions, to which a mapping to itself could matter. */
        if (variant.length != 1 || base->length != 1 || variant.points[0] != base->points[0])
            idn_builder_add_variant(cursor->builder, base, &variant, IDN_ALWAYS, NULL);
    } while (take_mark(cursor, format->variant_mark));
    return true;
}

static bool take_columns(struct cursor *cursor, const struct idn_label *base)
{
    for (const struct format *format = formats; format < formats + COUNT(formats); format++) {
        if (*cursor->at != format->column_mark)
            continue;
        cursor->builder->format = format->name;
        for (size_t i = 0; i < format->variant_columns && take_mark(cursor, format->column_mark);
             i++)
            if (!take_variants(cursor, format, base))
                return false;
        /* Published tables often close the last column too. */
        take_mark(cursor, format->column_mark);
        break;
    }
    return true;
}

/* Returns whether the text up to `end` has a tab that is not among its final blanks. */
static bool has_inner_tab(const char *text, const char *end)
{
    const char *tab = strchr(text, '\t');
    return tab && tab + strspn(tab, TEXT_BLANKS) < end;
}

static bool take_entry(struct cursor *cursor)
{
    const char *line = cursor->at;
    struct idn_label base;
    if (!take_points(cursor, &base))
        return false;
    if (base.length == 1 && take(cursor, "..")) {
        uint32_t last = 0;
        if (!take_point(cursor, &last))
            return false;
        idn_builder_add_range(cursor->builder, base.points[0], last, IDN_ALWAYS);
        return true;
    }
    /* Taken for a sequence, columns would lose their variants without a word. */
    if (base.length > 1 && has_inner_tab(line, cursor->at))
        return idn_builder_fail(cursor->builder,
                                "the tab could mean a column or a sequence; write | before "
                                "variants, or a space within a sequence");
    if (base.length == 2 && !*cursor->at && strchr(line, '-'))
        return idn_builder_fail(cursor->builder,
                                "the hyphen could mean a range or a sequence; write "
                                "U+%04X..U+%04X for a range, or U+%04X U+%04X for a sequence",
                                base.points[0], base.points[1], base.points[0], base.points[1]);
    idn_builder_add_points(cursor->builder, &base, IDN_ALWAYS);
    return take_columns(cursor, &base);
}

/* RFC 3743's first lines, such as "Reference 1 CP936" and "Version 1 20020701". */
static bool is_heading(struct cursor cursor)
{
    return (take(&cursor, "Reference") || take(&cursor, "Version")) &&
           strspn(cursor.at, TEXT_DIGITS) > 0;
}

static void read_line(struct idn_builder *builder, char *line)
{
    line[strcspn(line, "#")] = '\0';
    if (strlen(line) > LINE_LIMIT) {
        idn_builder_fail(builder, "the line is longer than %d bytes", LINE_LIMIT);
        return;
    }
    if (!text_is_ascii(line)) {
        const char *text = unicode_from_unknown(builder->arena, line);
        line = unicode_trim(text_replace(builder->arena, text, NO_BREAK_SPACE, ' '));
    }
    struct cursor cursor = {builder, text_trim(line)};
    /* A spreadsheet saves an empty row as semicolons. */
    bool is_empty = !cursor.at[strspn(cursor.at, TEXT_BLANKS ";")];
    if (!is_empty && !is_heading(cursor) && take_entry(&cursor) && *cursor.at)
        fail_here(&cursor, "the end of the line, or # and a comment");
}

void idn_text_table_read(struct idn_builder *builder, char *text)
{
    size_t number = 0;
    builder->format = "list";
    for (char *line; !builder->fault && (line = text_next_line(&text));) {
        builder->line = ++number;
        read_line(builder, line);
    }
}
