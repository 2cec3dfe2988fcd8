/* RDAP's domain look-ups, as the load generator writes and checks them. */
#ifndef BENCH_RDAP_H
#define BENCH_RDAP_H

#include "bench/support.h"

#include <stdbool.h>
#include <stddef.h>

/* Returns the length of the request. `expected` gets a text that only the right reply has. */
size_t rdap_write_request(char request[REQUEST_SIZE], char expected[EXPECTED_SIZE],
                          const char *domain);

/* A NUL must follow the `length` bytes that have arrived. */
bool rdap_is_whole(const char *reply, size_t length);

/* Ends the program unless the reply has the status 200 and that text. */
void rdap_check_reply(const char *reply, const char *expected);

#endif
