#include "tools/srrpadm/zone_file/words.h"

#include "common/base/buffer.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A little below the 65,535 bytes that DNS can carry in a record. */
#define ENTRY_LIMIT 60000
#define NO_BREAK_SPACE "\xc2\xa0"

struct scanner {
    struct arena *arena;
    struct zone_entry *entry;
    size_t line, length;
    int depth; /* of parentheses */
};

/* How many bytes of blank the text starts with. Pasted text may have no-break spaces. */
static size_t blank_length(const char *text)
{
    if (text_starts(text, NO_BREAK_SPACE))
        return strlen(NO_BREAK_SPACE);
    return *text == ' ' || *text == '\t' ? 1 : 0;
}

static const char *skip_character(const char *at)
{
    return at + (*at == '\\' && at[1] ? 2 : 1);
}

/* The closing quote, for a text that follows an opening one; or NULL. */
static const char *find_closing_quote(const char *at)
{
    while (*at && *at != '"')
        at = skip_character(at);
    return *at ? at : NULL;
}

/*
 * Just past the word; or NULL if a quote is not closed. Quotes may stand inside, as in alpn="h2".
 */
static const char *find_word_end(const char *start)
{
    const char *at = start;
    while (*at && !strchr(";()", *at) && !blank_length(at)) {
        if (*at == '"' && !(at = find_closing_quote(at + 1)))
            return NULL;
        if (*start == '"')
            return at + 1;
        at = skip_character(at);
    }
    return at;
}

static void add_word(struct scanner *scanner, const char *start, const char *end)
{
    struct zone_entry *entry = scanner->entry;
    bool quoted = *start == '"';
    size_t length = (size_t)(end - start) - (quoted ? 2 : 0);
    char *text = arena_copy(scanner->arena, quoted ? start + 1 : start, length);
    /* Pasted text may have invisible blanks around a word, such as a zero-width space. */
    if (!quoted && (text[0] & 0x80 || text[length - 1] & 0x80)) {
        text = unicode_trim(text);
        if (!*text)
            return;
    }
    entry->words = arena_grow(scanner->arena, entry->words, entry->count, sizeof *entry->words);
    entry->words[entry->count++] = (struct zone_word){text, scanner->line, quoted};
    scanner->length += length + 1;
}

static const char *scan_line(struct scanner *scanner, const char *at)
{
    while (*at && *at != ';') {
        if (blank_length(at)) {
            at += blank_length(at);
        } else if (*at == '(') {
            scanner->depth++;
            at++;
        } else if (*at == ')') {
            if (scanner->depth == 0)
                return "a ) has no ( before it";
            scanner->depth--;
            at++;
        } else {
            const char *end = find_word_end(at);
            if (!end)
                return "a quoted string is not closed";
            add_word(scanner, at, end);
            at = end;
        }
    }
    return NULL;
}

const char *zone_words_next(struct arena *arena, struct zone_text *text, struct zone_entry *entry)
{
    struct scanner scanner = {.arena = arena, .entry = entry};
    *entry = (struct zone_entry){.line = text->line + 1, .indented = blank_length(text->rest) > 0};
    do {
        const char *line = text_next_line(&text->rest);
        if (!line)
            return scanner.depth > 0 ? "a ( is not closed" : NULL;
        scanner.line = ++text->line;
        const char *fault = scan_line(&scanner, line);
        if (fault) {
            entry->line = scanner.line;
            return fault;
        }
        if (scanner.length > ENTRY_LIMIT)
            return "the record is too long; is a ) missing?";
    } while (scanner.depth > 0);
    return NULL;
}

const char *zone_words_join(struct arena *arena, const struct zone_word *words, size_t count,
                            const char *separator)
{
    struct buffer joined = {.arena = arena};
    for (size_t i = 0; i < count; i++)
        buffer_join(&joined, i ? separator : "", words[i].text);
    return buffer_text(&joined);
}

bool zone_words_parse_time(const char *text, uint32_t *seconds)
{
    static const char units[] = "smhdw";
    static const int64_t unit_seconds[] = {1, 60, 3600, 86400, 604800};
    int64_t total = 0;
    do {
        size_t digits = strspn(text, TEXT_DIGITS);
        if (digits == 0 || digits > 10)
            return false;
        const char *unit =
            text[digits] ? strchr(units, tolower((unsigned char)text[digits])) : units;
        if (!unit)
            return false;
        total += strtoll(text, NULL, 10) * unit_seconds[unit - units];
        text += digits;
        if (*text)
            text++;
    } while (*text && total <= UINT32_MAX);
    *seconds = (uint32_t)total;
    return total <= UINT32_MAX;
}
