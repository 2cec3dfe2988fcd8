#include "tools/srrpadm/zone_file/generate.h"

#include "common/base/buffer.h"
#include "common/base/list.h"
#include "common/base/text.h"

#include <inttypes.h>
#include <string.h>

#define RECORD_LIMIT 1000000
#define WIDTH_LIMIT 127
#define FIRST_TEMPLATE_WORD 2
#define LEAST_WORDS 5

/* What ${OFFSET,WIDTH,BASE} says. */
struct format {
    int64_t offset, width;
    char base;
};

const char *generate_parse_range(struct arena *arena, const struct zone_entry *directive,
                                 struct generate_range *range)
{
    if (directive->count < LEAST_WORDS)
        return "$GENERATE takes a range, an owner, a type and its data";
    char *start = arena_string(arena, directive->words[1].text);
    char *stop = strchr(start, '-'), *step = stop ? strchr(stop, '/') : NULL;
    if (stop)
        *stop++ = '\0';
    if (step)
        *step++ = '\0';
    if (!stop || !text_parse_number(start, 0, INT32_MAX, &range->start) ||
        !text_parse_number(stop, range->start, INT32_MAX, &range->stop) ||
        !text_parse_number(step ? step : "1", 1, INT32_MAX, &range->step))
        return "the range of $GENERATE must be like 1-100 or 1-100/2";
    if ((range->stop - range->start) / range->step >= RECORD_LIMIT)
        return arena_format(arena, "one $GENERATE can make at most %d records", RECORD_LIMIT);
    return NULL;
}

static bool parse_format(struct arena *arena, const char *text, struct format *format)
{
    if (*text == '+')
        text++;
    struct list parts = list_split(arena, text, ",");
    if (parts.count == 0 || parts.count > 3 ||
        !text_parse_number(parts.items[0], INT32_MIN, INT32_MAX, &format->offset))
        return false;
    if (parts.count > 1 && !text_parse_number(parts.items[1], 0, WIDTH_LIMIT, &format->width))
        return false;
    if (parts.count > 2)
        format->base = *parts.items[2];
    return parts.count < 3 || text_made_of(parts.items[2], "doxXnN", 1);
}

/* Hexadecimal digits as labels, the lowest first. The width counts their dots too. */
static void add_nibbles(struct buffer *out, uint64_t value, struct format format)
{
    for (int64_t length = 0; length == 0 || value > 0 || length < format.width; length++) {
        if (length % 2) {
            buffer_add(out, ".");
            continue;
        }
        const char *digits = format.base == 'N' ? "0123456789ABCDEF" : "0123456789abcdef";
        buffer_append(out, &digits[value % 16], 1);
        value /= 16;
    }
}

static void add_number(struct buffer *out, uint64_t value, struct format format)
{
    int width = (int)format.width;
    if (format.base == 'n' || format.base == 'N')
        add_nibbles(out, value, format);
    else if (format.base == 'o')
        buffer_format(out, "%0*" PRIo64, width, value);
    else if (format.base == 'x')
        buffer_format(out, "%0*" PRIx64, width, value);
    else if (format.base == 'X')
        buffer_format(out, "%0*" PRIX64, width, value);
    else
        buffer_format(out, "%0*" PRIu64, width, value);
}

/* Adds the number for the $ that `*at` points to, and moves past it. Returns NULL, or the fault. */
static const char *substitute(struct buffer *out, const char **at, int64_t number)
{
    struct format format = {.base = 'd'};
    ++*at;
    if (**at == '{') {
        const char *end = strchr(*at, '}');
        if (!end ||
            !parse_format(out->arena, arena_copy(out->arena, *at + 1, (size_t)(end - *at - 1)),
                          &format))
            return "a modifier of $GENERATE must be like ${-1,3,d}";
        *at = end + 1;
    }
    if (number + format.offset < 0)
        return "an offset of $GENERATE makes a negative number";
    add_number(out, (uint64_t)(number + format.offset), format);
    return NULL;
}

static const char *expand(struct buffer *out, const struct zone_word *word, int64_t number)
{
    const char *fault = NULL;
    for (const char *at = word->text; *at && !fault;) {
        if (text_starts(at, "$$")) {
            buffer_add(out, "\\$");
            at += 2;
        } else if (*at == '$') {
            fault = substitute(out, &at, number);
        } else if (word->quoted && text_starts(at, "\\\"")) {
            /* Quoted data is read again, as the words of a record. */
            buffer_add(out, "\"");
            at += 2;
        } else {
            size_t length = *at == '\\' && at[1] ? 2 : 1;
            buffer_append(out, at, length);
            at += length;
        }
    }
    return fault;
}

const char *generate_record(struct arena *arena, const struct zone_entry *directive, int64_t number,
                            struct zone_entry *record)
{
    struct buffer line = {.arena = arena};
    for (size_t i = FIRST_TEMPLATE_WORD; i < directive->count; i++) {
        const char *fault = expand(&line, &directive->words[i], number);
        if (fault)
            return fault;
        buffer_add(&line, " ");
    }
    struct zone_text text = {arena_string(arena, buffer_text(&line)), directive->line - 1};
    return zone_words_next(arena, &text, record);
}
