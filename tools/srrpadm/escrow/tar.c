#include "tools/srrpadm/escrow/tar.h"

#include "common/base/text.h"

#include <string.h>

#define BLOCK_BYTES 512
#define NUMBER_LIMIT INT64_C(077777777777)
#define PLAIN_FILE '0'
#define PAX_HEADER 'x'

struct header {
    char name[100], mode[8], user[8], group[8], size[12], modified[12], checksum[8];
    char type, link[100], magic[6], version[2], unused[247];
};
_Static_assert(sizeof(struct header) == BLOCK_BYTES, "a header is one block");

static const char zeros[2 * BLOCK_BYTES];

/* The field gets octal digits and a NUL. */
static void set_number(char *field, size_t size, int64_t number)
{
    field[size - 1] = '\0';
    for (size_t place = size - 1; place > 0; number /= 8)
        field[--place] = (char)('0' + number % 8);
}

static void add_header(struct stream *archive, char type, const char *name, int64_t size,
                       int64_t modified)
{
    struct header *header = arena_allocate(archive->arena, sizeof *header);
    memcpy(header->name, name, strnlen(name, sizeof header->name));
    set_number(header->mode, sizeof header->mode, 0600);
    set_number(header->user, sizeof header->user, 0);
    set_number(header->group, sizeof header->group, 0);
    set_number(header->size, sizeof header->size, size <= NUMBER_LIMIT ? size : 0);
    set_number(header->modified, sizeof header->modified, modified <= NUMBER_LIMIT ? modified : 0);
    header->type = type;
    memcpy(header->magic, "ustar", sizeof header->magic);
    memset(header->version, '0', sizeof header->version);

    /* The checksum's own field counts as spaces. */
    int64_t sum = 0;
    memset(header->checksum, ' ', sizeof header->checksum);
    for (size_t i = 0; i < sizeof *header; i++)
        sum += ((const unsigned char *)header)[i];
    set_number(header->checksum, sizeof header->checksum - 1, sum);
    stream_add_bytes(archive, (const char *)header, sizeof *header);
}

static void fill_block(struct stream *archive)
{
    size_t used = (size_t)(archive->size % BLOCK_BYTES);
    stream_add_bytes(archive, zeros, used ? BLOCK_BYTES - used : 0);
}

/* The line starts with its length, of which that number's own digits are a part. */
static const char *pax_line(struct arena *arena, const char *keyword, const char *value)
{
    const char *rest = text_join(arena, " ", keyword, "=", value, "\n");
    for (size_t length = strlen(rest);; length++) {
        const char *line = text_join(arena, text_number(arena, (int64_t)length, 1), rest);
        if (strlen(line) == length)
            return line;
    }
}

static void add_pax_header(struct stream *archive, const char *name, int64_t size, int64_t modified)
{
    struct arena *arena = archive->arena;
    const char *lines = text_join(arena, pax_line(arena, "path", name),
                                  pax_line(arena, "size", text_number(arena, size, 1)));
    add_header(archive, PAX_HEADER, "PaxHeader", (int64_t)strlen(lines), modified);
    stream_add_text(archive, lines);
    fill_block(archive);
}

struct stream tar_wrap(struct arena *arena, const char *name, int64_t modified,
                       const struct stream *content)
{
    struct stream archive = {.arena = arena};
    if (strlen(name) > sizeof((struct header *)NULL)->name || content->size > NUMBER_LIMIT)
        add_pax_header(&archive, name, content->size, modified);
    add_header(&archive, PLAIN_FILE, name, content->size, modified);
    stream_add_stream(&archive, content);
    fill_block(&archive);
    stream_add_bytes(&archive, zeros, sizeof zeros);
    return archive;
}
