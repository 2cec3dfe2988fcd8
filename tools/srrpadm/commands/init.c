/* srrpadm init. */
#include "common/base/file.h"
#include "common/config/config_file.h"
#include "common/dns/name.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/idn_tables.h"
#include "tools/srrpadm/shared/replace.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool read_zones(struct admin *admin, struct list *zones)
{
    const struct list *given = &admin->options[OPTION_ZONE];
    for (size_t i = 0; i < given->count; i++) {
        struct name_fault fault;
        const char *name = name_parse_zone(&admin->arena, given->items[i], &fault);
        if (!name)
            return admin_fail("\"%s\" is not a zone's name: %s", given->items[i], fault.why);
        list_add_new(&admin->arena, zones, name);
    }
    return true;
}

static bool write_config(struct admin *admin, const struct list *zones)
{
    const char *folder = file_folder(&admin->arena, admin->config_path);
    if (zones->count == 0)
        return admin_fail("there is no %s; to write one, name a zone: init --zone NAME",
                          admin->config_path);
    if (mkdir(folder, 0755) != 0 && errno != EEXIST)
        return admin_fail("cannot make %s: %s", folder, strerror(errno));
    struct buffer text = {.arena = &admin->arena};
    struct replacement replacement;
    config_write_template(&text, zones);
    /* It holds no secret as written, and the service's user must be able to read it. */
    if (!replace_begin(&admin->arena, &replacement, admin->config_path, 0644))
        return false;
    fputs(text.data, replacement.file);
    return replace_end(&admin->arena, &replacement, true);
}

bool command_init(struct admin *admin)
{
    struct list zones = {0};
    bool fresh = access(admin->config_path, F_OK) != 0 && errno == ENOENT;
    if (!read_zones(admin, &zones) || (fresh && !write_config(admin, &zones)) ||
        !admin_open(admin, 0))
        return false;
    if (fresh)
        admin_say("wrote %s", admin->config_path);
    for (size_t i = 0; i < zones.count; i++)
        if (!config_find_zone(&admin->config, zones.items[i]))
            return admin_fail("%s exists and is left as it is; add [zone %s] to it",
                              admin->config_path, name_show(zones.items[i]));
    if (!idn_tables_check(admin, IDN_TABLES_READ))
        return false;
    if (!store_create(admin->store))
        return admin_fail("%s", store_error(admin->store));
    admin_say("created an empty registry");
    return true;
}
