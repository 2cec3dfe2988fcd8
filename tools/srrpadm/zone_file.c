#include "tools/srrpadm/zone_file.h"

#include "common/base/buffer.h"
#include "common/base/list.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <ldns/ldns.h>
#include <strings.h>

/* Longer than any record that DNS can carry. */
#define ENTRY_LIMIT 60000
#define NO_BREAK_SPACE "\xc2\xa0"

struct reader {
    struct arena scratch; /* for one entry */
    char *rest;
    size_t line, first_line;
    ldns_rdf *origin, *previous_owner;
    uint32_t ttl;
    bool unended;
    ldns_buffer *printed;
};

/* Adds a line without its comment, and with its parentheses and pasted spaces as blanks. */
static const char *add_line(struct buffer *entry, char *line, int *depth)
{
    bool quoted = false;
    char *at = line;
    for (; *at && (quoted || *at != ';'); at++) {
        if (*at == '\\' && at[1]) {
            at++;
        } else if (*at == '"') {
            quoted = !quoted;
        } else if (!quoted && text_starts(at, NO_BREAK_SPACE)) {
            memset(at, ' ', strlen(NO_BREAK_SPACE));
        } else if (!quoted && (*at == '(' || *at == ')')) {
            if ((*depth += *at == '(' ? 1 : -1) < 0)
                return "a ) has no ( before it";
            *at = ' ';
        }
    }
    *at = '\0';
    const char *indent = entry->length || *line == ' ' || *line == '\t' ? " " : "";
    buffer_join(entry, indent, unicode_trim(line));
    if (entry->length > ENTRY_LIMIT)
        return "the record is too long; is a ) missing?";
    return quoted ? "a quoted string is not closed" : NULL;
}

/* ldns's own reader takes an open parenthesis at the end of a file for the end of a record. */
static const char *read_entry(struct reader *reader, struct buffer *entry)
{
    int depth = 0;
    reader->first_line = reader->line + 1;
    do {
        char *line = text_next_line(&reader->rest);
        if (!line)
            return "a ( is not closed";
        reader->line++;
        const char *error = add_line(entry, line, &depth);
        if (error)
            return error;
    } while (depth > 0);
    return NULL;
}

static bool parse_ttl(const char *text, uint32_t *ttl)
{
    const char *end;
    if (!strchr(TEXT_DIGITS, *text) || !text_made_of(text, TEXT_DIGITS "smhdwSMHDW", 20))
        return false;
    *ttl = ldns_str2period(text, &end);
    return true;
}

static const char *set_origin(struct reader *reader, const char *text)
{
    ldns_rdf *origin =
        text_equal(text, "@") ? ldns_rdf_clone(reader->origin) : ldns_dname_new_frm_str(text);
    if (origin && !text_equal(text, "@") && !ldns_dname_str_absolute(text) &&
        (ldns_dname_cat(origin, reader->origin) != LDNS_STATUS_OK ||
         ldns_rdf_size(origin) > LDNS_MAX_DOMAINLEN)) {
        ldns_rdf_deep_free(origin);
        origin = NULL;
    }
    if (!origin)
        return "$ORIGIN is not a valid name";
    ldns_rdf_deep_free(reader->origin);
    reader->origin = origin;
    return NULL;
}

static const char *obey(struct reader *reader, const char *entry)
{
    struct list words = list_split(&reader->scratch, entry, TEXT_BLANKS);
    if (strcasecmp(words.items[0], "$ORIGIN") == 0)
        return words.count == 2 ? set_origin(reader, words.items[1]) : "$ORIGIN takes one name";
    if (strcasecmp(words.items[0], "$TTL") == 0)
        return words.count == 2 && parse_ttl(words.items[1], &reader->ttl) ? NULL
                                                                           : "$TTL takes one time";
    return "of the directives only $ORIGIN and $TTL are read; named-compilezone expands the others";
}

static const char *take_word(struct arena *arena, const char **rest)
{
    const char *word = *rest + strspn(*rest, TEXT_BLANKS);
    for (*rest = word; **rest && !strchr(TEXT_BLANKS, **rest);)
        *rest += **rest == '\\' && (*rest)[1] ? 2 : 1;
    return arena_copy(arena, word, (size_t)(*rest - word));
}

/* ldns wraps a number that is too large for its field, and drops words that it has no use for. */
static const char *check_data(struct arena *arena, ldns_rr_type type, const char *data)
{
    struct list words = list_split(arena, data, TEXT_BLANKS);
    int64_t number;
    if (words.count > 0 && text_equal(words.items[0], "\\#"))
        return NULL;
    if ((type == LDNS_RR_TYPE_NS || type == LDNS_RR_TYPE_A || type == LDNS_RR_TYPE_AAAA) &&
        words.count != 1)
        return "this type of record takes exactly one value";
    for (size_t i = 0; type == LDNS_RR_TYPE_DS && i < 3 && i < words.count; i++)
        if (strchr(TEXT_DIGITS "-", *words.items[i]) &&
            !text_parse_number(words.items[i], 0, i ? 255 : 65535, &number))
            return "a number in the DS record is out of range";
    if (type == LDNS_RR_TYPE_SOA && words.count > 2 &&
        !text_parse_number(words.items[2], 0, UINT32_MAX, &number))
        return "the SOA's serial must be a number from 0 to 4294967295";
    return NULL;
}

/* The record with its TTL and class in the one order that ldns reads. */
static const char *put_in_order(struct reader *reader, const char *rest, const char **ordered)
{
    struct arena *arena = &reader->scratch;
    const char *owner = *rest == ' ' ? "" : take_word(arena, &rest);
    const char *word = take_word(arena, &rest);
    uint32_t ttl = reader->ttl;
    for (int i = 0; i < 2 && (strcasecmp(word, "IN") == 0 || parse_ttl(word, &ttl)); i++)
        word = take_word(arena, &rest);
    ldns_rr_type type = ldns_get_rr_type_by_name(word);
    if (!*word)
        return "the record ends before its type";
    if (type == 0)
        return arena_format(arena, "expected a record's type of class IN, not \"%.100s\"", word);
    *ordered = text_join(arena, owner, " ", text_number(arena, ttl, 1), " IN ", word, rest);
    return check_data(arena, type, rest);
}

/* Takes what has been printed into the reader's buffer. */
static char *take_printed(struct reader *reader)
{
    char *text = arena_copy(&reader->scratch, (const char *)ldns_buffer_begin(reader->printed),
                            ldns_buffer_position(reader->printed));
    ldns_buffer_clear(reader->printed);
    return text;
}

static struct zone_record describe(struct reader *reader, const ldns_rr *parsed)
{
    struct zone_record record = {.line = reader->first_line,
                                 .ttl = ldns_rr_ttl(parsed),
                                 .unended = reader->unended && !*reader->rest};
    ldns_rdf2buffer_str(reader->printed, ldns_rr_owner(parsed));
    char *owner = text_lower(take_printed(reader));
    owner[*owner ? strlen(owner) - 1 : 0] = '\0';
    record.owner = owner;
    ldns_rr_type2buffer_str(reader->printed, ldns_rr_get_type(parsed));
    record.type = take_printed(reader);
    for (size_t i = 0; i < ldns_rr_rd_count(parsed); i++) {
        ldns_buffer_printf(reader->printed, "%s", i ? " " : "");
        ldns_rdf2buffer_str(reader->printed, ldns_rr_rdf(parsed, i));
    }
    record.data = take_printed(reader);
    return record;
}

static const char *read_record(struct reader *reader, const char *entry, zone_file_visitor *visit,
                               void *argument)
{
    const char *ordered = NULL, *error = put_in_order(reader, entry, &ordered);
    if (error)
        return error;
    ldns_rr *parsed = NULL;
    ldns_status status =
        ldns_rr_new_frm_str(&parsed, ordered, 0, reader->origin, &reader->previous_owner);
    if (status != LDNS_STATUS_OK)
        return ldns_get_errorstr_by_id(status);
    struct zone_record record = describe(reader, parsed);
    ldns_rr_free(parsed);
    return visit(&record, argument);
}

const char *zone_file_read(struct arena *arena, char *text, const char *origin, uint32_t ttl,
                           zone_file_visitor *visit, void *argument)
{
    struct reader reader = {.rest = text,
                            .ttl = ttl,
                            .unended = *text && !strchr(text + strlen(text) - 1, '\n'),
                            .printed = ldns_buffer_new(1024),
                            .origin = ldns_dname_new_frm_str(text_join(arena, origin, "."))};
    const char *error = NULL;
    if (!reader.printed || !reader.origin)
        abort();
    while (*reader.rest && !error) {
        struct buffer entry = {.arena = &reader.scratch};
        error = read_entry(&reader, &entry);
        const char *start = buffer_text(&entry) + strspn(buffer_text(&entry), " ");
        if (!error && *start)
            error = *start == '$' ? obey(&reader, start)
                                  : read_record(&reader, entry.data, visit, argument);
        if (error)
            error = arena_format(arena, "%zu: %s", reader.first_line, error);
        arena_free(&reader.scratch);
    }
    ldns_rdf_deep_free(reader.origin);
    ldns_rdf_deep_free(reader.previous_owner);
    ldns_buffer_free(reader.printed);
    return error;
}
