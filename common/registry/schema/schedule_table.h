/* The records of the jobs: when each is to run, and how each run came out. */
#ifndef SCHEMA_SCHEDULE_TABLE_H
#define SCHEMA_SCHEDULE_TABLE_H

#include "common/registry/schema/table.h"

struct schedule {
    struct record record;
    int64_t number;
};

struct run_log_entry {
    struct record record;
    int64_t number;
};

extern const struct table schedule_table, run_log_table;

#endif
