#include "tools/srrpadm/escrow/pack.h"

#include "common/base/date.h"
#include "common/base/file.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/openpgp/armour.h"
#include "tools/srrpadm/escrow/tar.h"

#include <errno.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define MEBIBYTE (INT64_C(1024) * 1024)
#define EXPIRY_WARNING_DAYS 30

static const char *option_or(const struct admin *admin, enum option option, const char *setting)
{
    const char *value = admin_option(admin, option);
    return value ? value : setting;
}

static void warn_of_expiry(struct admin *admin, const char *path, int64_t until)
{
    if (until && until - time(NULL) < EXPIRY_WARNING_DAYS * DATE_DAY)
        admin_say("the key in %s expires on %s, and no deposit can be packed with it after that",
                  path, date_format(&admin->arena, until));
}

static bool read_agent_key(struct admin *admin, struct pack_keys *keys)
{
    const char *path = option_or(admin, OPTION_AGENT_KEY, admin->config.escrow_agent_key), *fault;
    if (!path)
        return admin_fail(
            "--pack needs the escrow agent's public key: set agent-key under [escrow] "
            "in %s, or give --agent-key FILE",
            admin->config_path);
    struct buffer bytes = {.arena = &admin->arena};
    if (!file_read(&bytes, path, &fault))
        return admin_fail("the escrow agent's key: %s", fault);
    struct list found = {0};
    int64_t until = 0;
    fault = openpgp_read_public_keys(keys->openpgp, &admin->arena, buffer_text(&bytes),
                                     bytes.length, &found);
    keys->agent = list_first(&found);
    if (!fault && found.count > 1)
        fault = "the file has several keys; export only the one that is for deposits";
    if (!fault)
        fault = openpgp_check_recipient(keys->openpgp, keys->agent, &until);
    if (fault)
        return admin_fail("the escrow agent's key in %s cannot be used: %s", path, fault);
    warn_of_expiry(admin, path, until);
    return true;
}

static bool read_signing_key(struct admin *admin, struct pack_keys *keys)
{
    const char *path = option_or(admin, OPTION_SIGNING_KEY, admin->config.escrow_signing_key);
    const char *fault;
    if (!path)
        return admin_fail("--pack needs a key to sign with: set signing-key under [escrow] in %s, "
                          "or give --signing-key FILE",
                          admin->config_path);
    keys->signer = file_read_text(&admin->arena, path, &fault);
    if (!keys->signer)
        return admin_fail("the signing key: %s; %s", fault,
                          access(path, F_OK) == 0
                              ? "it must be as gpg --armor --export-secret-keys writes it"
                              : "srrpadm escrow-key create makes one");
    int64_t until;
    fault = openpgp_check_signer(keys->openpgp, keys->signer, &until);
    if (fault)
        return admin_fail("the signing key in %s cannot be used: %s", path, fault);
    warn_of_expiry(admin, path, until);
    return true;
}

bool pack_read_keys(struct admin *admin, struct pack_keys *keys)
{
    const char *error;
    keys->openpgp = openpgp_open(&admin->arena, &error);
    if (!keys->openpgp)
        return admin_fail("%s", error);
    return read_agent_key(admin, keys) && read_signing_key(admin, keys);
}

/* Takes the encrypted message, and writes it as signed parts. */
struct parts {
    const struct pack_keys *keys;
    struct output *output;
    int64_t size_limit;
    int64_t number;
    struct replacement part; /* its `file` is NULL between parts */
    int64_t size;
    bool failed; /* and has said why */
};

static bool read_file(void *file, void *out, size_t room, size_t *length)
{
    *length = fread(out, 1, room, file);
    return !ferror(file);
}

static bool sign_part(const struct parts *parts, struct buffer *signature)
{
    FILE *file = parts->part.file;
    if (fflush(file) != 0 || fseek(file, 0, SEEK_SET) != 0)
        return admin_fail("cannot write %s: %s", parts->part.path, strerror(errno));
    const char *fault = openpgp_sign_stream(parts->keys->openpgp, parts->keys->signer,
                                            (struct openpgp_source){read_file, file}, signature);
    return !fault || admin_fail("cannot sign %s: %s", parts->part.path, fault);
}

static bool write_signature(const struct parts *parts, const struct buffer *signature)
{
    struct output *output = parts->output;
    const char *path = text_join(output->arena, output_stem(output, parts->number), ".sig");
    if (output->document->config->escrow_signature == CONFIG_SIGNATURE_BINARY)
        return output_write_bytes(output, path, signature->data, signature->length);
    const char *text = armour_write(output->arena, ARMOUR_SIGNATURE, signature);
    return output_write_bytes(output, path, text, strlen(text));
}

static bool end_part(struct parts *parts, bool keep)
{
    struct buffer signature = {.arena = parts->output->arena};
    bool done = output_end_file(parts->output, &parts->part, keep && sign_part(parts, &signature));
    parts->part.file = NULL;
    return done && write_signature(parts, &signature);
}

static bool begin_part(struct parts *parts)
{
    struct replacement part;
    if (!output_begin_file(parts->output, &part, output_data_path(parts->output, ++parts->number)))
        return false;
    parts->part = part;
    parts->size = 0;
    return true;
}

static bool add_to_parts(struct parts *parts, const char *bytes, size_t length)
{
    while (length > 0) {
        if (!parts->part.file && !begin_part(parts))
            return false;
        int64_t room = parts->size_limit - parts->size;
        size_t count = (int64_t)length < room ? length : (size_t)room;
        if (fwrite(bytes, 1, count, parts->part.file) != count)
            return admin_fail("cannot write %s: %s", parts->part.path, strerror(errno));
        parts->size += (int64_t)count;
        bytes += count;
        length -= count;
        if (parts->size == parts->size_limit && !end_part(parts, true))
            return false;
    }
    return true;
}

static bool take_encrypted(void *context, const void *bytes, size_t length)
{
    struct parts *parts = context;
    parts->failed = parts->failed || !add_to_parts(parts, bytes, length);
    return !parts->failed;
}

bool pack_write(const struct pack_keys *keys, struct output *output, const struct stream *xml)
{
    struct arena *arena = output->arena;
    const struct document *document = output->document;
    const char *stem = output_stem(output, 1), *slash = strrchr(stem, '/');
    const char *name = slash ? slash + 1 : stem;
    struct stream archive =
        tar_wrap(arena, text_join(arena, name, ".xml"), document->deposit->watermark, xml);
    int64_t mebibytes = output->file ? 0 : document->config->escrow_part_size;
    struct parts parts = {
        .keys = keys, .output = output, .size_limit = mebibytes ? mebibytes * MEBIBYTE : INT64_MAX};
    progress_start_bar("packing", (size_t)archive.size);
    const char *fault = openpgp_encrypt(keys->openpgp, keys->agent, text_join(arena, name, ".tar"),
                                        (struct openpgp_source){stream_read, &archive},
                                        (struct openpgp_sink){take_encrypted, &parts});
    if (fault && !parts.failed && !archive.failed)
        admin_fail("cannot encrypt the deposit: %s", fault);
    bool done = !fault && !parts.failed && !archive.failed;
    return parts.part.file ? end_part(&parts, done) : done;
}
