#include "common/registry/schema/schedule_table.h"

#include "common/base/frequency.h"
#include "common/registry/schema/fields.h"

const char *const job_words[] = {"RenewDomains",         "ReleaseDomains",      "BuildDnsZoneFiles",
                                 "GenerateDomainReport", "GenerateStatsReport", NULL};

static bool is_frequency(struct arena *arena, const char *text)
{
    struct frequency frequency;
    return frequency_parse(arena, text, &frequency) &&
           (frequency.months || frequency.seconds >= SCHEDULE_LEAST_SECONDS);
}

#define RECORD schedule
static const struct field schedule_fields[] = {
    {"number", AT(NUMBER, number), REQUIRED},
    {"process", AT(CHOICE, job), REQUIRED, .choices = job_words},
    {"parameters", AT(TEXT, parameters)},
    {"frequency", AT(TEXT, frequency), .valid = is_frequency},
    {"first-run", AT(TIME, first_run), REQUIRED},
    {"first-day", AT(DATE, first_day), REQUIRED},
    {"final-run", AT(TIME, final_run)},
    {"created", AT(TIME, created.time), REQUIRED},
    {"created-by", AT(TEXT, created.registrar), .valid = field_is_registrar_id},
    {"create-action-id", AT(TEXT, created.action_id), REQUIRED},
    {"create-text", AT(TEXT, created.text)},
    {"updated", AT(TIME, updated.time)},
    {"updated-by", AT(TEXT, updated.registrar), .valid = field_is_registrar_id},
    {"update-action-id", AT(TEXT, updated.action_id)},
    {"update-text", AT(TEXT, updated.text)},
    {"cancelled", AT(TIME, cancelled.time)},
    {"cancelled-by", AT(TEXT, cancelled.registrar), .valid = field_is_registrar_id},
    {"cancel-action-id", AT(TEXT, cancelled.action_id)},
    {"cancel-text", AT(TEXT, cancelled.text)},
    {"running-since", AT(TIME, running_since)},
    {"running-on", AT(TEXT, running_on)},
    {"running-lock", AT(TEXT, running_lock)},
    {"last-run", AT(TIME, last_run)},
    {"last-entry-time", AT(TIME, last_entry_time)},
    {"last-entry-number", AT(NUMBER, last_entry_number)},
    {"ended", AT(TIME, ended)},
    {0},
};
#undef RECORD

struct range schedules_open(struct arena *arena)
{
    return range_under(arena, &schedule_table.store, "open");
}

struct range schedules_ended(struct arena *arena)
{
    return range_under(arena, &schedule_table.store, "ended");
}

static const char *key_of_schedule(struct arena *arena, const void *record)
{
    const struct schedule *schedule = record;
    struct range range = schedule->ended ? schedules_ended(arena) : schedules_open(arena);
    return range_key_of_number(arena, range, schedule->number);
}

const struct table schedule_table = {
    {"schedule", STORE_STATE}, sizeof(struct schedule), schedule_fields, key_of_schedule, NULL};

#define RECORD run_log_entry
static const struct field run_log_fields[] = {
    {"time", AT(TIME, time), REQUIRED},
    {"number", AT(NUMBER, number), REQUIRED},
    {"process", AT(TEXT, process), REQUIRED},
    {"parameters", AT(TEXT, parameters)},
    {"status", AT(TEXT, status), REQUIRED},
    {"control", AT(TEXT, control)},
    {"detail", AT(LIST, details)},
    {"started", AT(TIME, started), REQUIRED},
    {"created", AT(TIME, created), REQUIRED},
    {"schedule", AT(NUMBER, schedule)},
    {"created-by", AT(TEXT, registrar), .valid = field_is_registrar_id},
    {"action-id", AT(TEXT, action_id)},
    {0},
};
#undef RECORD

struct range run_log_of_second(struct arena *arena, int64_t time)
{
    return range_under(arena, &run_log_table.store, key_of_number(arena, time));
}

const char *run_log_key(struct arena *arena, int64_t time, int64_t number)
{
    return range_key_of_number(arena, run_log_of_second(arena, time), number);
}

static const char *key_of_entry(struct arena *arena, const void *record)
{
    const struct run_log_entry *entry = record;
    return run_log_key(arena, entry->time, entry->number);
}

const struct table run_log_table = {
    {"run-log", STORE_JOURNAL}, sizeof(struct run_log_entry), run_log_fields, key_of_entry, NULL};
