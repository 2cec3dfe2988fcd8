/* The records of the jobs: when each is to run, and how each run came out. */
#ifndef SCHEMA_SCHEDULE_TABLE_H
#define SCHEMA_SCHEDULE_TABLE_H

#include "common/registry/schema/table.h"

/* In the order in which they run, so that a zone or a report shows what the first two have done. */
enum job {
    JOB_RENEW_DOMAINS,
    JOB_RELEASE_DOMAINS,
    JOB_BUILD_ZONES,
    JOB_DOMAIN_REPORT,
    JOB_STATISTICS,
    JOBS,
};
extern const char *const job_words[];

/* The shortest frequency, in seconds. */
#define SCHEDULE_LEAST_SECONDS 60

/* Who asked for a change, when, by which action and why. */
struct schedule_author {
    int64_t time;
    const char *registrar, *action_id, *text;
};

struct schedule {
    struct record record;
    int64_t number, job;
    const char *parameters;
    const char *frequency; /* as it was given; NULL for a schedule that runs once */
    int64_t first_run;
    int64_t first_day; /* the date of first_run, in the time zone in which it was given */
    int64_t final_run; /* 0 for no end */
    struct schedule_author created, updated, cancelled;

    /* The run that is under way, or that was killed. */
    int64_t running_since;
    const char *running_on, *running_lock;

    /* The latest run that finished: its start, and the time and number of its run log entry. */
    int64_t last_run, last_entry_time, last_entry_number;

    int64_t ended; /* when it was left with no run to come or to finish; part of the key */
};

struct run_log_entry {
    struct record record;
    int64_t time, number; /* the number counts the entries of one second */
    const char *process, *parameters, *status, *control;
    struct list details; /* its lines, as escape_reversibly writes them */
    int64_t started, created;
    int64_t schedule;                  /* in a job's entry */
    const char *registrar, *action_id; /* in one that a registrar has added */
};

extern const struct table schedule_table, run_log_table;

/* Every key ends with the number. The open ones are few, however many have ended. */
struct range schedules_open(struct arena *arena);
struct range schedules_ended(struct arena *arena);

/* Every key of the run log starts with the entry's time, and ends with its number. */
const char *run_log_key(struct arena *arena, int64_t time, int64_t number);
struct range run_log_of_second(struct arena *arena, int64_t time);

#endif
