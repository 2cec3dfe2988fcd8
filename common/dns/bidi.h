/* IDNA's rule for names with right-to-left characters (RFC 5893). libidn2 checks only a part. */
#ifndef DNS_BIDI_H
#define DNS_BIDI_H

#include "common/base/arena.h"

/* NULL if a name in stored form keeps the rule; or else the fault, to print after the name. */
const char *bidi_fault(struct arena *arena, const char *name);

#endif
