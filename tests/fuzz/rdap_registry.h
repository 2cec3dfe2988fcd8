/* The registry that the RDAP target asks. */
#ifndef FUZZ_RDAP_REGISTRY_H
#define FUZZ_RDAP_REGISTRY_H

#include "common/config/config.h"

/* Every text that the public must not see has this in it. */
#define PRIVATE_MARKER "PRIVATE"

/* It would break out of a JSON string, an attribute or an element, were it not escaped. */
#define AWKWARD_TEXT "\"'><script>&amp;\\ %2F \xc3\xab\xf0\x9f\xa5\x9d"

/* Opens the scratch registry, and adds contacts, holds, many hosts and registrars' details. */
struct config *rdap_registry_open(struct arena *arena);

#endif
