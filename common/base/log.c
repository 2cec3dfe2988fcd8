#include "common/base/log.h"

#include "common/base/date.h"
#include "common/base/file.h"
#include "common/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <syslog.h>
#include <time.h>
#include <unistd.h>

static void to_syslog(int priority, const char *line)
{
    openlog("srrpd", LOG_PID, LOG_DAEMON);
    syslog(priority, "%s", line);
}

void log_line(struct log *log, int priority, const char *line)
{
    if (!log->path) {
        to_syslog(priority, line);
        return;
    }
    struct arena *arena = &log->arena;
    log->waiting.arena = arena;
    buffer_join(&log->waiting, date_format_time(arena, time(NULL)), " srrpd[",
                text_number(arena, getpid(), 1), "]: ", line, "\n");
}

static int open_file(struct log *log)
{
    int flags = O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY;
    int descriptor = open(log->path, flags);
    if (descriptor >= 0 || errno != ENOENT)
        return descriptor;
    descriptor = open(log->path, flags | O_CREAT | O_NOFOLLOW, 0600);
    /* A file that root makes would shut the service's user out. */
    struct stat folder;
    if (descriptor >= 0 && geteuid() == 0 &&
        stat(file_folder(&log->arena, log->path), &folder) == 0 &&
        fchown(descriptor, folder.st_uid, folder.st_gid) != 0)
        to_syslog(LOG_WARNING, "cannot give the log file to its folder's owner");
    return descriptor;
}

void log_flush(struct log *log)
{
    if (log->waiting.length == 0)
        return;
    int descriptor = open_file(log);
    if (descriptor < 0 || !file_write_all(descriptor, log->waiting.data, log->waiting.length)) {
        to_syslog(LOG_ERR,
                  arena_format(&log->arena, "cannot write %s: %s", log->path, strerror(errno)));
        for (char *rest = log->waiting.data, *line; (line = text_next_line(&rest));)
            to_syslog(LOG_INFO, strstr(line, "]: ") + strlen("]: "));
    }
    if (descriptor >= 0)
        close(descriptor);
    log->waiting = (struct buffer){0};
    arena_free(&log->arena);
}
