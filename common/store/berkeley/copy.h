/* A copy is a store in a private folder, which is removed when the copy is closed. */
#ifndef BERKELEY_COPY_H
#define BERKELEY_COPY_H

#include "common/store/backend.h"

/* Makes the copy's empty folder in `parent`, and removes those that dead processes left there. */
bool berkeley_start_copy(struct store *copy, const char *parent);

/* Opens the copy for reading, once its folder has the table files. */
bool berkeley_open_copy(struct store *copy);

/*
 * Opens an open copy again, for writing or for reading only. The second puts its changes on disk.
 */
void berkeley_set_writable(struct store *copy, bool writable);

/* Keeps the log of a writable copy short. To be called after each of its transactions. */
void berkeley_trim_log(struct store *copy);

/* Verifies every page of an open copy's table files. */
void berkeley_verify(struct store *copy);

/* Closes the copy's handles, and removes its folder if it has one. */
void berkeley_close_copy(struct store *copy);

#endif
