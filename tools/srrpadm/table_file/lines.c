#include "tools/srrpadm/table_file/lines.h"

#include "common/base/text.h"
#include "common/base/unicode.h"

#include <errno.h>
#include <string.h>
#include <unistr.h>

#define CONTROL_Z 0x1a

bool table_lines_fail(struct table_lines *lines, size_t line, const char *format, ...)
{
    if (lines->fault)
        return false;
    va_list arguments;
    va_start(arguments, format);
    lines->fault = arena_vformat(&lines->arena, format, arguments);
    va_end(arguments);
    lines->fault_line = line;
    return false;
}

static bool fail_to_read(struct table_lines *lines)
{
    return table_lines_fail(lines, 0, "cannot read the file: %s", strerror(errno));
}

bool table_lines_open(struct table_lines *lines, const char *path)
{
    *lines = (struct table_lines){.number = 1, .path = path};
    lines->block.arena = lines->line.arena = lines->converted.arena = &lines->arena;
    return byte_source_open(&lines->source, path) || fail_to_read(lines);
}

void table_lines_close(struct table_lines *lines)
{
    byte_source_close(&lines->source);
    arena_free(&lines->arena);
}

/* Names the files that are most often given by mistake. */
static bool check_is_text(struct table_lines *lines, const char *bytes, size_t length)
{
    if (length < 4)
        return true;
    if (memcmp(bytes, "PK\3\4", 4) == 0 || memcmp(bytes, "\xd0\xcf\x11\xe0", 4) == 0)
        return table_lines_fail(lines, 0,
                                "the file is a workbook or an archive; save the sheet as CSV");
    if (memcmp(bytes, "\x1f\x8b", 2) == 0)
        return table_lines_fail(lines, 0, "the file is compressed; unpack it with gunzip");
    return true;
}

/* Returns false at the end of the file, or at a fault. */
static bool read_block(struct table_lines *lines)
{
    char bytes[BYTE_SOURCE_BLOCK];
    ssize_t got = byte_source_read(&lines->source, lines->next_block, bytes);
    if (got <= 0)
        return got < 0 && fail_to_read(lines);
    size_t length = (size_t)got;
    if (lines->next_block++ == 0) {
        if (!check_is_text(lines, bytes, length))
            return false;
        lines->utf16_high_byte = unicode_utf16_high_byte(bytes, length);
        lines->utf16_lead = 0;
    }
    lines->place = 0;
    buffer_truncate(&lines->block, 0);
    if (lines->utf16_high_byte < 0)
        buffer_append(&lines->block, bytes, length);
    else if (length % 2 == 0)
        unicode_add_utf16(&lines->block, bytes, length, lines->utf16_high_byte, &lines->utf16_lead);
    else
        return table_lines_fail(lines, 0, "the file ends within a UTF-16 character");
    return true;
}

/* Adds what the block has of the line. Returns whether the line's end was there. */
static bool take_from_block(struct table_lines *lines)
{
    const char *start = lines->block.data + lines->place;
    const char *block_end = lines->block.data + lines->block.length;
    if (lines->after_cr && *start == '\n')
        start++;
    const char *end = start;
    while (end < block_end && *end != '\n' && *end != '\r')
        end++;
    buffer_append(&lines->line, start, (size_t)(end - start));
    lines->after_cr = *end == '\r';
    lines->place = (size_t)(end - lines->block.data) + (end < block_end);
    return end < block_end;
}

/* Old programs end a file with Ctrl-Z, or fill its last block with NULs. */
static void drop_end_marks(struct buffer *line)
{
    size_t length = line->length;
    while (length > 0 && (line->data[length - 1] == '\0' || line->data[length - 1] == CONTROL_Z))
        length--;
    buffer_truncate(line, length);
}

static bool read_line(struct table_lines *lines)
{
    buffer_truncate(&lines->line, 0);
    for (bool ended = false; !ended;) {
        if (lines->place < lines->block.length) {
            ended = take_from_block(lines);
        } else if (!read_block(lines)) {
            drop_end_marks(&lines->line);
            return !lines->fault && lines->line.length > 0;
        }
        if (lines->line.length > TABLE_LINE_LIMIT)
            return table_lines_fail(lines, lines->number, "the line is longer than %zu bytes",
                                    TABLE_LINE_LIMIT);
    }
    return true;
}

static uint32_t from_windows_1252(unsigned char byte)
{
    static const uint16_t from_0x80[32] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

/* Each line is judged alone, since files in different encodings are sometimes joined. */
static char *to_utf8(struct table_lines *lines, char *text)
{
    if (!u8_check((const uint8_t *)text, strlen(text)))
        return text;
    if (!lines->legacy_line)
        lines->legacy_line = lines->number;
    buffer_truncate(&lines->converted, 0);
    for (; *text; text++)
        unicode_add(&lines->converted, from_windows_1252((unsigned char)*text));
    return lines->converted.data;
}

const char *table_lines_peek(struct table_lines *lines)
{
    if (lines->fault)
        return NULL;
    if (lines->peeked || !read_line(lines))
        return lines->peeked;
    char *text = lines->line.data;
    if (strlen(text) < lines->line.length) {
        table_lines_fail(lines, 0, "the file holds NUL bytes; save it as UTF-8 text");
        return NULL;
    }
    /* Files that were joined with cat have a byte-order mark at the start of each part. */
    while (text_starts(text, UNICODE_BOM))
        text += strlen(UNICODE_BOM);
    lines->peeked = to_utf8(lines, text);
    return lines->peeked;
}

const char *table_lines_take(struct table_lines *lines)
{
    const char *text = table_lines_peek(lines);
    lines->peeked = NULL;
    if (text)
        lines->number++;
    return text;
}

void table_lines_go_to(struct table_lines *lines, size_t number)
{
    lines->number = 1;
    lines->fault = lines->peeked = NULL;
    lines->next_block = lines->place = 0;
    lines->after_cr = false;
    buffer_truncate(&lines->block, 0);
    while (lines->number < number && table_lines_take(lines))
        continue;
}

size_t table_lines_size(const struct table_lines *lines)
{
    return lines->source.is_pipe && !lines->source.has_ended ? 0 : lines->source.size;
}

size_t table_lines_bytes_read(const struct table_lines *lines)
{
    return lines->next_block * BYTE_SOURCE_BLOCK;
}
