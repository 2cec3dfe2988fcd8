#include "tools/srrpadm/backup/upgrade.h"

#include "tools/srrpadm/backup/backup.h"
#include "tools/srrpadm/backup/format.h"

#include <stdio.h>

bool command_upgrade(struct admin *admin)
{
    const char *backup = admin_option(admin, OPTION_BACKUP);
    enum format_state state = format_of_store(admin, admin->store);
    if (state == FORMAT_UNKNOWN)
        return false;
    if (state == FORMAT_CURRENT) {
        printf("the store has format %d already\n", STORE_FORMAT);
        return true;
    }
    /* Once an upgrade has begun, a backup could no longer serve to go back. */
    if (backup && state != FORMAT_EARLIER)
        admin_say("no backup is made, since the upgrade had begun already");
    else if (backup && !backup_write(admin, backup))
        return admin_fail("nothing was upgraded");
    size_t unreadable;
    if (!format_upgrade_store(admin, admin->store, &unreadable))
        return admin_fail("the upgrade has stopped; run it again, and it goes on from there");
    printf("upgraded the store to format %d\n", STORE_FORMAT);
    if (unreadable)
        return admin_fail(
            "some records cannot be read, and are left as they were; run srrpadm check");
    return true;
}
