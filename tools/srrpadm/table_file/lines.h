/*
 * The lines of a text file, one at a time and in UTF-8. The file may be in UTF-8, UTF-16 or
 * Windows-1252, with or without a byte-order mark, and its lines may end with LF, CRLF or CR.
 */
#ifndef TABLE_FILE_LINES_H
#define TABLE_FILE_LINES_H

#include "common/base/buffer.h"
#include "tools/srrpadm/table_file/source.h"

/* The most bytes of a line, and of a row that has several lines. */
#define TABLE_LINE_LIMIT ((size_t)1024 * 1024)

struct table_lines {
    size_t number;      /* of the line that table_lines_peek gives, from 1 */
    const char *fault;  /* why the reading has stopped; or NULL */
    size_t fault_line;  /* 0 if the fault is of the whole file */
    size_t legacy_line; /* the first that was read as Windows-1252; or 0 */

    /* The rest is private. */
    const char *path;
    struct arena arena;
    struct byte_source source;
    size_t next_block;
    int utf16_high_byte;
    uint32_t utf16_lead;
    struct buffer block, line, converted;
    size_t place; /* in `block` */
    bool after_cr;
    char *peeked;
};

/* "-" is standard input. A failure sets `fault`. The lines must be closed, and must not move. */
bool table_lines_open(struct table_lines *lines, const char *path);
void table_lines_close(struct table_lines *lines);

/* The next line without its end; NULL after the last or at a fault. It lasts to the next peek. */
const char *table_lines_peek(struct table_lines *lines);

/* As table_lines_peek, and moves on to the line after it. */
const char *table_lines_take(struct table_lines *lines);

/* Forgets any fault, and reads the file again up to that line. */
void table_lines_go_to(struct table_lines *lines, size_t number);

/* Stops the reading, unless it has stopped already. Always returns false. */
bool table_lines_fail(struct table_lines *lines, size_t line, const char *format, ...) PRINTF(3, 4);

/* For a progress bar: the file's size, which is 0 for a pipe until it ends, and the bytes read. */
size_t table_lines_size(const struct table_lines *lines);
size_t table_lines_bytes_read(const struct table_lines *lines);

#endif
