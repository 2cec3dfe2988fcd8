/* The database folder: who owns it, and which files are in it. */
#ifndef BERKELEY_FOLDER_H
#define BERKELEY_FOLDER_H

#include "common/store/berkeley/engine.h"

#define BERKELEY_LOG_PREFIX "log."
#define BERKELEY_REGION_PREFIX "__db."

/* Sets the engine's `owner` and `regions`. With `create`, makes the database folder if need be. */
bool berkeley_find_owner(struct store *store, bool create);

/*
 * While `acting`, root uses files as the owner of the database folder, since a file of root's would
 * shut the service's user out. For any other user this does nothing.
 */
void berkeley_act_as_owner(const struct berkeley *engine, bool acting);

/* The sorted names in `folder` that start with `prefix`; none if the folder cannot be read. */
struct list berkeley_list(struct arena *arena, const char *folder, const char *prefix);

/* The names of the log files, oldest first. */
struct list berkeley_list_logs(struct arena *arena, const char *folder);

/* The names of the files that make up a registry: its log files, then its table files. */
struct list berkeley_list_store(struct arena *arena, const char *folder);

/* Removes a copy's folder and files. Errors are ignored, since the next snapshot tries again. */
void berkeley_remove_folder(const char *folder);

#endif
