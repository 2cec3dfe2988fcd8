/* The folder in which jobs write, and the locks in it that keep a job's runs apart. */
#ifndef SHARED_OUTPUT_FOLDER_H
#define SHARED_OUTPUT_FOLDER_H

#include "common/base/arena.h"

/*
 * Makes the folder and those above it, if need be. Root gives each to the owner of the one above.
 * Leaves the cause of a failure in errno.
 */
bool output_folder_make(struct arena *arena, const char *folder);

struct output_lock {
    int descriptor;   /* -1 if it is not held */
    const char *name; /* random, and the same for all who take this lock; NULL if it is not held */
    bool busy;        /* another process holds it */
};

/* Takes the job's lock, and with `wait` waits for it. In a folder that cannot be written, no one
 * can. */
struct output_lock output_folder_lock(struct arena *arena, const char *folder, const char *job,
                                      bool wait);
void output_folder_unlock(struct output_lock *lock);

#endif
