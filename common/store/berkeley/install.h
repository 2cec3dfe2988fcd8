/*
 * Replaces the registry's files with those of another folder, so that a crash leaves the old
 * registry or the new one. One rename of that folder decides it. Each later step can be repeated,
 * and recovery completes them. The caller holds the gate.
 */
#ifndef BERKELEY_INSTALL_H
#define BERKELEY_INSTALL_H

#include "common/store/backend.h"

/*
 * Installs the files of `folder`, which is inside the database folder and already on disk. If there
 * were old files, sets `kept` to the folder that they were moved to.
 */
bool berkeley_install(struct store *store, const char *folder, const char **kept);

/* Completes an installation that was interrupted, if there is one, and may then set `kept`. */
bool berkeley_finish_install(struct store *store, const char **kept);

#endif
