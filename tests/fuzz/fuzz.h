/* What the libFuzzer targets share. Each target is one file that defines fuzz_one. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include "common/base/buffer.h"

struct fuzz_input {
    struct arena *arena; /* freed after the run */
    const char *bytes;   /* not followed by a NUL, so that reading past the end is seen */
    size_t length;
};

void fuzz_one(struct fuzz_input input);

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))
_Noreturn void fuzz_fail(const char *file, int line, const char *condition);

/* Takes the first byte off, and gives its place in `letters`. Any other byte stands for one too. */
size_t fuzz_select(struct fuzz_input *input, const char *letters);

/* A copy of the input, up to its first NUL. */
char *fuzz_text(struct fuzz_input input);

/* The input as the programs read a text file; NULL if it is not text. */
char *fuzz_file(struct fuzz_input input);

/* Writes the input to a file in memory, which the next call overwrites. Returns its path. */
const char *fuzz_save(struct fuzz_input input);

/* Whether each byte is printable ASCII, or one of `others`. */
bool fuzz_is_printable(const char *text, const char *others);

size_t fuzz_count(const char *text, char character);

/* Whether `fault` starts with the number of one of `line_count` lines, a colon and a cause. */
bool fuzz_names_line(const char *fault, size_t line_count);

/* Whether parsing the name again changes nothing. */
bool fuzz_is_stored_name(struct arena *arena, const char *name);

#endif
