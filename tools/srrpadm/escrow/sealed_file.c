#include "tools/srrpadm/escrow/sealed_file.h"

#include "common/base/file.h"
#include "tools/srrpadm/shared/admin.h"

#include <errno.h>
#include <sodium.h>
#include <string.h>
#include <unistd.h>

#define BLOCK_BYTES 65536

struct sealed_file {
    const char *folder;
    FILE *file;
    unsigned char key[crypto_stream_chacha20_KEYBYTES];
    int64_t size;
    uint64_t block_number; /* the nonce of the next block */
    size_t filled, taken;  /* of `block` */
    unsigned char block[BLOCK_BYTES];
};

static bool fail(const struct sealed_file *sealed, const char *verb)
{
    return admin_fail("cannot %s a temporary file in %s: %s", verb, sealed->folder,
                      strerror(errno));
}

struct sealed_file *sealed_file_open(struct arena *arena, const char *folder)
{
    struct sealed_file *sealed = arena_allocate(arena, sizeof *sealed);
    sealed->folder = folder;
    crypto_stream_chacha20_keygen(sealed->key);
    int descriptor = file_open_temporary(folder);
    if (descriptor >= 0 && (sealed->file = fdopen(descriptor, "w+")))
        return sealed;
    admin_fail("cannot write in the folder %s: %s", folder, strerror(errno));
    if (descriptor >= 0)
        close(descriptor);
    return NULL;
}

void sealed_file_close(struct sealed_file *sealed)
{
    if (!sealed)
        return;
    fclose(sealed->file);
    sodium_memzero(sealed, sizeof *sealed);
}

/* The same step encrypts and decrypts. */
static void apply_key(struct sealed_file *sealed)
{
    unsigned char nonce[crypto_stream_chacha20_NONCEBYTES];
    _Static_assert(sizeof nonce == sizeof sealed->block_number, "a block's number is its nonce");
    memcpy(nonce, &sealed->block_number, sizeof nonce);
    sealed->block_number++;
    crypto_stream_chacha20_xor(sealed->block, sealed->block, sealed->filled, nonce, sealed->key);
}

static bool write_block(struct sealed_file *sealed)
{
    size_t length = sealed->filled;
    apply_key(sealed);
    sealed->filled = 0;
    return fwrite(sealed->block, 1, length, sealed->file) == length || fail(sealed, "write");
}

bool sealed_file_add(struct sealed_file *sealed, const char *bytes, size_t length)
{
    sealed->size += (int64_t)length;
    while (length > 0) {
        size_t room = BLOCK_BYTES - sealed->filled, part = length < room ? length : room;
        memcpy(sealed->block + sealed->filled, bytes, part);
        sealed->filled += part;
        bytes += part;
        length -= part;
        if (sealed->filled == BLOCK_BYTES && !write_block(sealed))
            return false;
    }
    return true;
}

int64_t sealed_file_size(const struct sealed_file *sealed)
{
    return sealed->size;
}

bool sealed_file_rewind(struct sealed_file *sealed)
{
    if (!write_block(sealed))
        return false;
    sealed->block_number = 0;
    return (fflush(sealed->file) == 0 && fseek(sealed->file, 0, SEEK_SET) == 0) ||
           fail(sealed, "write");
}

bool sealed_file_read(struct sealed_file *sealed, char *out, size_t room, size_t *length)
{
    if (sealed->taken == sealed->filled) {
        sealed->taken = 0;
        sealed->filled = fread(sealed->block, 1, BLOCK_BYTES, sealed->file);
        if (ferror(sealed->file))
            return fail(sealed, "read");
        apply_key(sealed);
    }
    size_t left = sealed->filled - sealed->taken;
    *length = room < left ? room : left;
    memcpy(out, sealed->block + sealed->taken, *length);
    sealed->taken += *length;
    return true;
}
