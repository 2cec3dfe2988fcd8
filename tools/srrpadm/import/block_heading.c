#include "tools/srrpadm/import/block_heading.h"

#include "common/base/text.h"

#include <string.h>

#define WORD_SEPARATORS " \t_-:()/"

/* Best first: beside a column "Domain", a column "Name" is likely that of a person or a firm. */
static const char *const name_words[] = {
    "domain",   "domains", "domainname", "fqdn", "sld",   "label", "labels", "string", "strings",
    "hostname", "name",    "names",      "word", "words", "term",  "terms",  NULL};

static const char *const other_words[] = {
    "reason", "reasons", "why",         "comment",  "comments", "note",      "notes",
    "remark", "remarks", "description", "category", "type",     "status",    "source",
    "date",   "added",   "created",     "owner",    "holder",   "registrar", "id",
    "no",     "number",  "reserved",    "blocked",  "list",     "blocklist", NULL};

/* The first place in `choices` of any word of the text; -1 if none, or if the text has a dot. */
static int find_word(struct arena *arena, const char *text, const char *const *choices)
{
    struct list words = list_split(arena, text, WORD_SEPARATORS);
    int best = -1;
    for (size_t i = 0; i < words.count && !strchr(text, '.'); i++) {
        int place = text_choice(words.items[i], choices);
        if (place >= 0 && (best < 0 || place < best))
            best = place;
    }
    return best;
}

bool block_heading_speaks_of_names(struct arena *arena, const char *text)
{
    return find_word(arena, text, name_words) >= 0;
}

bool block_heading_is_usual(struct arena *arena, const char *text)
{
    return block_heading_speaks_of_names(arena, text) || find_word(arena, text, other_words) >= 0;
}

/* Headings start with a capital letter and then a small one. Names seldom do. */
static bool is_capitalized(const char *text)
{
    return text[0] >= 'A' && text[0] <= 'Z' && text[1] >= 'a' && text[1] <= 'z';
}

bool block_heading_is_title(struct arena *arena, const char *text)
{
    struct list words = list_split(arena, text, WORD_SEPARATORS);
    size_t known = 0;
    for (size_t i = 0; i < words.count; i++)
        if (block_heading_is_usual(arena, words.items[i]))
            known++;
    return known > 0 && !strpbrk(text, ",;") && (known == words.count || is_capitalized(text));
}

int block_heading_find_column(struct arena *arena, const struct list *cells)
{
    int column = -1, best = -1;
    size_t filled = 0, known = 0;
    const char *first = NULL;
    for (size_t i = 0; i < cells->count; i++) {
        const char *cell = cells->items[i];
        int place = find_word(arena, cell, name_words);
        if (place >= 0 && (best < 0 || place < best)) {
            best = place;
            column = (int)i;
        }
        if (*cell && !first)
            first = cell;
        if (*cell)
            filled++;
        if (block_heading_is_usual(arena, cell))
            known++;
    }
    if (!first || filled < 2)
        return -1;
    /* One known word is not enough by itself, since "name,whois" may be two names. */
    if (column >= 0 && (known > 1 || is_capitalized(first) || text_equal(first, "#")))
        return column;
    return is_capitalized(cells->items[0]) && is_capitalized(cells->items[1]) ? 0 : -1;
}
