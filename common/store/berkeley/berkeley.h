/* What the files of the Berkeley DB back end share. docs/architecture.md explains the scheme. */
#ifndef BERKELEY_BERKELEY_H
#define BERKELEY_BERKELEY_H

#include "common/store/backend.h"
#include "common/store/berkeley/gate.h"
#include "common/store/berkeley/library.h"

#include <sys/stat.h>

#define BERKELEY_LOG_PREFIX "log."
#define BERKELEY_REGION_PREFIX "__db."
#define BERKELEY_MEBIBYTE (1024U * 1024U)

/* The name of each table file. */
extern const char *const berkeley_files[STORE_FILES];

struct berkeley {
    const char *folder;
    DB_ENV *environment;
    DB *tables[STORE_FILES];
    DB_TXN *transaction; /* begun at the first write */
    char complaint[256]; /* the library's first message since the last success */
    bool half_recovered; /* see take_message */
    struct stat owner;   /* of the database folder */

    /* For the live store. */
    const char *gate_path, *regions;
    struct gate gate;
    struct library_heap heap;
    uint64_t boot, generation;
    bool unflushed;        /* there are commits that are not yet on disk */
    bool broken;           /* the library has failed in this turn */
    char batch_error[512]; /* why the running batch cannot be relied on */

    /* For a copy, which is a private folder that lives as long as its store. */
    bool is_copy;
    int folder_lock;
};

/* Places are as a gate_state's `log`. */
struct berkeley_log {
    uint64_t end, on_disk;
    uint64_t bytes; /* logged since the last checkpoint */
};

/* environment.c: the library's handles. */
struct berkeley *berkeley_of(struct store *store);
bool berkeley_ok(struct store *store, int code, const char *doing);
bool berkeley_open_environment(struct store *store, const char *home, uint32_t flags);
bool berkeley_read_log(struct store *store, struct berkeley_log *log);
DB *berkeley_open_table(struct store *store, enum store_file file, uint32_t flags);
DB *berkeley_table(struct store *store, enum store_file file);
void berkeley_close_tables(struct store *store);
void berkeley_close_environment(struct store *store);
void berkeley_abandon(struct store *store);

/*
 * turn.c: a turn inside the gate. lock and unlock are for work on the files alone; enter and leave
 * also join the environment. The second of each pair follows the first even if that failed.
 */
bool berkeley_lock(struct store *store);
void berkeley_unlock(struct store *store);
bool berkeley_enter(struct store *store);
void berkeley_leave(struct store *store);

/* recovery.c: makes the files consistent, and leaves the environment open. Inside the gate. */
bool berkeley_recover(struct store *store);
bool berkeley_doubt_syncs(struct store *store);
uint64_t berkeley_identify_files(struct store *store);
uint64_t berkeley_stamp_log(struct store *store);
/* Fails if a recovery would lose something. `log_end` is a gate_state's `log`. Changes no file. */
bool berkeley_check_recoverable(struct store *store, uint64_t log_end);
/* Runs the kind of recovery in `flags`. Returns whether it read a blank page. */
bool berkeley_replay(struct store *store, const char *home, uint32_t flags);

/* folder.c: the folders and their files. */
bool berkeley_find_owner(struct store *store, bool create);
void berkeley_act_as_owner(const struct berkeley *engine, bool acting);
bool berkeley_fail_on_file(struct store *store, const char *doing, const char *path);
struct list berkeley_list(struct arena *arena, const char *folder, const char *prefix);
struct list berkeley_list_logs(struct arena *arena, const char *folder);
struct list berkeley_list_store(struct arena *arena, const char *folder);
void berkeley_remove_folder(const char *folder);

/* copy.c: snapshots. */
bool berkeley_start_copy(struct store *copy, const char *parent);
void berkeley_snapshot(struct store *store, struct store *copy, bool whole);
bool berkeley_open_copy(struct store *copy);
void berkeley_verify(struct store *copy);
void berkeley_close_copy(struct store *copy);

/* backup.c: a copy, to and from a folder of the operator's. */
void berkeley_save(struct store *copy, const char *folder);
void berkeley_open_backup(struct store *copy, const char *folder);

/* install.c: making a copy the registry. */
void berkeley_create(struct store *store, const char *format);
const char *berkeley_restore(struct store *store, struct store *copy, bool replace);
bool berkeley_finish_install(struct store *store, const char **kept);

#endif
