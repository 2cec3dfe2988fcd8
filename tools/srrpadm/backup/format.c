#include "tools/srrpadm/backup/format.h"

#include "common/base/progress.h"
#include "common/registry/schema/upgrade.h"

static void read_state(struct call *call, void *argument)
{
    enum format_state *state = argument;
    if (store_upgrade_progress(call->store))
        *state = FORMAT_UPGRADING;
    else if (store_needs_upgrade(call->store))
        *state = FORMAT_EARLIER;
    else
        *state = FORMAT_CURRENT;
}

enum format_state format_of_store(struct admin *admin, struct store *store)
{
    enum format_state state;
    return admin_call_on(admin, store, STORE_READ, read_state, &state) ? state : FORMAT_UNKNOWN;
}

struct upgrading {
    struct admin *admin;
    struct upgrade_batch batch;
};

static void run_batch(struct call *call, void *argument)
{
    struct upgrading *upgrading = argument;
    upgrade_run_batch(call, &upgrading->batch);
    for (size_t i = 0; i < upgrading->batch.faults.count; i++)
        admin_warn(upgrading->admin, "%s", upgrading->batch.faults.items[i]);
}

bool format_upgrade_store(struct admin *admin, struct store *store, size_t *unreadable)
{
    struct upgrading upgrading = {.admin = admin};
    const char *doing = NULL;
    *unreadable = 0;
    while (!upgrading.batch.finished) {
        if (!admin_call_on(admin, store, STORE_WRITE, run_batch, &upgrading))
            return false;
        if (upgrading.batch.doing != doing)
            progress_start(upgrading.batch.doing);
        doing = upgrading.batch.doing;
        progress_count(upgrading.batch.rows);
        *unreadable += upgrading.batch.faults.count;
    }
    progress_clear();
    return true;
}
