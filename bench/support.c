#include "bench/support.h"

#include "common/base/buffer.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Noreturn void fail(const char *what, const char *detail)
{
    fprintf(stderr, "%s: %s: %s\n", program_invocation_short_name, what, detail);
    exit(EXIT_FAILURE);
}

struct list read_texts(struct arena *arena)
{
    struct buffer input = {.arena = arena};
    char bytes[65536];
    for (size_t got; (got = fread(bytes, 1, sizeof bytes, stdin)) > 0;)
        buffer_append(&input, bytes, got);
    if (ferror(stdin) || input.length == 0)
        fail("standard input", "no text could be read");
    struct list texts = {0};
    for (size_t start = 0; start < input.length; start += strlen(input.data + start) + 1)
        list_add(arena, &texts, input.data + start);
    return texts;
}

void write_text(const char *text)
{
    if (fwrite(text, strlen(text) + 1, 1, stdout) != 1)
        fail("standard output", strerror(errno));
}
