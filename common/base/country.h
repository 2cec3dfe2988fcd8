/* Countries, by the two-letter codes of ISO 3166-1. */
#ifndef BASE_COUNTRY_H
#define BASE_COUNTRY_H

#include "common/base/common.h"

/* Returns whether the code, in upper case, is assigned. */
bool country_is_known(const char *code);

#endif
