/* RFC 5730's result codes. */
#ifndef EPP_CODES_H
#define EPP_CODES_H

#include "common/registry/call/result.h"

/* The usual code for one of the registry's results. */
int epp_code_of_result(enum result result);

/* The RFC's text for a code. */
const char *epp_code_text(int code);

#endif
