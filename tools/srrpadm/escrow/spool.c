#include "tools/srrpadm/escrow/spool.h"

#include "common/base/text.h"
#include "tools/srrpadm/shared/admin.h"

#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BLOCK_BYTES 65536

struct spool {
    const char *folder;
    FILE *file;
    unsigned char key[crypto_stream_chacha20_KEYBYTES];
    int64_t size;
    uint64_t block_number; /* the nonce of the next block */
    size_t filled, taken;  /* of `block` */
    unsigned char block[BLOCK_BYTES];
};

static bool fail(const struct spool *spool, const char *verb)
{
    return admin_fail("cannot %s a temporary file in %s: %s", verb, spool->folder, strerror(errno));
}

struct spool *spool_open(struct arena *arena, const char *folder)
{
    struct spool *spool = arena_allocate(arena, sizeof *spool);
    spool->folder = folder;
    crypto_stream_chacha20_keygen(spool->key);
    char *path = text_join(arena, folder, "/.srrpadm-escrow-XXXXXX");
    int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor >= 0 && unlink(path) == 0 && (spool->file = fdopen(descriptor, "w+")))
        return spool;
    admin_fail("cannot write in the folder %s: %s", folder, strerror(errno));
    if (descriptor >= 0)
        close(descriptor);
    return NULL;
}

void spool_close(struct spool *spool)
{
    if (!spool)
        return;
    fclose(spool->file);
    sodium_memzero(spool, sizeof *spool);
}

/* The same step encrypts and decrypts. */
static void apply_key(struct spool *spool)
{
    unsigned char nonce[crypto_stream_chacha20_NONCEBYTES];
    _Static_assert(sizeof nonce == sizeof spool->block_number, "a block's number is its nonce");
    memcpy(nonce, &spool->block_number, sizeof nonce);
    spool->block_number++;
    crypto_stream_chacha20_xor(spool->block, spool->block, spool->filled, nonce, spool->key);
}

static bool write_block(struct spool *spool)
{
    size_t length = spool->filled;
    apply_key(spool);
    spool->filled = 0;
    return fwrite(spool->block, 1, length, spool->file) == length || fail(spool, "write");
}

bool spool_add(struct spool *spool, const char *bytes, size_t length)
{
    spool->size += (int64_t)length;
    while (length > 0) {
        size_t room = BLOCK_BYTES - spool->filled, part = length < room ? length : room;
        memcpy(spool->block + spool->filled, bytes, part);
        spool->filled += part;
        bytes += part;
        length -= part;
        if (spool->filled == BLOCK_BYTES && !write_block(spool))
            return false;
    }
    return true;
}

int64_t spool_size(const struct spool *spool)
{
    return spool->size;
}

bool spool_rewind(struct spool *spool)
{
    if (!write_block(spool))
        return false;
    spool->block_number = 0;
    return (fflush(spool->file) == 0 && fseek(spool->file, 0, SEEK_SET) == 0) ||
           fail(spool, "write");
}

bool spool_read(struct spool *spool, char *out, size_t room, size_t *length)
{
    if (spool->taken == spool->filled) {
        spool->taken = 0;
        spool->filled = fread(spool->block, 1, BLOCK_BYTES, spool->file);
        if (ferror(spool->file))
            return fail(spool, "read");
        apply_key(spool);
    }
    size_t left = spool->filled - spool->taken;
    *length = room < left ? room : left;
    memcpy(out, spool->block + spool->taken, *length);
    spool->taken += *length;
    return true;
}
