#include "tools/srrpadm/backup/dump_text.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/registry/schema/format1.h"
#include "common/registry/schema/record_text.h"

#include <errno.h>
#include <string.h>

#define MAGIC "srrpd-dump "
#define END_HEADING "[end]"
#define LAST_CLUSTER "last-cluster-id="
#define SUM "sum "
/* For the lines between records. A record's own have no limit, since the store has none. */
#define HEADING_LIMIT 8192

/* Each sum takes in the one before, so a record that is lost or moved shows as well. */
static void add_to_sum(struct dump_stream *stream, struct arena *arena, const char *heading,
                       const char *body)
{
    const char *text = text_join(arena, stream->sum, "\n", heading, "\n", body);
    memcpy(stream->sum, secret_fingerprint(arena, NULL, text), DUMP_SUM_DIGITS);
}

static void write_item(struct dump_stream *stream, struct arena *arena, const char *heading,
                       const char *body)
{
    add_to_sum(stream, arena, heading, body);
    fputs(text_join(arena, "\n", heading, "\n", body, SUM, stream->sum, "\n"), stream->file);
}

static const char *heading_of(struct arena *arena, const struct table *table)
{
    return text_join(arena, "[", table->store.name, "]");
}

void dump_write_start(struct dump_stream *stream)
{
    fprintf(stream->file, MAGIC "%d\n", STORE_FORMAT);
}

void dump_write_record(struct dump_stream *stream, struct arena *arena, const struct table *table,
                       const void *record)
{
    struct record_fault fault; /* none, since the record has just been read */
    write_item(stream, arena, heading_of(arena, table),
               record_encode(arena, table, record, &fault));
}

void dump_write_end(struct dump_stream *stream, struct arena *arena, int64_t last_cluster)
{
    write_item(stream, arena, END_HEADING,
               text_join(arena, LAST_CLUSTER, text_number(arena, last_cluster, 1), "\n"));
}

struct reading {
    struct dump_stream *stream;
    struct arena *arena;
    const char *error;
};

static const char *fail(struct reading *reading, size_t line, const char *fault)
{
    if (!reading->error)
        reading->error = arena_format(reading->arena, "line %zu: %s", line, fault);
    return NULL;
}

/* Adds the bytes up to a line end, a NUL or the limit. Returns the byte that stopped it, or EOF. */
static int read_bytes(FILE *file, size_t limit, struct buffer *line)
{
    char piece[4096];
    for (;;) {
        size_t length = 0;
        int byte = EOF;
        while (length < sizeof piece && (byte = getc_unlocked(file)) > 0 && byte != '\n')
            piece[length++] = (char)byte;
        buffer_append(line, piece, length);
        if (length < sizeof piece || line->length >= limit)
            return byte;
    }
}

/* The next line that is not empty. NULL at the end of the file, and after an error. */
static const char *next_line(struct reading *reading, size_t limit)
{
    struct dump_stream *stream = reading->stream;
    struct buffer line = {.arena = reading->arena};
    while (!reading->error) {
        int byte = read_bytes(stream->file, limit, &line);
        if (ferror(stream->file))
            return fail(reading, stream->line + 1, strerror(errno));
        if (byte == EOF && line.length == 0)
            break;
        stream->line++;
        if (byte != EOF && byte != '\n')
            return fail(reading, stream->line,
                        byte ? "the line is too long" : "a NUL byte; a dump is UTF-8 text");
        if (line.length > 0 && line.data[line.length - 1] == '\r')
            line.data[--line.length] = '\0';
        if (line.length > 0)
            return line.data;
    }
    return NULL;
}

static const char *need_line(struct reading *reading, size_t limit)
{
    const char *line = next_line(reading, limit);
    size_t last = reading->stream->line;
    return line ? line : fail(reading, last ? last : 1, "the dump is cut short here");
}

static void read_start(struct reading *reading)
{
    const char *line = need_line(reading, HEADING_LIMIT);
    int64_t format = 0;
    if (!line)
        return;
    if (text_starts(line, UNICODE_BOM))
        line += strlen(UNICODE_BOM);
    if (!text_starts(line, MAGIC) ||
        !text_parse_number(line + strlen(MAGIC), 1, INT32_MAX, &format))
        fail(reading, reading->stream->line, "this is not a dump of srrpd");
    else if (format > STORE_FORMAT)
        fail(reading, reading->stream->line,
             arena_format(reading->arena, "the dump has format %d, and srrpd %s reads format %d",
                          (int)format, SRRPD_VERSION, STORE_FORMAT));
    reading->stream->format = format;
}

/* What stands between a heading and the next. */
struct body {
    struct buffer text; /* without the sum's line */
    size_t *lines;      /* where each line of the text is in the file, which may have blank ones */
    size_t count;
    const char *sum;
};

static bool read_body(struct reading *reading, struct body *body)
{
    const struct dump_stream *stream = reading->stream;
    const char *line;
    while ((line = need_line(reading, SIZE_MAX)) && !text_starts(line, SUM)) {
        if (!strchr(line, '='))
            return fail(reading, stream->line, "expected attribute=value, or the record's sum");
        buffer_join(&body->text, line, "\n");
        body->lines = arena_grow(reading->arena, body->lines, body->count, sizeof *body->lines);
        body->lines[body->count++] = stream->line;
    }
    body->sum = line ? line + strlen(SUM) : NULL;
    return line;
}

/* Where the body's line `number`, counted from 1, is in the file. For 0, the heading's line. */
static size_t place_of(const struct body *body, size_t number, const struct dump_item *item)
{
    return number > 0 && number <= body->count ? body->lines[number - 1] : item->line;
}

static void decode_record(struct reading *reading, const struct body *body, struct dump_item *item)
{
    struct record_fault fault;
    item->record = record_decode(reading->arena, item->table, buffer_text(&body->text), &fault);
    if (!item->record)
        fail(reading, place_of(body, fault.line, item),
             text_join(reading->arena, "in this record, ", fault.why));
}

static void decode_end(struct reading *reading, const struct body *body, struct dump_item *item)
{
    const char *text = buffer_text(&body->text);
    const char *line = arena_copy(reading->arena, text, strcspn(text, "\n"));
    if (!text_starts(line, LAST_CLUSTER) ||
        !text_parse_number(line + strlen(LAST_CLUSTER), 0, INT64_MAX, &item->last_cluster))
        fail(reading, place_of(body, 1, item), "expected " LAST_CLUSTER "NUMBER");
}

static void compare_sum(struct reading *reading, const char *heading, const struct body *body,
                        const struct dump_item *item)
{
    struct dump_stream *stream = reading->stream;
    add_to_sum(stream, reading->arena, heading, buffer_text(&body->text));
    if (stream->edited || text_equal(body->sum, stream->sum))
        return;
    fail(reading, item->line,
         arena_format(reading->arena,
                      "the record from here to line %zu does not match its sum: it is damaged, or "
                      "one before it is missing",
                      stream->line));
}

/* NULL if a dump of this format has no table with that heading. */
static const struct table *find_table(struct arena *arena, int64_t format, const char *heading)
{
    if (format == 1 && text_equal(heading, heading_of(arena, &format1_history_table)))
        return &format1_history_table;
    for (const struct table *const *table = all_tables; *table; table++) {
        bool is_in_format = format > 1 || (*table != &event_table && *table != &contact_table);
        if (is_in_format && text_equal(heading, heading_of(arena, *table)))
            return *table;
    }
    return NULL;
}

const char *dump_read(struct dump_stream *stream, struct arena *arena, struct dump_item *item)
{
    struct reading reading = {stream, arena, NULL};
    struct body body = {.text.arena = arena};
    if (stream->line == 0)
        read_start(&reading);
    const char *heading = need_line(&reading, HEADING_LIMIT);
    *item = (struct dump_item){.line = stream->line};
    item->table = find_table(arena, stream->format, heading);
    if (!item->table && !text_equal(heading, END_HEADING))
        fail(&reading, item->line, "expected a table's name in brackets");
    if (reading.error || !read_body(&reading, &body))
        return reading.error;
    /* Decoded first: that can name the line at fault, and a sum can name only the record. */
    if (item->table)
        decode_record(&reading, &body, item);
    else
        decode_end(&reading, &body, item);
    compare_sum(&reading, heading, &body, item);
    if (!item->table && next_line(&reading, HEADING_LIMIT))
        fail(&reading, stream->line, "there is more after the dump's end");
    return reading.error;
}
