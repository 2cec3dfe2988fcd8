/* srrpadm block. */
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/registry/objects/domain.h"
#include "common/registry/operations/block.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/import/block_file.h"
#include "tools/srrpadm/shared/takeover.h"

#include <stdio.h>
#include <string.h>

#define BATCH_NAMES 500

struct batch {
    struct list names;
    size_t added, registered;
};

static void add_batch(struct call *call, void *argument)
{
    struct batch *batch = argument;
    batch->added = batch->registered = 0;
    for (size_t i = 0; i < batch->names.count; i++) {
        if (block_add(call, batch->names.items[i]))
            batch->added++;
        if (domain_load(call, batch->names.items[i]))
            batch->registered++;
    }
}

static bool add_all(struct admin *admin, const struct list *names)
{
    size_t added = 0, registered = 0, outside = 0;
    progress_start("blocking names");
    for (size_t done = 0; done < names->count; done += BATCH_NAMES) {
        size_t left = names->count - done;
        struct batch batch = {
            .names = {names->items + done, left < BATCH_NAMES ? left : BATCH_NAMES}};
        if (!admin_call(admin, STORE_WRITE, add_batch, &batch))
            return false;
        added += batch.added;
        registered += batch.registered;
        progress_count(batch.names.count);
    }
    for (size_t i = 0; i < names->count; i++)
        if (strchr(names->items[i], '.') && !config_zone_of(&admin->config, names->items[i]))
            outside++;
    progress_clear();
    printf("names blocked: %zu, on the list already: %zu\n", added, names->count - added);
    if (registered)
        admin_say("names that are registered, and stay so: %zu", registered);
    if (outside)
        admin_say("names that are in none of the configured zones: %zu", outside);
    return true;
}

static bool parse_arguments(struct admin *admin)
{
    const char *error;
    for (size_t i = 0; i < admin->arguments.count; i++)
        if (!(admin->arguments.items[i] =
                  block_file_parse_name(&admin->arena, admin->arguments.items[i], &error)))
            return admin_fail("%s", error);
    return true;
}

bool command_block_add(struct admin *admin)
{
    return parse_arguments(admin) && add_all(admin, &admin->arguments);
}

bool command_block_import(struct admin *admin)
{
    const char *path = admin->arguments.items[0];
    struct block_file file;
    const char *error = block_file_read(&admin->arena, path, &file);
    if (error)
        return admin_fail("%s; nothing was imported", error);
    for (size_t i = 0; i < file.warnings.count; i++)
        admin_say("%s:%s", path, file.warnings.items[i]);
    return add_all(admin, &file.names);
}

/* The block may have been all that kept the name of someone's name server from being registered. */
static void warn_of_unblocked(struct call *call, struct admin *admin, const char *blocked)
{
    if (strchr(blocked, '.')) {
        takeover_warn_if_freed(call, admin, blocked);
        return;
    }
    for (size_t i = 0; i < call->config->zone_count; i++) {
        const char *zone = call->config->zones[i].name;
        takeover_warn_if_freed(call, admin,
                               text_join(call->arena, blocked, *zone ? "." : "", zone));
    }
}

static void remove_all(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const struct list *names = &admin->arguments;
    struct list seen = {0};
    for (size_t i = 0; i < names->count; i++)
        if (list_add_new(call->arena, &seen, names->items[i]) &&
            !block_remove(call, names->items[i]))
            call_refuse(call, RESULT_NO_SUCH_VALUE,
                        "%s is not on the block list; nothing was removed", names->items[i]);
    for (size_t i = 0; i < seen.count; i++)
        warn_of_unblocked(call, admin, seen.items[i]);
}

bool command_block_remove(struct admin *admin)
{
    return parse_arguments(admin) && admin_call(admin, STORE_WRITE, remove_all, admin);
}

static void print_name(struct call *call, struct store_row row, void *argument)
{
    (void)call;
    buffer_join(&((struct admin *)argument)->out, row.key, "\n");
}

bool command_block_list(struct admin *admin)
{
    return admin_each(admin, range_whole(&block_table.store), print_name, admin);
}
