#include "srrpd/session/session_limit.h"

#include "common/base/file.h"
#include "common/base/secret.h"
#include "common/base/text.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* More than any session-limit. */
#define SEATS_IN_ROW 1024

/* A folder takes only shared locks, so a seat is ours if no one else has locked it as well. */
static int try_seat(int folder, off_t seat)
{
    struct flock ours = {.l_type = F_RDLCK, .l_whence = SEEK_SET, .l_start = seat, .l_len = 1};
    struct flock others = ours;
    others.l_type = F_WRLCK;
    if (fcntl(folder, F_OFD_SETLK, &ours) != 0 || fcntl(folder, F_OFD_GETLK, &others) != 0)
        return SEAT_FAILED;
    if (others.l_type == F_UNLCK)
        return folder;
    ours.l_type = F_UNLCK;
    return fcntl(folder, F_OFD_SETLK, &ours) == 0 ? SEAT_NONE_FREE : SEAT_FAILED;
}

int seat_take(struct arena *arena, const struct config *config, const char *registrar)
{
    int folder = open(file_folder(arena, config->path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return SEAT_FAILED;
    const char *file = basename(config->path);
    const char *hash = secret_fingerprint(arena, NULL, text_join(arena, file, " ", registrar));
    off_t row = strtoll(arena_copy(arena, hash, 12), NULL, 16) * SEATS_IN_ROW;
    int seat = SEAT_NONE_FREE;
    for (int64_t i = 0; i < config->session_limit && seat == SEAT_NONE_FREE; i++)
        seat = try_seat(folder, row + i);
    if (seat < 0)
        close(folder);
    return seat;
}
