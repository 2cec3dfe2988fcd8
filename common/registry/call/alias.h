/* EPP and escrow name a registrar in 3 to 16 characters, so any other id has an alias there. */
#ifndef CALL_ALIAS_H
#define CALL_ALIAS_H

#include "common/base/arena.h"

/* No id has this character, and every alias has. */
#define ALIAS_MARK '.'

/*
 * The id itself if it fits. Otherwise its first 9 characters, the mark, and 6 digits of its hash,
 * as in "registrar.5f09c2". NULL gives NULL.
 */
const char *alias_of_registrar(struct arena *arena, const char *id);

/* Returns whether the text ends as an alias does, with the mark and the digits of a hash. */
bool alias_has_form(const char *text);

#endif
