#include "tools/srrpadm/backup/backup.h"

#include "common/base/escape.h"
#include "common/base/file.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/registry/schema/check.h"
#include "common/store/snapshot.h"
#include "tools/srrpadm/backup/format.h"
#include "tools/srrpadm/shared/gtld.h"
#include "tools/srrpadm/shared/idn_tables.h"
#include "tools/srrpadm/shared/last_success.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void print_fault(const char *text)
{
    struct arena arena = {0};
    struct buffer line = {.arena = &arena};
    escape_ascii(&line, text);
    progress_clear();
    printf("fault: %s\n", buffer_text(&line));
    arena_free(&arena);
}

static void run_check(struct call *call, void *report)
{
    check_registry(call, report);
}

static bool verify_pages(struct store *snapshot)
{
    progress_start("verifying pages");
    return snapshot_verify(snapshot) || admin_fail("%s", store_error(snapshot));
}

/* Returns false if the snapshot cannot be read through. Faults in its records are in the report. */
static bool verify_records(struct admin *admin, struct store *snapshot, struct check_report *report)
{
    *report = (struct check_report){.fault = print_fault};
    return admin_call_on(admin, snapshot, STORE_READ, run_check, report);
}

bool command_check(struct admin *admin)
{
    struct check_report report;
    struct store *snapshot = admin_snapshot(admin, true);
    bool read = snapshot && verify_pages(snapshot) && verify_records(admin, snapshot, &report);
    store_close(snapshot);
    if (!read)
        return false;
    progress_clear();
    printf("records: %zu, domains: %zu, faults: %zu\n", report.records, report.domains,
           report.faults);
    bool tables_usable = idn_tables_check(admin, IDN_TABLES_PREPARE);
    return report.faults == 0 && gtld_warn_of_all(admin) && tables_usable;
}

static bool is_empty_folder(const char *path)
{
    DIR *folder = opendir(path);
    if (!folder)
        return admin_fail("cannot open %s: %s", path, strerror(errno));
    const struct dirent *entry;
    while ((entry = readdir(folder)) &&
           (text_equal(entry->d_name, ".") || text_equal(entry->d_name, "..") ||
            text_equal(entry->d_name, "lost+found")))
        continue;
    closedir(folder);
    return !entry || admin_fail("%s is not empty; a backup needs a new or empty folder, so name "
                                "another, or remove what an unfinished backup has left there",
                                path);
}

/*
 * A backup inside the database folder would be lost with the registry, or be taken for a part of
 * it.
 */
static bool is_apart(struct admin *admin, const char *path)
{
    char backup[PATH_MAX], database[PATH_MAX];
    return !realpath(path, backup) || !realpath(admin->config.database, database) ||
           !text_starts(backup, text_join(&admin->arena, database, "/")) ||
           admin_fail("%s is inside the database folder; a backup needs a place of its own", path);
}

static bool takes_backups(struct admin *admin)
{
    const char *advice = snapshot_backup_advice(admin->store);
    return !advice || admin_fail("%s", advice);
}

static bool save(struct admin *admin, struct store *snapshot, const char *folder)
{
    progress_start("writing the backup");
    if (!file_sync(file_folder(&admin->arena, folder)) && errno != EACCES)
        return admin_fail("cannot sync the folder above %s: %s", folder, strerror(errno));
    return snapshot_save(snapshot, folder) || admin_fail("%s", store_error(snapshot));
}

/*
 * The records of an earlier format cannot be checked, so such a backup has only its pages verified.
 */
static bool verify_for_backup(struct admin *admin, struct store *snapshot,
                              struct check_report *report, enum format_state *state)
{
    *state = verify_pages(snapshot) ? format_of_store(admin, snapshot) : FORMAT_UNKNOWN;
    if (*state == FORMAT_CURRENT)
        return verify_records(admin, snapshot, report);
    return *state != FORMAT_UNKNOWN;
}

bool backup_write(struct admin *admin, const char *folder)
{
    if (!takes_backups(admin))
        return false;
    bool made = mkdir(folder, 0700) == 0;
    if (!made && errno != EEXIST)
        return admin_fail("cannot make %s: %s", folder, strerror(errno));
    struct check_report report = {0};
    enum format_state state;
    struct store *snapshot =
        is_apart(admin, folder) && is_empty_folder(folder) ? admin_snapshot(admin, true) : NULL;
    bool saved = snapshot && verify_for_backup(admin, snapshot, &report, &state) &&
                 save(admin, snapshot, folder);
    store_close(snapshot);
    if (!saved && made)
        rmdir(folder);
    if (!saved)
        return false;
    /* One bad record is no reason to leave all the others without a backup. */
    if (report.faults)
        return admin_fail("the backup in %s is written, with the registry's %zu faults", folder,
                          report.faults);
    /* A store of an earlier format stays as its release wrote it. */
    if (state == FORMAT_CURRENT)
        last_success_record(admin, REGULAR_BACKUP, NULL);
    progress_clear();
    if (state == FORMAT_CURRENT)
        printf("backed up and verified; records: %zu, domains: %zu\n", report.records,
               report.domains);
    else
        printf("backed up to %s, with its pages verified; the store has yet to be upgraded\n",
               folder);
    return true;
}

bool command_backup(struct admin *admin)
{
    return backup_write(admin, admin->arguments.items[0]);
}

/* The snapshot is a copy, so the backup itself stays as the earlier release wrote it. */
static bool upgrade_if_due(struct admin *admin, struct store *snapshot)
{
    enum format_state state = format_of_store(admin, snapshot);
    if (state == FORMAT_UNKNOWN || state == FORMAT_CURRENT)
        return state == FORMAT_CURRENT;
    size_t unreadable; /* the check that follows counts these too */
    if (!snapshot_set_writable(snapshot, true))
        return admin_fail("%s", store_error(snapshot));
    if (!format_upgrade_store(admin, snapshot, &unreadable))
        return false;
    return snapshot_set_writable(snapshot, false) || admin_fail("%s", store_error(snapshot));
}

static bool install(struct admin *admin, struct store *snapshot, const struct check_report *report)
{
    bool force = admin_option(admin, OPTION_FORCE);
    const char *kept = NULL;
    if (report->faults && !force)
        return admin_fail("the backup has %zu faults; --force restores it all the same",
                          report->faults);
    if (!snapshot_restore(admin->store, snapshot, force, &kept)) {
        admin_fail("%s", store_error(admin->store));
        return !force &&
               admin_fail("nothing was restored; --force replaces a registry, and keeps its files");
    }
    progress_clear();
    printf("restored and verified; records: %zu, domains: %zu\n", report->records, report->domains);
    if (kept)
        printf("the files of the registry that was there are in %s\n", kept);
    admin_say("payments, suspensions and changes of secrets since the backup are undone, and later "
              "cluster ids, repository ids and message numbers will be given out again");
    if (admin->config.srs_key && access(admin->config.srs_key, F_OK) == 0)
        admin_say("so are changes to OpenPGP keys, roles, prices, parameters, schedules and "
                  "invoices, and "
                  "later ActionIds could be run again");
    admin_say("if a zone's last file is gone, write it with --last-serial and the serial that its "
              "name servers have");
    return true;
}

bool command_restore(struct admin *admin)
{
    if (!takes_backups(admin))
        return false;
    progress_start("reading the backup");
    struct store *snapshot = snapshot_from_backup(admin->store, admin->arguments.items[0]);
    if (!snapshot)
        return admin_fail("%s", store_error(admin->store));
    struct check_report report;
    bool restored = verify_pages(snapshot) && upgrade_if_due(admin, snapshot) &&
                    verify_records(admin, snapshot, &report) && install(admin, snapshot, &report);
    store_close(snapshot);
    return restored;
}
