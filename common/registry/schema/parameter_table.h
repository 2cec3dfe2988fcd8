/* The record of a stored [policy] value, which call/policy.h puts in force. Its key is its name. */
#ifndef SCHEMA_PARAMETER_TABLE_H
#define SCHEMA_PARAMETER_TABLE_H

#include "common/registry/schema/author.h"

struct parameter {
    struct record record;
    const char *name;
    struct list value; /* always one item: unlike a text field, that may be empty */
    struct author author;
};

extern const struct table parameter_table;

#endif
