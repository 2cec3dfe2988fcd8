#include "srrpd/session/session_limit.h"

#include "common/base/file.h"
#include "common/base/secret.h"
#include "common/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* More than any session-limit. */
#define BYTES_OF_REGISTRAR 1024
#define HASH_DIGITS 12

#define SESSION_LIMIT_REACHED (-1)
#define SESSION_LIMIT_FAILED (-2) /* the cause is in errno */

/* A folder takes only shared locks, so a byte is ours if no one else has locked it as well. */
static int try_byte(int folder, off_t byte)
{
    struct flock ours = {.l_type = F_RDLCK, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    struct flock others = ours;
    others.l_type = F_WRLCK;
    if (fcntl(folder, F_OFD_SETLK, &ours) != 0 || fcntl(folder, F_OFD_GETLK, &others) != 0)
        return SESSION_LIMIT_FAILED;
    if (others.l_type == F_UNLCK)
        return folder;
    ours.l_type = F_UNLCK;
    return fcntl(folder, F_OFD_SETLK, &ours) == 0 ? SESSION_LIMIT_REACHED : SESSION_LIMIT_FAILED;
}

/* Returns the descriptor that holds the lock, or one of the two above. */
static int lock_free_byte(struct arena *arena, const struct config *config, const char *registrar)
{
    int folder = open(file_folder(arena, config->path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return SESSION_LIMIT_FAILED;
    const char *file = basename(config->path);
    const char *hash = secret_fingerprint(arena, NULL, text_join(arena, file, " ", registrar));
    off_t first_byte = strtoll(arena_copy(arena, hash, HASH_DIGITS), NULL, 16) * BYTES_OF_REGISTRAR;
    int outcome = SESSION_LIMIT_REACHED;
    /* Each try is slower the more locks there are, so the search starts at a random byte. */
    int64_t start = randombytes_random();
    for (int64_t i = 0; i < config->session_limit && outcome == SESSION_LIMIT_REACHED; i++)
        outcome = try_byte(folder, first_byte + (start + i) % config->session_limit);
    if (outcome < 0)
        close(folder);
    return outcome;
}

bool session_limit_enter(struct call *call, struct session_count *count)
{
    if (count->counted)
        return true;
    count->descriptor = lock_free_byte(call->arena, call->config, call->actor.id);
    if (count->descriptor == SESSION_LIMIT_FAILED)
        return call_refuse(call, RESULT_FAILED, "cannot lock the folder of %s: %s",
                           call->config->path, strerror(errno));
    if (count->descriptor == SESSION_LIMIT_REACHED)
        return call_refuse(call, RESULT_TOO_MANY_SESSIONS, "session-limit is %d",
                           (int)call->config->session_limit);
    count->counted = true;
    return true;
}

void session_limit_leave(struct session_count *count)
{
    if (count->counted)
        close(count->descriptor);
    count->counted = false;
}
