/* srrpadm zone: the zone's text, and the file that it goes to. */
#include "tools/srrpadm/commands/zone.h"

#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/operations/availability.h"
#include "common/registry/operations/zone.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/last_success.h"
#include "tools/srrpadm/shared/replace.h"
#include "tools/srrpadm/shared/takeover.h"
#include "tools/srrpadm/zone_file/own_records.h"

#include <errno.h>
#include <inttypes.h>
#include <sodium.h>
#include <string.h>
#include <unistd.h>

#define ATTEMPTS 20
#define CHUNK_BYTES 65536
#define SERIAL_PLACE "          "

struct writer {
    crypto_generichash_state hash; /* first, for its wide alignment */
    struct admin *admin;
    const struct config_zone *zone;
    struct own_records own;
    struct list warnings;
    const char *ttl; /* the zone's own, which nearly every record has */

    FILE *file;
    struct buffer chunk;
    long serial_at;
    struct zone_walk walk;
    char fingerprint[2 * crypto_generichash_BYTES_MIN + 1];
    int64_t serial;
    int64_t last_serial; /* one that the name servers may have */
};

static void flush_chunk(struct writer *writer)
{
    struct buffer *chunk = &writer->chunk;
    crypto_generichash_update(&writer->hash, (const unsigned char *)buffer_text(chunk),
                              chunk->length);
    fputs(buffer_text(chunk), writer->file);
    buffer_drop(chunk, chunk->length);
}

static void warn(void *context, const char *text)
{
    struct writer *writer = context;
    struct arena *arena = &writer->admin->arena;
    if (!list_has(&writer->warnings, text))
        list_add(arena, &writer->warnings, arena_string(arena, text));
}

static void emit(void *context, const char *owner, int64_t ttl, const char *type, const char *data)
{
    struct writer *writer = context;
    buffer_join(&writer->chunk, owner, ".\t");
    if (ttl == writer->zone->ttl)
        buffer_add(&writer->chunk, writer->ttl);
    else
        buffer_format(&writer->chunk, "%" PRId64, ttl);
    buffer_join(&writer->chunk, "\tIN\t", type, "\t", data, "\n");
    if (writer->chunk.length >= CHUNK_BYTES)
        flush_chunk(writer);
}

/* The serial depends on all that follows, so its place is left blank for now. */
static void write_soa(struct writer *writer)
{
    const struct config_zone *zone = writer->zone;
    const char *hostmaster = zone->hostmaster ? zone->hostmaster
                                              : text_join(&writer->admin->arena, "hostmaster",
                                                          *zone->name ? "." : "", zone->name);
    buffer_join(&writer->chunk, zone->name, ".\t", writer->ttl, "\tIN\tSOA\t",
                zone->name_servers.items[0], ". ", hostmaster, ". ");
    writer->serial_at = (long)writer->chunk.length;
    buffer_format(&writer->chunk, SERIAL_PLACE " %" PRId64 " %" PRId64 " %" PRId64 " %" PRId64 "\n",
                  zone->refresh, zone->retry, zone->expire, zone->negative_ttl);
}

static void write_records(struct call *call, void *argument)
{
    struct writer *writer = argument;
    struct zone_walk *walk = &writer->walk;
    unsigned char digest[crypto_generichash_BYTES_MIN];
    *walk = (struct zone_walk){.zone = writer->zone,
                               .own = &writer->own.reserved,
                               .addressed = &writer->own.addressed,
                               .emit = emit,
                               .warn = warn,
                               .context = writer};
    crypto_generichash_init(&writer->hash, NULL, 0, sizeof digest);
    write_soa(writer);
    zone_walk(call, walk);
    buffer_add(&writer->chunk, buffer_text(&writer->own.text));
    flush_chunk(writer);
    crypto_generichash_final(&writer->hash, digest, sizeof digest);
    sodium_bin2hex(writer->fingerprint, sizeof writer->fingerprint, digest, sizeof digest);
    walk->state = walk->state ? arena_string(&writer->admin->arena, walk->state) : NULL;
}

static void publish(struct call *call, void *argument)
{
    struct writer *writer = argument;
    writer->serial = zone_publish(call, &writer->walk, writer->fingerprint,
                                  admin_option(writer->admin, OPTION_FORCE));
}

static bool file_ok(bool done)
{
    return done || admin_fail("cannot write the zone: %s", strerror(errno));
}

static bool write_once(struct writer *writer)
{
    struct admin *admin = writer->admin;
    FILE *file = writer->file;
    if (!file_ok(fseek(file, 0, SEEK_SET) == 0 && ftruncate(fileno(file), 0) == 0))
        return false;
    struct store *snapshot = admin_snapshot(admin, false);
    progress_start("writing domains");
    bool written = snapshot && admin_call_on(admin, snapshot, STORE_READ, write_records, writer) &&
                   file_ok(fflush(file) == 0 && !ferror(file));
    store_close(snapshot);
    return written && admin_call(admin, STORE_MAY_WRITE, publish, writer);
}

static bool write_zone(struct writer *writer)
{
    writer->serial = -1;
    for (int attempt = 0; attempt < ATTEMPTS && writer->serial < 0; attempt++)
        if (!write_once(writer))
            return false;
    if (writer->serial < 0)
        return admin_fail("other runs keep publishing this zone first; try again");
    return file_ok(fseek(writer->file, writer->serial_at, SEEK_SET) == 0 &&
                   fprintf(writer->file, "%" PRId64, writer->serial) > 0);
}

static void adopt_serial(struct call *call, void *argument)
{
    const struct writer *writer = argument;
    zone_adopt_serial(call, writer->zone, writer->last_serial);
}

static bool follow_given_serial(struct writer *writer)
{
    const char *text = admin_option(writer->admin, OPTION_LAST_SERIAL);
    if (text && !text_parse_number(text, 0, UINT32_MAX, &writer->last_serial))
        return admin_fail("--last-serial takes a number from 0 to %" PRIu32, UINT32_MAX);
    return !text || admin_call(writer->admin, STORE_WRITE, adopt_serial, writer);
}

static bool have_same_bytes(FILE *one, FILE *other)
{
    char ones[BUFSIZ], others[BUFSIZ];
    bool same = fseek(one, 0, SEEK_SET) == 0 && fseek(other, 0, SEEK_SET) == 0;
    for (size_t got = 1; same && got > 0;) {
        got = fread(ones, 1, sizeof ones, one);
        same = fread(others, 1, sizeof others, other) == got && memcmp(ones, others, got) == 0;
    }
    return same;
}

/* Whether name servers that have this earlier run's file would ignore the zone just written. */
static bool is_behind(struct writer *writer, const char *path)
{
    char owner[257], digits[12];
    FILE *last = fopen(path, "re");
    if (!last)
        return false;
    bool behind = fscanf(last, "%256s %*s IN SOA %*s %*s %11s", owner, digits) == 2 &&
                  text_equal(owner, text_join(&writer->admin->arena, writer->zone->name, ".")) &&
                  text_parse_number(digits, 0, UINT32_MAX, &writer->last_serial) &&
                  !zone_serial_is_after(writer->serial, writer->last_serial) &&
                  !have_same_bytes(writer->file, last);
    fclose(last);
    return behind;
}

static bool replace_zone(struct writer *writer, const char *path)
{
    struct admin *admin = writer->admin;
    /* Begun first: its lock keeps an older zone from being moved over a newer one. */
    struct replacement replacement;
    if (!replace_begin(&admin->arena, &replacement, path, 0644))
        return false;
    writer->file = replacement.file;
    bool written = write_zone(writer);
    /* A restore takes the store's serial back. */
    if (written && is_behind(writer, replacement.path))
        written = admin_call(admin, STORE_WRITE, adopt_serial, writer) && write_zone(writer);
    return replace_end(&admin->arena, &replacement, written);
}

static bool print_zone(struct writer *writer)
{
    char block[CHUNK_BYTES];
    if (!file_ok((writer->file = tmpfile())))
        return false;
    bool done = write_zone(writer) && file_ok(fseek(writer->file, 0, SEEK_SET) == 0);
    progress_clear();
    for (size_t got; done && (got = fread(block, 1, sizeof block, writer->file)) > 0;)
        done = fwrite(block, 1, got, stdout) == got;
    done = done && file_ok(!ferror(writer->file)) && fflush(stdout) == 0;
    fclose(writer->file);
    return done;
}

static void save_own_names(struct call *call, void *argument)
{
    const struct writer *writer = argument;
    own_names_save(call, writer->zone, &writer->own.reserved);
}

static void warn_of_takeovers(struct call *call, void *argument)
{
    const struct writer *writer = argument;
    for (size_t i = 0; i < writer->own.pointer_count; i++) {
        const struct own_pointer *pointer = &writer->own.pointers[i];
        const char *parent = availability_find_free_parent(call, pointer->target);
        if (parent)
            takeover_warn(writer->admin, parent, name_show(pointer->owner), pointer->type);
    }
}

/* Only to a person: a cron job on a private registry would mail it every few minutes. */
static void warn_of_default_name_servers(const struct writer *writer)
{
    const struct config *config = &writer->admin->config;
    for (size_t i = 0; i < config->zone_count && isatty(STDERR_FILENO); i++) {
        const struct config_zone *zone = &config->zones[i];
        bool is_in_file =
            zone == writer->zone || config_zone_of(config, name_parent(zone->name)) == writer->zone;
        if (is_in_file && list_has(&zone->name_servers, "localhost"))
            admin_say(
                "the zone %s has localhost as a name server, which no one else can reach; set "
                "name-servers under [zone %s] in %s",
                name_show(zone->name), name_show(zone->name), config->path);
    }
}

bool zone_write(struct admin *admin, const struct config_zone *zone, const char *path,
                struct zone_written *written)
{
    struct writer writer = {.admin = admin, .zone = zone, .chunk.arena = &admin->arena};
    if (sodium_init() < 0)
        return false;
    const char *error = own_records_read(&admin->arena, writer.zone, &writer.own);
    if (error)
        return admin_fail("%s", error);
    writer.ttl = text_number(&admin->arena, writer.zone->ttl, 1);
    bool done =
        admin_call(admin, STORE_MAY_WRITE, save_own_names, &writer) &&
        (!writer.own.pointer_count || admin_call(admin, STORE_READ, warn_of_takeovers, &writer)) &&
        follow_given_serial(&writer) && (path ? replace_zone(&writer, path) : print_zone(&writer));
    for (size_t i = 0; i < writer.warnings.count; i++)
        admin_say("%s", writer.warnings.items[i]);
    if (done) {
        warn_of_default_name_servers(&writer);
        last_success_record(admin, REGULAR_ZONE, zone);
    }
    *written = (struct zone_written){writer.serial, writer.walk.delegations};
    return done;
}

bool command_zone(struct admin *admin)
{
    const char *path = admin_option(admin, OPTION_OUTPUT);
    const struct config_zone *zone = admin_zone(admin, admin->arguments.items[0]);
    struct zone_written written;
    return zone && zone_write(admin, zone, text_equal(path, "-") ? NULL : path, &written);
}
