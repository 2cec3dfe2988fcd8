/* The module srrpd-openpgp.so: all that calls librnp. */
#include "common/base/file.h"
#include "common/base/text.h"
#include "common/openpgp/library.h"

#include <rnp/rnp.h>
#include <rnp/rnp_err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define KEY_ID_LENGTH ((size_t)2 * PACKET_KEY_ID_SIZE) /* in hexadecimal */

#define RSA_BITS 3072
/* Of 9. The higher ones take several times as long, and gain little. */
#define COMPRESSION_LEVEL 3

/* The primary key, or a subkey. */
struct part {
    rnp_key_handle_t handle;
    char *fingerprint;
    int64_t created, expires; /* 0 is never */
    bool revoked, self_signed, locked;
    bool is_for[LIBRARY_USES];
};

struct library_key {
    rnp_ffi_t context;
    struct part *parts; /* the primary key is the first */
    size_t part_count;
};

/* Set while this thread is in the library. */
static _Thread_local bool silent;

static ssize_t write_errors(void *context, const char *bytes, size_t length)
{
    (void)context;
    return silent || file_write_all(STDERR_FILENO, bytes, length) ? (ssize_t)length : 0;
}

/*
 * Debian's librnp reports each bad signature on stderr and has no switch for that, so any client
 * could fill the journal. glibc lets stderr be assigned, and the new stream drops only what the
 * library writes: other threads are heard at all times.
 */
__attribute__((constructor)) static void filter_errors(void)
{
    FILE *filter = fopencookie(NULL, "w", (cookie_io_functions_t){.write = write_errors});
    if (filter && setvbuf(filter, NULL, _IONBF, 0) == 0)
        stderr = filter;
}

static bool succeeded(rnp_result_t result)
{
    return result == RNP_SUCCESS;
}

/* Unlike rnp_input_from_memory, it takes an empty document too. It uses `bytes` up. */
static bool open_input(rnp_input_t *input, struct packet_bytes *bytes)
{
    return succeeded(rnp_input_from_callback(input, packet_bytes_read, NULL, bytes));
}

/* What the caller's own functions write on standard error is not the library's, and is heard. */
static bool read_source(void *context, void *out, size_t room, size_t *length)
{
    const struct openpgp_source *source = context;
    silent = false;
    bool done = source->read(source->context, out, room, length);
    silent = true;
    return done;
}

static bool write_sink(void *context, const void *bytes, size_t length)
{
    const struct openpgp_sink *sink = context;
    silent = false;
    bool done = sink->write(sink->context, bytes, length);
    silent = true;
    return done;
}

static bool append_output(rnp_output_t output, struct buffer *out)
{
    uint8_t *bytes;
    size_t length;
    if (!succeeded(rnp_output_memory_get_buf(output, &bytes, &length, false)))
        return false;
    buffer_append(out, bytes, length);
    return true;
}

static bool export_key(rnp_key_handle_t handle, uint32_t half, struct buffer *packets)
{
    rnp_output_t output = NULL;
    bool done = succeeded(rnp_output_to_memory(&output, 0)) &&
                succeeded(rnp_key_export(handle, output, half | RNP_KEY_EXPORT_SUBKEYS)) &&
                append_output(output, packets);
    rnp_output_destroy(output);
    return done;
}

/* The library's own rules go by a signature's date, which the signer chooses. */
static bool set_hash_rules(rnp_ffi_t context, bool distrust_sha1)
{
    return succeeded(rnp_add_security_rule(context, RNP_FEATURE_HASH_ALG, RNP_ALGNAME_MD5,
                                           RNP_SECURITY_OVERRIDE, 0, RNP_SECURITY_PROHIBITED)) &&
           (distrust_sha1 || succeeded(rnp_remove_security_rule(
                                 context, RNP_FEATURE_HASH_ALG, RNP_ALGNAME_SHA1,
                                 RNP_SECURITY_INSECURE, RNP_SECURITY_REMOVE_ALL, 0, NULL)));
}

static bool load_packets(rnp_ffi_t context, struct packet_bytes packets)
{
    rnp_input_t input = NULL;
    bool done = open_input(&input, &packets) &&
                succeeded(rnp_load_keys(context, RNP_KEYSTORE_GPG, input,
                                        RNP_LOAD_SAVE_PUBLIC_KEYS | RNP_LOAD_SAVE_SECRET_KEYS));
    rnp_input_destroy(input);
    return done;
}

static bool describe_part(struct part *part, bool *is_primary)
{
    rnp_key_handle_t handle = part->handle;
    uint32_t created, lifetime;
    bool valid, expired, has_secret;
    if (!succeeded(rnp_key_is_primary(handle, is_primary)) ||
        !succeeded(rnp_key_get_fprint(handle, &part->fingerprint)) ||
        !succeeded(rnp_key_is_valid(handle, &valid)) ||
        !succeeded(rnp_key_is_expired(handle, &expired)) ||
        !succeeded(rnp_key_is_revoked(handle, &part->revoked)) ||
        !succeeded(rnp_key_get_creation(handle, &created)) ||
        !succeeded(rnp_key_get_expiration(handle, &lifetime)) ||
        !succeeded(rnp_key_allows_usage(handle, "sign", &part->is_for[LIBRARY_SIGNING])) ||
        !succeeded(rnp_key_allows_usage(handle, "encrypt", &part->is_for[LIBRARY_ENCRYPTING])) ||
        !succeeded(rnp_key_have_secret(handle, &has_secret)) ||
        (has_secret && !succeeded(rnp_key_is_locked(handle, &part->locked))))
        return false;
    part->created = created;
    part->expires = lifetime ? part->created + lifetime : 0;
    if (expired && (!lifetime || part->expires > time(NULL)))
        part->expires = time(NULL);
    part->self_signed = valid || expired;
    return true;
}

/* Fails unless the first part is a primary key, and no other is. */
static bool add_part(struct library_key *key, const char *fingerprint)
{
    struct part *parts = realloc(key->parts, (key->part_count + 1) * sizeof *parts);
    if (!parts)
        abort();
    key->parts = parts;
    struct part *part = memset(&parts[key->part_count++], 0, sizeof *part);
    bool is_primary;
    return succeeded(rnp_locate_key(key->context, "fingerprint", fingerprint, &part->handle)) &&
           describe_part(part, &is_primary) && is_primary == (key->part_count == 1);
}

static bool find_parts(struct library_key *key)
{
    rnp_identifier_iterator_t iterator = NULL;
    const char *fingerprint;
    bool sound = succeeded(rnp_identifier_iterator_create(key->context, &iterator, "fingerprint"));
    while (sound && succeeded(rnp_identifier_iterator_next(iterator, &fingerprint)) && fingerprint)
        sound = add_part(key, fingerprint);
    rnp_identifier_iterator_destroy(iterator);
    return sound && key->part_count > 0;
}

static void unload(struct library_key *key)
{
    for (size_t i = 0; i < key->part_count; i++) {
        rnp_key_handle_destroy(key->parts[i].handle);
        rnp_buffer_destroy(key->parts[i].fingerprint);
    }
    rnp_ffi_destroy(key->context);
    free(key->parts);
    free(key);
}

static struct library_key *load(struct packet_bytes packets, bool distrust_sha1)
{
    struct library_key *key = calloc(1, sizeof *key);
    if (!key)
        abort();
    silent = true;
    bool done = succeeded(rnp_ffi_create(&key->context, RNP_KEYSTORE_GPG, RNP_KEYSTORE_GPG)) &&
                set_hash_rules(key->context, distrust_sha1) &&
                load_packets(key->context, packets) && find_parts(key);
    silent = false;
    if (done)
        return key;
    unload(key);
    return NULL;
}

static const char *fingerprint(const struct library_key *key)
{
    return key->parts[0].fingerprint;
}

static bool export_public(struct library_key *key, struct buffer *packets)
{
    rnp_key_handle_t primary = key->parts[0].handle;
    silent = true;
    bool done =
        succeeded(rnp_key_remove_signatures(
            primary, RNP_KEY_SIGNATURE_UNKNOWN_KEY | RNP_KEY_SIGNATURE_NON_SELF_SIG, NULL, NULL)) &&
        export_key(primary, RNP_KEY_EXPORT_PUBLIC, packets);
    silent = false;
    return done;
}

/* The library judges expiry once, when it loads a key, so the dates are compared here. */
static enum library_verdict judge_validity(const struct part *part, int64_t now)
{
    if (part->revoked)
        return LIBRARY_REVOKED;
    if (part->expires && part->expires <= now)
        return LIBRARY_EXPIRED;
    if (part->created > now)
        return LIBRARY_NOT_YET_VALID;
    return part->self_signed ? LIBRARY_GOOD : LIBRARY_NOT_SELF_SIGNED;
}

static enum library_verdict not_for(enum library_use use)
{
    return use == LIBRARY_SIGNING ? LIBRARY_NOT_FOR_SIGNING : LIBRARY_NOT_FOR_ENCRYPTING;
}

/* A subkey is no better than its primary key. */
static enum library_verdict judge_part(const struct library_key *key, const struct part *part,
                                       enum library_use use)
{
    int64_t now = time(NULL);
    enum library_verdict verdict = judge_validity(&key->parts[0], now);
    if (verdict == LIBRARY_GOOD)
        verdict = part->is_for[use] ? judge_validity(part, now) : not_for(use);
    return verdict == LIBRARY_GOOD && part->locked ? LIBRARY_LOCKED : verdict;
}

static enum library_verdict judge(const struct library_key *key, enum library_use use,
                                  int64_t *until)
{
    enum library_verdict verdict = not_for(use);
    int64_t last = 0, primary_expires = key->parts[0].expires;
    for (const struct part *part = key->parts; part < key->parts + key->part_count; part++) {
        enum library_verdict own = judge_part(key, part, use);
        int64_t expires = part->expires ? part->expires : INT64_MAX;
        if (own == LIBRARY_GOOD && expires > last)
            last = expires;
        if (verdict != LIBRARY_GOOD && own != not_for(use))
            verdict = own;
    }
    if (primary_expires && primary_expires < last)
        last = primary_expires;
    *until = last == INT64_MAX ? 0 : last;
    return verdict;
}

/* `name` is a fingerprint, or a key id, which is the end of one. */
static const struct part *find_part(const struct library_key *key, const char *name)
{
    for (const struct part *part = key->parts; part < key->parts + key->part_count; part++) {
        const char *key_id = part->fingerprint + strlen(part->fingerprint) - KEY_ID_LENGTH;
        if (text_equal(name, part->fingerprint) || text_equal(name, key_id))
            return part;
    }
    return NULL;
}

static bool has_key_id(const struct library_key *key, struct packet_bytes key_id)
{
    char name[KEY_ID_LENGTH + 1] = "";
    for (size_t i = 0; i < key_id.length && i < PACKET_KEY_ID_SIZE; i++)
        snprintf(name + 2 * i, 3, "%02X", key_id.start[i]);
    return find_part(key, name) != NULL;
}

/*
 * The library verifies with the fingerprint that a signature names, if it names one. Its
 * rnp_op_verify_signature_get_key goes by the key id, which could name a sounder subkey.
 */
static const struct part *find_signer(const struct library_key *key,
                                      rnp_op_verify_signature_t signature)
{
    rnp_signature_handle_t handle = NULL;
    char *name = NULL;
    bool named = succeeded(rnp_op_verify_signature_get_handle(signature, &handle)) &&
                 succeeded(rnp_signature_get_key_fprint(handle, &name)) &&
                 (name || succeeded(rnp_signature_get_keyid(handle, &name)));
    const struct part *signer = named ? find_part(key, name) : NULL;
    rnp_buffer_destroy(name);
    rnp_signature_handle_destroy(handle);
    return signer;
}

static enum library_verdict judge_signature(const struct library_key *key,
                                            rnp_op_verify_signature_t signature)
{
    const struct part *signer = find_signer(key, signature);
    enum library_verdict verdict =
        signer ? judge_part(key, signer, LIBRARY_SIGNING) : LIBRARY_OTHER_SIGNER;
    if (verdict != LIBRARY_GOOD)
        return verdict;
    /* The library also calls a good signature expired if the signer's clock is ahead of ours. */
    rnp_result_t status = rnp_op_verify_signature_get_status(signature);
    uint32_t created, lifetime;
    if ((!succeeded(status) && status != RNP_ERROR_SIGNATURE_EXPIRED) ||
        !succeeded(rnp_op_verify_signature_get_times(signature, &created, &lifetime)))
        return LIBRARY_MISMATCH;
    return lifetime && (int64_t)created + lifetime <= time(NULL) ? LIBRARY_SIGNATURE_EXPIRED
                                                                 : LIBRARY_GOOD;
}

/* The result of the whole run says less than the status of its one signature. */
static enum library_verdict run_verification(const struct library_key *key, rnp_op_verify_t run)
{
    rnp_op_verify_signature_t signature;
    size_t count;
    (void)rnp_op_verify_execute(run);
    if (!succeeded(rnp_op_verify_get_signature_count(run, &count)) || count != 1 ||
        !succeeded(rnp_op_verify_get_signature_at(run, 0, &signature)))
        return LIBRARY_MISMATCH;
    return judge_signature(key, signature);
}

static enum library_verdict verify(struct library_key *key, struct packet_bytes document,
                                   struct packet_bytes signature)
{
    rnp_input_t document_input = NULL, signature_input = NULL;
    rnp_op_verify_t run = NULL;
    enum library_verdict verdict = LIBRARY_MISMATCH;
    silent = true;
    if (open_input(&document_input, &document) && open_input(&signature_input, &signature) &&
        succeeded(
            rnp_op_verify_detached_create(&run, key->context, document_input, signature_input)))
        verdict = run_verification(key, run);
    rnp_op_verify_destroy(run);
    rnp_input_destroy(signature_input);
    rnp_input_destroy(document_input);
    silent = false;
    return verdict;
}

/* The newest that can be used. But if the primary key can sign it does, since every client knows
 * it. */
static rnp_key_handle_t choose_part(const struct library_key *key, enum library_use use)
{
    if (use == LIBRARY_SIGNING && judge_part(key, key->parts, use) == LIBRARY_GOOD)
        return key->parts[0].handle;
    const struct part *chosen = NULL;
    for (const struct part *part = key->parts; part < key->parts + key->part_count; part++)
        if (judge_part(key, part, use) == LIBRARY_GOOD &&
            (!chosen || part->created >= chosen->created))
            chosen = part;
    return chosen ? chosen->handle : NULL;
}

static bool sign(struct library_key *key, struct openpgp_source document, struct buffer *signature)
{
    rnp_input_t input = NULL;
    rnp_output_t output = NULL;
    rnp_op_sign_t run = NULL;
    silent = true;
    bool done =
        succeeded(rnp_input_from_callback(&input, read_source, NULL, &document)) &&
        succeeded(rnp_output_to_memory(&output, 0)) &&
        succeeded(rnp_op_sign_detached_create(&run, key->context, input, output)) &&
        succeeded(rnp_op_sign_set_hash(run, RNP_ALGNAME_SHA256)) &&
        succeeded(rnp_op_sign_add_signature(run, choose_part(key, LIBRARY_SIGNING), NULL)) &&
        succeeded(rnp_op_sign_execute(run)) && append_output(output, signature);
    rnp_op_sign_destroy(run);
    rnp_output_destroy(output);
    rnp_input_destroy(input);
    silent = false;
    return done;
}

/* Without AEAD, which RFC 4880 does not have. The message has that RFC's integrity packet. */
static bool set_encryption(rnp_op_encrypt_t run, const struct library_key *key,
                           const char *file_name)
{
    return succeeded(rnp_op_encrypt_add_recipient(run, choose_part(key, LIBRARY_ENCRYPTING))) &&
           succeeded(rnp_op_encrypt_set_cipher(run, RNP_ALGNAME_AES_128)) &&
           succeeded(rnp_op_encrypt_set_aead(run, "None")) &&
           succeeded(rnp_op_encrypt_set_compression(run, "ZIP", COMPRESSION_LEVEL)) &&
           succeeded(rnp_op_encrypt_set_file_name(run, file_name)) &&
           succeeded(rnp_op_encrypt_set_file_mtime(run, (uint32_t)time(NULL)));
}

static bool encrypt_data(struct library_key *key, const char *file_name, struct openpgp_source data,
                         struct openpgp_sink message)
{
    rnp_input_t input = NULL;
    rnp_output_t output = NULL;
    rnp_op_encrypt_t run = NULL;
    silent = true;
    bool done = succeeded(rnp_input_from_callback(&input, read_source, NULL, &data)) &&
                succeeded(rnp_output_to_callback(&output, write_sink, NULL, &message)) &&
                succeeded(rnp_op_encrypt_create(&run, key->context, input, output)) &&
                set_encryption(run, key, file_name) && succeeded(rnp_op_encrypt_execute(run)) &&
                succeeded(rnp_output_finish(output));
    rnp_op_encrypt_destroy(run);
    rnp_output_destroy(output);
    rnp_input_destroy(input);
    silent = false;
    return done;
}

static bool start_generating(rnp_op_generate_t *run, rnp_ffi_t context,
                             enum openpgp_algorithm algorithm)
{
    if (algorithm == OPENPGP_ED25519)
        return succeeded(rnp_op_generate_create(run, context, RNP_ALGNAME_EDDSA));
    return succeeded(rnp_op_generate_create(run, context, RNP_ALGNAME_RSA)) &&
           succeeded(rnp_op_generate_set_bits(*run, RSA_BITS)) &&
           succeeded(rnp_op_generate_clear_usage(*run)) &&
           succeeded(rnp_op_generate_add_usage(*run, "sign")) &&
           succeeded(rnp_op_generate_add_usage(*run, "certify"));
}

static bool generate(const char *user_id, enum openpgp_algorithm algorithm, struct buffer *packets)
{
    rnp_ffi_t context = NULL;
    rnp_op_generate_t run = NULL;
    rnp_key_handle_t handle = NULL;
    silent = true;
    bool done = succeeded(rnp_ffi_create(&context, RNP_KEYSTORE_GPG, RNP_KEYSTORE_GPG)) &&
                start_generating(&run, context, algorithm) &&
                succeeded(rnp_op_generate_set_userid(run, user_id)) &&
                succeeded(rnp_op_generate_set_expiration(run, 0)) &&
                succeeded(rnp_op_generate_execute(run)) &&
                succeeded(rnp_op_generate_get_key(run, &handle)) &&
                export_key(handle, RNP_KEY_EXPORT_SECRET, packets);
    rnp_key_handle_destroy(handle);
    rnp_op_generate_destroy(run);
    rnp_ffi_destroy(context);
    silent = false;
    return done;
}

__attribute__((visibility("default"))) const struct library openpgp_library = {
    .version = SRRPD_VERSION,
    .load = load,
    .unload = unload,
    .fingerprint = fingerprint,
    .export_public = export_public,
    .judge = judge,
    .has_key_id = has_key_id,
    .verify = verify,
    .sign = sign,
    .encrypt = encrypt_data,
    .generate = generate,
};
