/* The functions of openpgp.h that need the library. */
#include "common/base/date.h"
#include "common/base/module.h"
#include "common/base/text.h"
#include "common/openpgp/armour.h"
#include "common/openpgp/cache.h"
#include "common/openpgp/openpgp.h"
#include "common/openpgp/stored_key.h"

#include <stdlib.h>
#include <string.h>

#define KEY_FILE_LIMIT ((size_t)1024 * 1024)
#define KEYS_IN_FILE_LIMIT 32
#define ARMOURED_SIGNATURE_LIMIT ((size_t)32 * 1024)

struct openpgp {
    const struct library *library;
    struct cache cache;
};

/* Each verdict as a fault, and as the state of a key. */
static const struct {
    const char *fault, *state;
} verdicts[] = {
    [LIBRARY_GOOD] = {NULL, "valid"},
    [LIBRARY_REVOKED] = {"the key is revoked", "revoked"},
    [LIBRARY_EXPIRED] = {"the key has expired", "expired"},
    [LIBRARY_NOT_YET_VALID] = {"the key's date of creation is in the future", "not valid yet"},
    [LIBRARY_NOT_SELF_SIGNED] = {"the key has no valid self-signature", "not self-signed"},
    [LIBRARY_NOT_FOR_SIGNING] = {"the key is not for signing", "not for signing"},
    [LIBRARY_NOT_FOR_ENCRYPTING] = {.fault = "the key is not for encrypting"},
    [LIBRARY_LOCKED] = {.fault = "the key has a pass-phrase, or its secret is missing"},
    [LIBRARY_OTHER_SIGNER] = {.fault = "the signature is by an unknown key"},
    [LIBRARY_MISMATCH] = {.fault = "the signature does not match the document"},
    [LIBRARY_SIGNATURE_EXPIRED] = {.fault = "the signature has expired"},
};

struct openpgp *openpgp_open(struct arena *arena, const char **error)
{
    static const struct module module = {.package = "srrpd-openpgp",
                                         .symbol = "openpgp_library",
                                         .feature = "OpenPGP",
                                         .build_package = "librnp-dev"};
    const struct library *library = module_load(arena, &module, error);
    if (!library)
        return NULL;
    struct openpgp *openpgp = calloc(1, sizeof *openpgp);
    if (!openpgp)
        abort();
    openpgp->library = openpgp->cache.library = library;
    return openpgp;
}

void openpgp_close(struct openpgp *openpgp)
{
    if (openpgp)
        cache_clear(&openpgp->cache);
    free(openpgp);
}

static const char *export_stored(const struct library *library, struct arena *arena,
                                 struct library_key *key, const char **stored)
{
    struct buffer packets = {.arena = arena}, again = {.arena = arena};
    struct packet_key checked;
    if (!library->export_public(key, &packets))
        return PACKET_DAMAGED_KEY;
    *stored = stored_key_write(arena, library->fingerprint(key), &packets);
    /* Copies that were merged may pass the limits together. */
    return stored_key_read(*stored, &again, &checked);
}

static const char *make_stored(const struct library *library, struct arena *arena,
                               struct packet_bytes packets, const char **stored)
{
    struct library_key *key = library->load(packets, false);
    if (!key)
        return PACKET_DAMAGED_KEY;
    const char *fault = export_stored(library, arena, key, stored);
    library->unload(key);
    return fault;
}

/* Two copies of a key become one, so that the older cannot hide the other's revocation. */
static const char *add_stored(const struct library *library, struct arena *arena,
                              const char *stored, struct list *keys)
{
    const char *fingerprint = openpgp_fingerprint(arena, stored);
    for (size_t i = 0; i < keys->count; i++) {
        if (!text_starts(keys->items[i], fingerprint))
            continue;
        struct buffer both = {.arena = arena};
        armour_decode(keys->items[i] + strlen(fingerprint) + 1, &both);
        armour_decode(stored + strlen(fingerprint) + 1, &both);
        return make_stored(library, arena, packet_bytes_of(&both), &keys->items[i]);
    }
    list_add(arena, keys, stored);
    return NULL;
}

static const char *read_public_key(const struct library *library, struct arena *arena,
                                   struct packet_bytes *rest, struct list *keys)
{
    struct packet_key key;
    const char *stored;
    const char *fault = packet_take_key(rest, &key);
    if (key.has_secret_packets)
        return "this is a secret key: give only the public key, as gpg --export writes it";
    if (!fault)
        fault = make_stored(library, arena, key.bytes, &stored);
    return fault ? fault : add_stored(library, arena, stored, keys);
}

const char *openpgp_read_public_keys(struct openpgp *openpgp, struct arena *arena,
                                     const char *bytes, size_t length, struct list *keys)
{
    if (length > KEY_FILE_LIMIT)
        return "this is too large to be an OpenPGP key";
    struct buffer packets = {.arena = arena};
    const char *fault = armour_read(bytes, length, &packets);
    struct packet_bytes rest = packet_bytes_of(&packets);
    for (size_t count = 0; !fault && (count == 0 || rest.length > 0); count++) {
        if (count == KEYS_IN_FILE_LIMIT)
            return arena_format(arena, "there are more than %d keys", KEYS_IN_FILE_LIMIT);
        fault = read_public_key(openpgp->library, arena, &rest, keys);
    }
    return fault;
}

/* One attempt to verify, with one key. */
struct attempt {
    struct packet_bytes document, signature, key_id;
    bool is_signer, has_sha1_signature;
};

static bool is_fault_of_key(enum library_verdict verdict)
{
    return verdict >= LIBRARY_REVOKED && verdict <= LIBRARY_LOCKED;
}

static const char *try_key(struct openpgp *openpgp, enum cache_kind kind, const char *key,
                           struct attempt *attempt)
{
    const char *fault;
    struct cached_key *cached = cache_find(&openpgp->cache, kind, key, &fault);
    if (!cached)
        return fault;
    enum library_verdict verdict = LIBRARY_OTHER_SIGNER;
    if (openpgp->library->has_key_id(cached->key, attempt->key_id))
        verdict = openpgp->library->verify(cached->key, attempt->document, attempt->signature);
    cached->refused |= is_fault_of_key(verdict);
    attempt->is_signer = verdict != LIBRARY_OTHER_SIGNER;
    attempt->has_sha1_signature = cached->has_sha1_signature;
    return verdicts[verdict].fault;
}

/*
 * A revocation counts whatever its hash, so the first try trusts SHA-1. If SHA-1 is not allowed, a
 * key that has any must then pass without it too.
 */
static const char *verify_with(struct openpgp *openpgp, const char *key, bool allow_sha1,
                               struct attempt *attempt)
{
    const char *fault = try_key(openpgp, CACHE_PUBLIC, key, attempt);
    if (fault || allow_sha1 || !attempt->has_sha1_signature)
        return fault;
    if (try_key(openpgp, CACHE_PUBLIC_WITHOUT_SHA1, key, attempt))
        return "the key is self-signed with SHA-1, which is not allowed";
    return NULL;
}

static const char *prepare_attempt(struct arena *arena, const struct openpgp_signed *message,
                                   struct attempt *attempt)
{
    struct buffer packets = {.arena = arena};
    size_t length = strlen(message->signature);
    if (length > ARMOURED_SIGNATURE_LIMIT)
        return "the signature is too long";
    const char *fault = armour_read(message->signature, length, &packets);
    if (fault)
        return fault;
    *attempt =
        (struct attempt){.document = {(const unsigned char *)message->bytes, message->length},
                         .signature = packet_bytes_of(&packets)};
    return packet_check_signature(attempt->signature, message->allow_sha1, &attempt->key_id);
}

const char *openpgp_verify(struct openpgp *openpgp, struct arena *arena, const struct list *keys,
                           const struct openpgp_signed *message, const char **signer)
{
    struct attempt prepared;
    const char *fault = prepare_attempt(arena, message, &prepared);
    if (fault)
        return fault;
    fault = verdicts[LIBRARY_OTHER_SIGNER].fault;
    for (size_t i = 0; i < keys->count; i++) {
        struct attempt attempt = prepared;
        const char *own_fault = verify_with(openpgp, keys->items[i], message->allow_sha1, &attempt);
        if (!own_fault) {
            *signer = keys->items[i];
            return NULL;
        }
        if (attempt.is_signer)
            fault = own_fault;
    }
    return fault;
}

static enum library_verdict judge(struct openpgp *openpgp, struct cached_key *cached,
                                  enum library_use use, int64_t *until)
{
    enum library_verdict verdict = openpgp->library->judge(cached->key, use, until);
    cached->refused |= verdict != LIBRARY_GOOD;
    return verdict;
}

/* The secret key for signing, or the stored key for encrypting, if it can be used now. */
static struct library_key *find_usable_key(struct openpgp *openpgp, const char *text,
                                           enum library_use use, int64_t *until, const char **fault)
{
    enum cache_kind kind = use == LIBRARY_SIGNING ? CACHE_SECRET : CACHE_PUBLIC;
    struct cached_key *cached = cache_find(&openpgp->cache, kind, text, fault);
    if (!cached)
        return NULL;
    *fault = verdicts[judge(openpgp, cached, use, until)].fault;
    return *fault ? NULL : cached->key;
}

const char *openpgp_sign_stream(struct openpgp *openpgp, const char *secret_key,
                                struct openpgp_source document, struct buffer *signature)
{
    const char *fault;
    int64_t until;
    struct library_key *key = find_usable_key(openpgp, secret_key, LIBRARY_SIGNING, &until, &fault);
    if (key && !openpgp->library->sign(key, document, signature))
        return "librnp cannot sign with the key";
    return fault;
}

const char *openpgp_sign(struct openpgp *openpgp, struct arena *arena, const char *secret_key,
                         const char *text, const char **signature)
{
    struct buffer packets = {.arena = arena};
    struct packet_bytes bytes = {(const unsigned char *)text, strlen(text)};
    struct openpgp_source document = {packet_bytes_read, &bytes};
    const char *fault = openpgp_sign_stream(openpgp, secret_key, document, &packets);
    if (!fault)
        *signature = armour_write(arena, ARMOUR_SIGNATURE, &packets);
    return fault;
}

const char *openpgp_encrypt(struct openpgp *openpgp, const char *key, const char *file_name,
                            struct openpgp_source data, struct openpgp_sink message)
{
    const char *fault;
    int64_t until;
    struct library_key *recipient =
        find_usable_key(openpgp, key, LIBRARY_ENCRYPTING, &until, &fault);
    if (recipient && !openpgp->library->encrypt(recipient, file_name, data, message))
        return "librnp cannot encrypt to the key";
    return fault;
}

const char *openpgp_check_recipient(struct openpgp *openpgp, const char *key, int64_t *until)
{
    const char *fault;
    find_usable_key(openpgp, key, LIBRARY_ENCRYPTING, until, &fault);
    return fault;
}

const char *openpgp_check_signer(struct openpgp *openpgp, const char *secret_key, int64_t *until)
{
    const char *fault;
    find_usable_key(openpgp, secret_key, LIBRARY_SIGNING, until, &fault);
    return fault;
}

const char *openpgp_check_secret_key(struct openpgp *openpgp, struct arena *arena,
                                     const char *secret_key)
{
    (void)arena;
    int64_t until;
    return openpgp_check_signer(openpgp, secret_key, &until);
}

const char *openpgp_derive_key(struct openpgp *openpgp, struct arena *arena, const char *secret_key,
                               unsigned char derived[SECRET_KEY_SIZE])
{
    (void)arena;
    const char *fault;
    const struct cached_key *cached = cache_find(&openpgp->cache, CACHE_SECRET, secret_key, &fault);
    if (cached)
        memcpy(derived, cached->derived, SECRET_KEY_SIZE);
    return fault;
}

const char *openpgp_generate_key(struct openpgp *openpgp, struct arena *arena, const char *user_id,
                                 enum openpgp_algorithm algorithm, const char **secret_key)
{
    struct buffer packets = {.arena = arena};
    if (!openpgp->library->generate(user_id, algorithm, &packets))
        return "librnp cannot make a key; its user id must be shorter than 128 bytes";
    *secret_key = armour_write(arena, ARMOUR_SECRET_KEY, &packets);
    return NULL;
}

const char *openpgp_public_half(struct openpgp *openpgp, struct arena *arena,
                                const char *secret_key, const char **key)
{
    const char *fault;
    const struct cached_key *cached = cache_find(&openpgp->cache, CACHE_SECRET, secret_key, &fault);
    return cached ? export_stored(openpgp->library, arena, cached->key, key) : fault;
}

static bool needs_sha1(struct openpgp *openpgp, const char *key)
{
    const char *fault;
    int64_t until;
    struct cached_key *cached = cache_find(&openpgp->cache, CACHE_PUBLIC_WITHOUT_SHA1, key, &fault);
    return !cached || judge(openpgp, cached, LIBRARY_SIGNING, &until) != LIBRARY_GOOD;
}

const char *openpgp_key_state(struct openpgp *openpgp, struct arena *arena, const char *key)
{
    const char *fault;
    int64_t until;
    struct cached_key *cached = cache_find(&openpgp->cache, CACHE_PUBLIC, key, &fault);
    if (!cached)
        return fault;
    enum library_verdict verdict = judge(openpgp, cached, LIBRARY_SIGNING, &until);
    const char *state = verdicts[verdict].state;
    if (verdict != LIBRARY_GOOD)
        return state;
    if (until)
        state = text_join(arena, state, " until ", date_format(arena, until));
    if (cached->has_sha1_signature && needs_sha1(openpgp, key))
        state = text_join(arena, state, ", if SHA-1 is allowed");
    return state;
}
