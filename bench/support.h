/* What the benchmark's programs share. */
#ifndef BENCH_SUPPORT_H
#define BENCH_SUPPORT_H

#include "common/base/list.h"

/* The room for a request, and for the text that its reply must have. */
#define REQUEST_SIZE 1024
#define EXPECTED_SIZE 128

_Noreturn void fail(const char *what, const char *detail);

/* All of standard input, as texts that each end with a NUL. There is at least one. */
struct list read_texts(struct arena *arena);

/* Writes the text and its NUL to standard output. */
void write_text(const char *text);

#endif
