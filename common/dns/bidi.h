/* IDNA's rule for names with right-to-left characters (RFC 5893). libidn2 checks only a part. */
#ifndef DNS_BIDI_H
#define DNS_BIDI_H

#include "common/base/arena.h"

/* How a name in its stored form breaks the rule, as words that follow the name; or NULL. */
const char *bidi_fault(struct arena *arena, const char *name);

#endif
