#include "tools/srrpadm/dump_text.h"

#include "common/base/text.h"
#include "common/base/unicode.h"

#include <errno.h>
#include <string.h>

#define MAGIC "srrpd-dump "
#define FORMAT 1
#define END_HEADING "[end]"
#define LAST_CLUSTER "last-cluster-id="
#define SUM "sum "
#define LINE_LIMIT 8192
#define RECORD_LIMIT ((size_t)1024 * 1024)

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
    fprintf(stream->file, MAGIC "%d\n", FORMAT);
}

void dump_write_record(struct dump_stream *stream, struct arena *arena, const struct table *table,
                       const void *record)
{
    write_item(stream, arena, heading_of(arena, table), record_encode(arena, table, record));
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

static const char *fail(struct reading *reading, size_t line, const char *problem)
{
    if (!reading->error)
        reading->error = arena_format(reading->arena, "line %zu: %s", line, problem);
    return NULL;
}

/* The next line that is not empty. NULL at the end of the file, and after an error. */
static const char *next_line(struct reading *reading)
{
    struct dump_stream *stream = reading->stream;
    char line[LINE_LIMIT];
    for (size_t length = 0; !reading->error; length = 0) {
        int byte;
        while ((byte = getc_unlocked(stream->file)) > 0 && byte != '\n' && length < sizeof line)
            line[length++] = (char)byte;
        if (ferror(stream->file))
            return fail(reading, stream->line + 1, strerror(errno));
        if (byte == EOF && length == 0)
            break;
        stream->line++;
        if (byte != EOF && byte != '\n')
            return fail(reading, stream->line,
                        byte ? "the line is too long" : "a NUL byte; a dump is UTF-8 text");
        length -= length > 0 && line[length - 1] == '\r';
        if (length > 0)
            return arena_copy(reading->arena, line, length);
    }
    return NULL;
}

static const char *need_line(struct reading *reading)
{
    const char *line = next_line(reading);
    size_t last = reading->stream->line;
    return line ? line : fail(reading, last ? last : 1, "the dump is cut short here");
}

static void read_start(struct reading *reading)
{
    const char *line = need_line(reading);
    int64_t format;
    if (!line)
        return;
    line += text_starts(line, UNICODE_BOM) ? strlen(UNICODE_BOM) : 0;
    if (!text_starts(line, MAGIC) ||
        !text_parse_number(line + strlen(MAGIC), 1, INT32_MAX, &format))
        fail(reading, reading->stream->line, "this is not a dump of srrpd");
    else if (format > FORMAT)
        fail(reading, reading->stream->line,
             arena_format(reading->arena, "the dump has format %d, and srrpd %s reads format %d",
                          (int)format, SRRPD_VERSION, FORMAT));
}

static const char *read_body(struct reading *reading, const char *heading, size_t first_line)
{
    struct dump_stream *stream = reading->stream;
    struct buffer body = {.arena = reading->arena};
    const char *line;
    while ((line = need_line(reading)) && !text_starts(line, SUM)) {
        if (!strchr(line, '=') || body.length > RECORD_LIMIT)
            return fail(reading, stream->line, "expected attribute=value, or the record's sum");
        buffer_join(&body, line, "\n");
    }
    add_to_sum(stream, reading->arena, heading, buffer_text(&body));
    if (line && !stream->edited && !text_equal(line + strlen(SUM), stream->sum))
        return fail(reading, first_line,
                    arena_format(reading->arena,
                                 "the record from here to line %zu does not match "
                                 "its sum: it is damaged, or one before it is missing",
                                 stream->line));
    return line ? buffer_text(&body) : NULL;
}

static void read_end(struct reading *reading, const char *body, struct dump_item *item)
{
    const char *line = arena_copy(reading->arena, body, strcspn(body, "\n"));
    if (!text_starts(line, LAST_CLUSTER) ||
        !text_parse_number(line + strlen(LAST_CLUSTER), 0, INT64_MAX, &item->last_cluster))
        fail(reading, item->line + 1, "expected " LAST_CLUSTER "NUMBER");
    else if (next_line(reading))
        fail(reading, reading->stream->line, "there is more after the dump's end");
}

const char *dump_read(struct dump_stream *stream, struct arena *arena, struct dump_item *item)
{
    struct reading reading = {stream, arena, NULL};
    if (stream->line == 0)
        read_start(&reading);
    const char *heading = need_line(&reading), *fault;
    *item = (struct dump_item){.line = stream->line};
    for (const struct table *const *table = all_tables; heading && *table && !item->table; table++)
        if (text_equal(heading, heading_of(arena, *table)))
            item->table = *table;
    if (!item->table && !text_equal(heading, END_HEADING))
        fail(&reading, item->line, "expected a table's name in brackets");
    const char *body = reading.error ? NULL : read_body(&reading, heading, item->line);
    if (body && !item->table)
        read_end(&reading, body, item);
    else if (body && !(item->record = record_decode(arena, item->table, body, &fault)))
        fail(&reading, item->line, text_join(arena, "in this record, ", fault));
    return reading.error;
}
