#include "tests/fuzz/fuzz.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/name.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    struct arena arena = {0};
    fuzz_one((struct fuzz_input){&arena, (const char *)bytes, length});
    arena_free(&arena);
    return 0;
}

void fuzz_fail(const char *file, int line, const char *condition)
{
    fprintf(stderr, "%s:%d: not true: %s\n", file, line, condition);
    abort();
}

size_t fuzz_select(struct fuzz_input *input, const char *letters)
{
    if (input->length == 0)
        return 0;
    input->length--;
    unsigned char byte = (unsigned char)*input->bytes++;
    const char *found = byte ? strchr(letters, byte) : NULL;
    return found ? (size_t)(found - letters) : byte % strlen(letters);
}

char *fuzz_text(struct fuzz_input input)
{
    return arena_copy(input.arena, input.bytes, strnlen(input.bytes, input.length));
}

char *fuzz_file(struct fuzz_input input)
{
    char *text = unicode_decode_file(input.arena, input.bytes, input.length);
    REQUIRE(text || memchr(input.bytes, '\0', input.length));
    REQUIRE(!text || (!strchr(text, '\r') && !text_starts(text, UNICODE_BOM)));
    return text;
}

const char *fuzz_save(struct fuzz_input input)
{
    static int descriptor = -1;
    if (descriptor < 0)
        descriptor = memfd_create("input", MFD_CLOEXEC);
    REQUIRE(descriptor >= 0 && ftruncate(descriptor, 0) == 0);
    REQUIRE(pwrite(descriptor, input.bytes, input.length, 0) == (ssize_t)input.length);
    return arena_format(input.arena, "/proc/self/fd/%d", descriptor);
}

bool fuzz_is_printable(const char *text, const char *others)
{
    while (*text && ((*text >= ' ' && *text <= '~') || strchr(others, *text)))
        text++;
    return !*text;
}

size_t fuzz_count(const char *text, char character)
{
    size_t count = 0;
    for (; (text = strchr(text, character)); text++)
        count++;
    return count;
}

bool fuzz_names_line(const char *fault, size_t line_count)
{
    char *rest;
    unsigned long line = strtoul(fault, &rest, 10);
    return line >= 1 && line <= line_count && text_starts(rest, ": ") && rest[2];
}

bool fuzz_is_stored_name(struct arena *arena, const char *name)
{
    struct name_fault fault;
    return text_equal(name_parse(arena, name, &fault), name);
}
