/* srrpadm zone: the zone's text, and the file that it goes to. */
#include "common/registry/zone.h"

#include "common/base/file.h"
#include "common/base/name.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "tools/srrpadm/commands.h"
#include "tools/srrpadm/replace.h"
#include "tools/srrpadm/zone_file.h"

#include <errno.h>
#include <inttypes.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ATTEMPTS 20
#define CHUNK_BYTES 65536
#define SERIAL_PLACE "          "

struct writer {
    crypto_generichash_state hash; /* first, for its wide alignment */
    struct admin *admin;
    const struct config_zone *zone;
    struct buffer own_records; /* the operator's */
    struct list addressed;     /* the names that those give an address */
    struct list reserved;      /* sorted: the names that get no record from the registry */
    struct list displaced;     /* the delegations that were left out for that */
    const char *ttl;

    FILE *file;
    struct buffer chunk;
    long serial_at;
    struct zone_walk walk;
    char fingerprint[2 * crypto_generichash_BYTES_MIN + 1];
    int64_t serial;
};

static const char *take_own_record(const struct zone_record *record, void *argument)
{
    struct writer *writer = argument;
    struct arena *arena = &writer->admin->arena;
    if (!name_within(record->owner, writer->zone->name))
        return "the record is outside the zone";
    if (text_equal(record->type, "SOA"))
        return "the SOA comes from the configuration";
    bool at_apex = text_equal(record->owner, writer->zone->name);
    if (at_apex && text_equal(record->type, "CNAME"))
        return "a CNAME cannot stand beside the zone's SOA";
    /* A DS belongs beside a delegation, such as that of a zone below this one. */
    if (!at_apex && !text_equal(record->type, "DS"))
        list_add(arena, &writer->reserved, arena_string(arena, record->owner));
    if (text_equal(record->type, "A") || text_equal(record->type, "AAAA"))
        list_add(arena, &writer->addressed, arena_string(arena, record->owner));
    buffer_join(&writer->own_records, record->owner, ".\t", text_number(arena, record->ttl, 1),
                "\tIN\t", record->type, "\t", record->data, "\n");
    return NULL;
}

static bool read_own_records(struct writer *writer)
{
    const struct config_zone *zone = writer->zone;
    struct arena *arena = &writer->admin->arena;
    const char *error = NULL;
    char *text = zone->records ? file_read_text(arena, zone->records, &error) : NULL;
    if (error)
        return admin_fail("%s", error);
    if (text && (error = zone_file_read(arena, text, zone->name, (uint32_t)zone->ttl,
                                        take_own_record, writer)))
        return admin_fail("%s:%s", zone->records, error);
    /* The default name server lies within the root zone, which then would not load without this. */
    if (name_within("localhost", zone->name) && list_has(&zone->name_servers, "localhost") &&
        !list_has(&writer->addressed, "localhost"))
        take_own_record(
            &(struct zone_record){
                .owner = "localhost", .type = "A", .data = "127.0.0.1", .ttl = (uint32_t)zone->ttl},
            writer);
    list_sort(&writer->reserved);
    return true;
}

static void flush_chunk(struct writer *writer)
{
    struct buffer *chunk = &writer->chunk;
    crypto_generichash_update(&writer->hash, (const unsigned char *)buffer_text(chunk),
                              chunk->length);
    fputs(buffer_text(chunk), writer->file);
    buffer_drop(chunk, chunk->length);
}

static int compare_name(const void *name, const void *item)
{
    return strcmp(name, *(const char *const *)item);
}

/* No registration may take over one of the operator's names, or stand beside a CNAME there. */
static void emit(void *context, const char *owner, const char *type, const char *data)
{
    struct writer *writer = context;
    const struct list *names = &writer->reserved;
    const char *const *reserved =
        names->count ? bsearch(owner, names->items, names->count, sizeof owner, compare_name)
                     : NULL;
    if (reserved && text_equal(type, "NS"))
        list_add_new(&writer->admin->arena, &writer->displaced, *reserved);
    if (reserved)
        return;
    buffer_join(&writer->chunk, owner, ".\t", writer->ttl, "\tIN\t", type, "\t", data, "\n");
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
    *walk = (struct zone_walk){.zone = writer->zone, .emit = emit, .context = writer};
    crypto_generichash_init(&writer->hash, NULL, 0, sizeof digest);
    write_soa(writer);
    zone_walk(call, walk);
    buffer_add(&writer->chunk, buffer_text(&writer->own_records));
    flush_chunk(writer);
    crypto_generichash_final(&writer->hash, digest, sizeof digest);
    sodium_bin2hex(writer->fingerprint, sizeof writer->fingerprint, digest, sizeof digest);
    walk->state = walk->state ? arena_string(&writer->admin->arena, walk->state) : NULL;
    for (size_t i = 0; i < walk->without_glue.count; i++)
        if (!list_has(&writer->addressed, walk->without_glue.items[i]))
            call_refuse(
                call, RESULT_MISSING,
                "the zone would not load: its name server %s has no address; give it one in "
                "the file of the records setting",
                walk->without_glue.items[i]);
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
    return written && admin_call(admin, STORE_WRITE, publish, writer);
}

static bool write_zone(struct writer *writer)
{
    writer->serial = -1;
    for (int attempt = 0; attempt < ATTEMPTS && writer->serial < 0; attempt++)
        if (!write_once(writer))
            return false;
    if (writer->serial < 0)
        return admin_fail("other runs keep publishing this zone first; try again");
    for (size_t i = 0; i < writer->displaced.count; i++)
        admin_say("the delegation of %s is left out, because %s has records of that name",
                  writer->displaced.items[i], writer->zone->records);
    return file_ok(fseek(writer->file, writer->serial_at, SEEK_SET) == 0 &&
                   fprintf(writer->file, "%" PRId64, writer->serial) > 0);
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
    done = done && file_ok(!ferror(writer->file));
    fclose(writer->file);
    return done;
}

bool command_zone(struct admin *admin)
{
    const char *path = admin_option(admin, OPTION_OUTPUT);
    struct writer writer = {.admin = admin,
                            .zone = admin_zone(admin, admin->arguments.items[0]),
                            .own_records.arena = &admin->arena,
                            .chunk.arena = &admin->arena};
    if (!writer.zone || sodium_init() < 0 || !read_own_records(&writer))
        return false;
    writer.ttl = text_number(&admin->arena, writer.zone->ttl, 1);
    if (!path || text_equal(path, "-"))
        return print_zone(&writer);
    /* Begun first: its lock keeps an older zone from being moved over a newer one. */
    struct replacement replacement;
    if (!replace_begin(&admin->arena, &replacement, path, 0644))
        return false;
    writer.file = replacement.file;
    return replace_end(&admin->arena, &replacement, write_zone(&writer));
}
