/* RRP's codes: which one a result has, and which of them a command may give. */
#ifndef RRP_CODES_H
#define RRP_CODES_H

#include "common/base/arena.h"
#include "common/registry/call/result.h"

/* A command's name, and the codes that section 5.2 allows it beyond those that all have. */
struct rrp_verb {
    const char *name, *codes;
};

struct rrp_code {
    int number;
    const char *text;
    int instead[2]; /* the nearest codes, for a command that is not allowed this one */
};

/* NULL if there is none of that name. */
const struct rrp_verb *rrp_find_verb(const char *name);

int rrp_code_of_result(enum result result);

/* The code with this number if the command may give it, or else the nearest. `verb` may be NULL. */
const struct rrp_code *rrp_allowed_code(struct arena *arena, const struct rrp_verb *verb,
                                        int number);

#endif
