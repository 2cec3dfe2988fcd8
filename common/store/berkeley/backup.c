#include "common/store/berkeley/backup.h"

#include "common/base/file.h"
#include "common/base/text.h"
#include "common/store/berkeley/copy.h"
#include "common/store/berkeley/environment.h"
#include "common/store/berkeley/folder.h"

#include <fcntl.h>
#include <sodium.h>
#include <string.h>
#include <unistd.h>

/* In the format of b2sum(1), so that `b2sum -c` can check a backup too. */
#define SUMS_FILE "B2SUMS"
#define BLOCK_BYTES ((size_t)1024 * 1024)
/* Syncing as it goes keeps the disk's queue short for the requests that are being served. */
#define BLOCKS_PER_SYNC 4

struct transfer {
    struct store *copy;
    const char *from, *to;
    bool to_owner; /* the new files are the database owner's, and not the caller's */
    unsigned char *block;
    struct buffer sums;
};

static bool copy_and_sum(struct transfer *transfer, int from, int to, const char *name)
{
    crypto_generichash_state state;
    unsigned char digest[crypto_generichash_BYTES_MAX];
    char hex[2 * sizeof digest + 1];
    ssize_t got;
    crypto_generichash_init(&state, NULL, 0, sizeof digest);
    for (int blocks = 1; (got = read(from, transfer->block, BLOCK_BYTES)) > 0; blocks++) {
        crypto_generichash_update(&state, transfer->block, (size_t)got);
        if (!file_write_all(to, transfer->block, (size_t)got) ||
            (blocks % BLOCKS_PER_SYNC == 0 && fdatasync(to) != 0))
            return false;
    }
    crypto_generichash_final(&state, digest, sizeof digest);
    buffer_join(&transfer->sums, sodium_bin2hex(hex, sizeof hex, digest, sizeof digest), "  ", name,
                "\n");
    return got == 0 && fsync(to) == 0;
}

static int create_file(struct transfer *transfer, const char *name)
{
    berkeley_act_as_owner(transfer->copy->engine, transfer->to_owner);
    int descriptor = open(text_join(&transfer->copy->arena, transfer->to, "/", name),
                          O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    berkeley_act_as_owner(transfer->copy->engine, false);
    return descriptor;
}

static void transfer_files(struct transfer *transfer)
{
    struct store *copy = transfer->copy;
    struct list names = berkeley_list_store(&copy->arena, transfer->from);
    transfer->block = arena_allocate(&copy->arena, BLOCK_BYTES);
    transfer->sums.arena = &copy->arena;
    if (sodium_init() < 0)
        store_fail(copy, "cannot start libsodium");
    for (size_t i = 0; i < names.count && !copy->failed; i++) {
        const char *source = text_join(&copy->arena, transfer->from, "/", names.items[i]);
        int from = open(source, O_RDONLY | O_CLOEXEC | O_NOFOLLOW);
        int to = from < 0 ? -1 : create_file(transfer, names.items[i]);
        if (to < 0 || !copy_and_sum(transfer, from, to, names.items[i]))
            berkeley_fail_on_file(copy, "copy",
                                  text_join(&copy->arena, source, " to ", transfer->to));
        if (from >= 0)
            close(from);
        if (to >= 0)
            close(to);
    }
}

/* Gives the table files new ids, so that a registry can tell a backup's files from its own. */
static void give_new_identities(struct store *copy)
{
    struct berkeley *engine = copy->engine;
    berkeley_close_tables(copy);
    berkeley_act_as_owner(engine, true);
    for (int file = 0; file < STORE_FILES && !copy->failed; file++)
        berkeley_ok(copy,
                    engine->environment->fileid_reset(engine->environment, berkeley_files[file], 0),
                    "mark a copy");
    berkeley_act_as_owner(engine, false);
}

/* The sums mark a backup as finished, so the names of the other files are synced first. */
static void write_sums(struct transfer *transfer)
{
    int sums = -1;
    if (file_sync(transfer->to))
        sums = create_file(transfer, SUMS_FILE);
    if (sums < 0 || !file_write_all(sums, transfer->sums.data, transfer->sums.length) ||
        fsync(sums) != 0 || !file_sync(transfer->to))
        berkeley_fail_on_file(transfer->copy, "write " SUMS_FILE " in", transfer->to);
    if (sums >= 0)
        close(sums);
}

static void remove_backup(struct arena *arena, const char *folder)
{
    struct list names = berkeley_list_store(arena, folder);
    list_add(arena, &names, SUMS_FILE);
    for (size_t i = 0; i < names.count; i++)
        unlink(text_join(arena, folder, "/", names.items[i]));
}

void berkeley_save(struct store *copy, const char *folder)
{
    const struct berkeley *engine = copy->engine;
    struct transfer transfer = {.copy = copy, .from = engine->folder, .to = folder};
    library_skip_syncs(true);
    give_new_identities(copy);
    library_skip_syncs(false);
    transfer_files(&transfer);
    if (!copy->failed)
        write_sums(&transfer);
    if (copy->failed)
        remove_backup(&copy->arena, folder);
}

/* Fails the copy if a file in the list `one` is missing from `other`, or has another sum there. */
static void compare_sums(struct store *copy, const char *folder, const char *one, const char *other)
{
    struct list lines = list_split(&copy->arena, one, "\n");
    struct list others = list_split(&copy->arena, other, "\n");
    for (size_t i = 0; i < lines.count; i++) {
        const char *name = strrchr(lines.items[i], ' ');
        if (!list_has(&others, lines.items[i]))
            store_fail(copy,
                       "the backup in %s is damaged: %s is missing or does not match " SUMS_FILE,
                       folder, name ? name + 1 : "a file");
    }
}

void berkeley_open_backup(struct store *copy, const char *folder)
{
    const char *error = NULL;
    struct berkeley *engine = berkeley_of(copy);
    engine->is_copy = true;
    const char *sums =
        file_read_text(&copy->arena, text_join(&copy->arena, folder, "/" SUMS_FILE), &error);
    if (!sums) {
        store_fail(copy, "%s is not a finished backup: %s", folder, error);
        return;
    }
    /* The copy is made in the database folder itself, so that its files can be moved into place. */
    if (!berkeley_find_owner(copy, true) || !berkeley_start_copy(copy, copy->config->database))
        return;
    struct transfer transfer = {
        .copy = copy, .from = folder, .to = engine->folder, .to_owner = true};
    transfer_files(&transfer);
    compare_sums(copy, folder, sums, buffer_text(&transfer.sums));
    compare_sums(copy, folder, buffer_text(&transfer.sums), sums);
    if (!copy->failed && berkeley_open_copy(copy))
        give_new_identities(copy);
}
