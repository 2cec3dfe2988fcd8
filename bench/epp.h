/* EPP's frames, as the load generator writes and checks them. */
#ifndef BENCH_EPP_H
#define BENCH_EPP_H

#include "bench/support.h"

#include <stdbool.h>
#include <stddef.h>

enum epp_load {
    EPP_CHECK,
    EPP_INFO,
    EPP_CREATE,
};

/* Reads the greeting and logs in, on a descriptor that blocks. A refusal ends the program. */
void epp_log_in(int descriptor, const char *id, const char *secret);

/* Returns the length of the frame. `expected` gets a text that only the right reply has. */
size_t epp_write_request(char frame[REQUEST_SIZE], char expected[EXPECTED_SIZE], enum epp_load load,
                         const char *domain);

bool epp_is_whole(const char *frame, size_t length);

/* Ends the program unless the frame, which a NUL follows, has the code 1000 and that text. */
void epp_check_reply(const char *frame, const char *expected);

#endif
