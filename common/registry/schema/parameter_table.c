#include "common/registry/schema/parameter_table.h"

#include "common/registry/call/policy.h"

#define RECORD parameter
static const struct field fields[] = {
    {"name", AT(TEXT, name), REQUIRED, .valid = field_is_word},
    {POLICY_VALUE, AT(LIST, value), REQUIRED, .most = 1},
    {AUTHOR_TIME},
    {AUTHOR_AGENT},
    {AUTHOR_ACTION},
    {AUTHOR_TEXT},
    {0},
};

static const char *key_of_parameter(struct arena *arena, const void *record)
{
    (void)arena;
    return ((const struct parameter *)record)->name;
}

const struct table parameter_table = {
    {POLICY_TABLE, STORE_STATE}, sizeof(struct parameter), fields, key_of_parameter, NULL};
