#include "srrpd/srs/job.h"

#include "common/base/file.h"
#include "common/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#define LOOKS 20
#define MILLISECONDS_BETWEEN_LOOKS 5

/* The child gets none of the server's descriptors: a client's connection must not outlast it. */
static int spawn(pid_t *process, char *const *words)
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO && !error; descriptor++)
        error = posix_spawn_file_actions_addopen(&actions, descriptor, "/dev/null", O_RDWR, 0);
    if (!error)
        error = posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    /* A name server must be able to read the zones, as it can when cron has run the job. */
    mode_t own_mask = umask(022);
    if (!error)
        error = posix_spawn(process, words[0], &actions, NULL, words, environ);
    umask(own_mask);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

pid_t job_start(struct arena *arena, const struct config *config, int64_t schedule)
{
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) <= 0)
        return 0;
    char *const words[] = {text_join(arena, file_folder(arena, program), "/srrpadm"),
                           arena_string(arena, "-c"),
                           arena_string(arena, config->path),
                           arena_string(arena, "schedule"),
                           arena_string(arena, "run"),
                           text_number(arena, schedule, 1),
                           NULL};
    pid_t process = 0;
    errno = spawn(&process, words);
    return errno ? 0 : process;
}

bool job_wait(pid_t process)
{
    for (int look = 0; look < LOOKS; look++) {
        if (waitpid(process, NULL, WNOHANG) != 0)
            return true;
        poll(NULL, 0, MILLISECONDS_BETWEEN_LOOKS);
    }
    return false;
}
