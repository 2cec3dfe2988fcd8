/*
 * Most of libFuzzer's own changes break XML, and so never reach an action. These mostly keep it
 * whole: they change one value, or remove one attribute or element.
 */
#include "common/base/common.h"

#include <stdlib.h>
#include <string.h>

#define VALUE_LIMIT 600

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t length, size_t limit);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t limit, unsigned seed);

struct document {
    uint8_t *bytes;
    size_t length, limit;
    unsigned seed;
};

struct span {
    size_t start, length;
};

static size_t choose(struct document *document, size_t count)
{
    return (size_t)rand_r(&document->seed) % count;
}

/* Returns whether an attribute's value, or an element's whole text, starts there. */
static bool find_value(const struct document *document, size_t start, struct span *value)
{
    const uint8_t *at = document->bytes + start, *last = document->bytes + document->length;
    bool is_quoted = at[-2] == '=' && at[-1] == '"';
    if (!is_quoted && (at[-1] != '>' || *at == '<' || *at == '\n'))
        return false;
    const uint8_t *end = memchr(at, is_quoted ? '"' : '<', (size_t)(last - at));
    *value = (struct span){start, end ? (size_t)(end - at) : SIZE_MAX};
    return value->length <= VALUE_LIMIT;
}

/* Each is as likely as any other. Its start is 0 if there is none. */
static struct span choose_value(struct document *document)
{
    struct span chosen = {0}, value;
    for (size_t start = 2, count = 0; start < document->length; start++)
        if (find_value(document, start, &value) && choose(document, ++count) == 0)
            chosen = value;
    return chosen;
}

static void replace(struct document *document, struct span old, const uint8_t *bytes, size_t length)
{
    size_t end = old.start + old.length;
    if (document->length - old.length + length > document->limit)
        return;
    memmove(document->bytes + old.start + length, document->bytes + end, document->length - end);
    memcpy(document->bytes + old.start, bytes, length);
    document->length = document->length - old.length + length;
}

/* The new value is made from the old one, from another, or from nothing. */
static void change_value(struct document *document, struct span value)
{
    const struct span sources[] = {value, value, choose_value(document), {0}};
    struct span source = sources[choose(document, COUNT(sources))];
    uint8_t bytes[VALUE_LIMIT];
    memcpy(bytes, document->bytes + source.start, source.length);
    size_t length = source.length, kept = 0;
    if (source.start == value.start || choose(document, 2))
        length = LLVMFuzzerMutate(bytes, length, sizeof bytes);
    for (size_t i = 0; i < length; i++)
        if (bytes[i] >= ' ' && bytes[i] <= '~' && bytes[i] != '"' && bytes[i] != '<')
            bytes[kept++] = bytes[i];
    replace(document, value, bytes, kept);
}

/* Removes what lies between the two marks around the value, and the marks, if they are there. */
static void remove_around(struct document *document, struct span value, char before, char after)
{
    uint8_t *bytes = document->bytes, *rest = bytes + value.start + value.length;
    uint8_t *start = memrchr(bytes, before, value.start);
    uint8_t *end = memchr(rest, after, (size_t)(bytes + document->length - rest));
    if (start && end)
        replace(document, (struct span){(size_t)(start - bytes), (size_t)(end + 1 - start)}, bytes,
                0);
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t limit, unsigned seed)
{
    struct document document = {bytes, length, limit, seed};
    struct span value = choose_value(&document);
    size_t way = choose(&document, 10);
    if (value.start == 0 || way < 2)
        return LLVMFuzzerMutate(bytes, length, limit);
    if (way == 2)
        remove_around(&document, value, ' ', '"');
    else if (way == 3)
        remove_around(&document, value, '<', '>');
    else
        change_value(&document, value);
    return document.length;
}
