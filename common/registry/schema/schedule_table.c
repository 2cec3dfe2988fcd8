#include "common/registry/schema/schedule_table.h"

#include "common/registry/schema/fields.h"

#define RECORD schedule
static const struct field schedule_fields[] = {{"number", AT(NUMBER, number), REQUIRED}, {0}};
#undef RECORD

static const char *key_of_schedule(struct arena *arena, const void *record)
{
    return key_of_number(arena, ((const struct schedule *)record)->number);
}

const struct table schedule_table = {
    {"schedule", STORE_STATE}, sizeof(struct schedule), schedule_fields, key_of_schedule, NULL};

#define RECORD run_log_entry
static const struct field run_log_fields[] = {{"number", AT(NUMBER, number), REQUIRED}, {0}};
#undef RECORD

static const char *key_of_run(struct arena *arena, const void *record)
{
    return key_of_number(arena, ((const struct run_log_entry *)record)->number);
}

const struct table run_log_table = {
    {"run-log", STORE_JOURNAL}, sizeof(struct run_log_entry), run_log_fields, key_of_run, NULL};
