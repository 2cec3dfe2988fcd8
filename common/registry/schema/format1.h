/*
 * What format 1 has and format 2 has not. Today's tables read all its other records, and keep the
 * attributes that are gone among their unknown ones, until the upgrade converts them.
 */
#ifndef SCHEMA_FORMAT1_H
#define SCHEMA_FORMAT1_H

#include "common/registry/schema/table.h"

/* A line of a domain's history. An upgrade makes an event of each. */
struct history_line {
    struct record record;
    const char *domain;
    int64_t number, time;
    const char *change, *by, *reason;
};

extern const struct table format1_history_table;

/* One name's lines, oldest first. Every key starts with the name. */
struct range format1_history_of(struct arena *arena, const char *name);

#endif
