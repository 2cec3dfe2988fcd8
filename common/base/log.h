/* The server's log: syslog, or a file that is opened for appending. */
#ifndef BASE_LOG_H
#define BASE_LOG_H

#include "common/base/buffer.h"

/* A zeroed struct logs to syslog. */
struct log {
    const char *path;
    struct arena arena;
    struct buffer waiting;
};

/* Takes one line, which the caller has made printable. `priority` is syslog's. */
void log_line(struct log *log, int priority, const char *line);

/*
 * Appends the lines taken so far to the file, in one write. The file is opened each time, so it
 * can be rotated without a signal. If it cannot be written, the lines go to syslog.
 */
void log_flush(struct log *log);

#endif
