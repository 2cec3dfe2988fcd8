/* Files. A function that returns false or NULL leaves the cause in errno, unless it has `error`. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "common/base/buffer.h"

#include <sys/stat.h>

/* Reads any file, whose bytes go into the buffer. "-" is standard input. */
bool file_read(struct buffer *content, const char *path, const char **error);

/* Reads a text file as unicode_decode_file does. "-" is standard input. */
char *file_read_text(struct arena *arena, const char *path, const char **error);

/* TMPDIR, or else /var/tmp, since /tmp is often in memory. */
const char *file_temporary_folder(void);

/* The descriptor of a private file, which has no name and so goes with the process; or -1. */
int file_open_temporary(const char *folder);

bool file_write_all(int descriptor, const void *bytes, size_t length);

/* Waits for poll's `events`, until a time on date_monotonic's clock; then errno is ETIMEDOUT. */
bool file_wait(int descriptor, short events, double deadline);

/* Puts a file, or a folder's list of names, on disk. */
bool file_sync(const char *path);

/* Whether `descriptor` is open on that very file. */
bool file_is_open_as(int descriptor, const struct stat *file);

/* The folder that holds `path`. */
const char *file_folder(struct arena *arena, const char *path);

/* `path`, taken as relative to `folder` unless it is absolute. */
const char *file_resolve(struct arena *arena, const char *folder, const char *path);

#endif
