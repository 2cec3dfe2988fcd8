#include "srrpd/srs/job.h"

#include "common/base/file.h"
#include "common/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define FAULT_BYTES 600
#define LOOKS 20
#define MILLISECONDS_BETWEEN_LOOKS 5

/* The child gets none of the server's descriptors: a client's connection must not outlast it. */
static int spawn(struct job *job, char *const *words)
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_adddup2(&actions, job->errors, STDERR_FILENO);
    for (int descriptor = STDIN_FILENO; descriptor <= STDOUT_FILENO && !error; descriptor++)
        error = posix_spawn_file_actions_addopen(&actions, descriptor, "/dev/null", O_RDWR, 0);
    if (!error)
        error = posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    /* A name server must be able to read the zones, as it can when cron has run the job. */
    mode_t own_mask = umask(022);
    if (!error)
        error = posix_spawn(&job->process, words[0], &actions, NULL, words, environ);
    umask(own_mask);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

const char *job_start(struct arena *arena, const struct config *config, int64_t schedule,
                      struct job *job)
{
    char program[PATH_MAX] = "";
    *job = (struct job){.errors = memfd_create("srrpadm-errors", MFD_CLOEXEC)};
    if (job->errors < 0 || readlink("/proc/self/exe", program, sizeof program - 1) <= 0)
        return text_join(arena, "cannot start srrpadm: ", strerror(errno));
    char *const words[] = {text_join(arena, file_folder(arena, program), "/srrpadm"),
                           arena_string(arena, "-c"),
                           arena_string(arena, config->path),
                           arena_string(arena, "schedule"),
                           arena_string(arena, "run"),
                           text_number(arena, schedule, 1),
                           NULL};
    int error = spawn(job, words);
    if (!error)
        return NULL;
    job->process = 0;
    return text_join(arena, "cannot start ", words[0], ": ", strerror(error));
}

void job_wait(struct job *job)
{
    for (int look = 0; look < LOOKS && job->process; look++) {
        int status = 0;
        if (waitpid(job->process, &status, WNOHANG) == 0) {
            poll(NULL, 0, MILLISECONDS_BETWEEN_LOOKS);
        } else {
            job->process = 0;
            job->has_failed = status != 0;
        }
    }
}

const char *job_fault(struct arena *arena, const struct job *job)
{
    char said[FAULT_BYTES];
    if (!job->has_failed)
        return NULL;
    ssize_t length = pread(job->errors, said, sizeof said, 0);
    return length > 0 ? arena_copy(arena, said, (size_t)length) : "srrpadm was killed";
}

void job_forget(struct job *job)
{
    if (job->errors > 0)
        close(job->errors);
    *job = (struct job){0};
}
