#include "tools/srrpadm/shared/last_success.h"

#include "common/base/date.h"
#include "common/dns/name.h"

#include <time.h>

static const struct store_table last_success_table = {"last-success", STORE_STATE};

const char *last_success_job_name(enum regular_job job)
{
    static const char *const names[] = {
        [REGULAR_MAINTAIN] = "maintain",
        [REGULAR_BACKUP] = "backup",
        [REGULAR_ZONE] = "zone",
        [REGULAR_DEPOSIT] = "deposit",
    };
    return names[job];
}

static const char *key_of(struct arena *arena, enum regular_job job, const struct config_zone *zone)
{
    return key_join(arena, last_success_job_name(job), zone ? name_show(zone->name) : NULL);
}

struct recording {
    struct admin *admin;
    const char *key;
};

static bool write_time(void *argument)
{
    const struct recording *recording = argument;
    struct arena *arena = &recording->admin->arena;
    store_put(recording->admin->store, arena, &last_success_table, recording->key,
              date_format_time(arena, time(NULL)));
    return true;
}

void last_success_record(struct admin *admin, enum regular_job job, const struct config_zone *zone)
{
    struct recording recording = {admin, key_of(&admin->arena, job, zone)};
    if (!store_write_note(admin->store, write_time, &recording))
        admin_say("the work is done, but its time could not be recorded for metrics: %s",
                  store_error(admin->store));
}

int64_t last_success_read(struct call *call, enum regular_job job, const struct config_zone *zone)
{
    const char *text =
        store_get(call->store, call->arena, &last_success_table, key_of(call->arena, job, zone));
    int64_t time;
    return text && date_parse_time(text, &time) ? time : 0;
}
