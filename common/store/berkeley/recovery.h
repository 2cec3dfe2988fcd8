/* Brings the files back to their last committed state, after anything but a clean exit. */
#ifndef BERKELEY_RECOVERY_H
#define BERKELEY_RECOVERY_H

#include "common/store/backend.h"

/*
 * Recovers the live store, and leaves its environment open. The caller holds the gate. The gate's
 * state gets a new generation, which tells other processes to drop their handles.
 */
bool berkeley_recover(struct store *store);

/* A number that changes if a table file or a region file is replaced; 0 if one is missing. */
uint64_t berkeley_identify_files(struct store *store);

/*
 * The ctime of the log file that the gate names, in nanoseconds; 0 if it is missing. An older copy
 * that is put in the file's place can get its inode and its mtime, but not its ctime.
 */
uint64_t berkeley_stamp_log(struct store *store);

/*
 * Notes in the gate that a sync of a table file may have failed. Call it before the sync, since the
 * process could see the sync fail and die before it can note that.
 */
bool berkeley_doubt_syncs(struct store *store);

/* Fails if a recovery would lose data, as when the log ends before `log_end`. Changes no file. */
bool berkeley_check_recoverable(struct store *store, uint64_t log_end);

/* Opens the environment with the recovery in `flags`. Returns whether that read a blank page. */
bool berkeley_replay(struct store *store, const char *home, uint32_t flags);

#endif
