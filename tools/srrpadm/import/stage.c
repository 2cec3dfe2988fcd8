#include "tools/srrpadm/import/stage.h"

#include "common/base/file.h"
#include "common/base/hash_map.h"
#include "common/dns/name.h"
#include "common/registry/schema/cluster_table.h"
#include "tools/srrpadm/import/packing.h"

#include <stdlib.h>
#include <string.h>

#define KEY_BLOCK_SIZE ((size_t)64 * 1024)
#define FIRST_ROOM 64

static void report_spool(struct import_stage *stage)
{
    findings_fault(stage->findings, (struct place){file_temporary_folder(), 0},
                   "cannot keep a temporary file there: %s; TMPDIR chooses another folder",
                   strerror(stage->spool.error));
}

struct import_stage *stage_open(struct findings *findings)
{
    struct import_stage *stage = calloc(1, sizeof *stage);
    if (!stage)
        abort();
    stage->findings = findings;
    if (spool_open(&stage->spool))
        return stage;
    report_spool(stage);
    stage_close(stage);
    return NULL;
}

void stage_close(struct import_stage *stage)
{
    if (!stage)
        return;
    spool_close(&stage->spool);
    for (size_t kind = 0; kind < IMPORT_KINDS; kind++)
        free(stage->entries[kind].items);
    arena_free(&stage->arena);
    free(stage);
}

void stage_start_file(struct import_stage *stage, const char *path, enum import_form form)
{
    if (stage->file_count == UINT16_MAX) {
        findings_fault(stage->findings, (struct place){path, 0},
                       "one import takes no more than %d files", UINT16_MAX);
        return;
    }
    stage->files = arena_grow(&stage->arena, stage->files, stage->file_count, sizeof *stage->files);
    stage->files[stage->file_count++] = (struct stage_file){.path = path, .form = form};
}

void stage_set_zone(struct import_stage *stage, const char *zone)
{
    stage->files[stage->file_count - 1].zone = zone ? arena_string(&stage->arena, zone) : NULL;
}

static bool is_keyed_by_labels(enum import_kind kind)
{
    return kind == IMPORT_HOST || kind == IMPORT_DOMAIN;
}

const char *stage_key(struct arena *arena, enum import_kind kind, const char *name)
{
    return is_keyed_by_labels(kind) ? name_to_key(arena, name) : name;
}

const char *stage_name(struct arena *arena, enum import_kind kind, const struct stage_entry *entry)
{
    return is_keyed_by_labels(kind) ? name_from_key(arena, entry->key) : entry->key;
}

struct place stage_place(const struct import_stage *stage, const struct stage_entry *entry)
{
    return (struct place){stage->files[entry->file].path, entry->line};
}

/* Keys lie end to end in large blocks, since an arena would pad each. */
static const char *keep_key(struct import_stage *stage, enum import_kind kind, const char *name)
{
    struct arena scratch = {0};
    const char *key = stage_key(&scratch, kind, name);
    size_t size = strlen(key) + 1;
    if (stage->keys.length + size >= stage->keys.capacity) {
        stage->keys = (struct buffer){.arena = &stage->arena};
        buffer_reserve(&stage->keys, KEY_BLOCK_SIZE + size);
    }
    buffer_append(&stage->keys, key, size);
    arena_free(&scratch);
    return stage->keys.data + stage->keys.length - size;
}

static struct stage_entry *add_entry(struct import_stage *stage, size_t line, enum import_kind kind,
                                     const char *name, const char *roid)
{
    struct stage_entries *entries = &stage->entries[kind];
    if (entries->count == entries->room) {
        entries->room = entries->room ? 2 * entries->room : FIRST_ROOM;
        struct stage_entry *items = reallocarray(entries->items, entries->room, sizeof *items);
        if (!items)
            abort();
        entries->items = items;
    }
    struct stage_entry *entry = &entries->items[entries->count++];
    *entry = (struct stage_entry){.key = name ? keep_key(stage, kind, name) : NULL,
                                  .roid_hash = roid ? hash_map_hash(roid) : 0,
                                  .line = line < UINT32_MAX ? (uint32_t)line : UINT32_MAX,
                                  .file = (uint16_t)(stage->file_count - 1)};
    return entry;
}

/* Frees the arena of `packed`. */
static void keep_object(struct import_stage *stage, struct stage_entry *entry,
                        struct buffer *packed)
{
    bool had_failed = stage->spool.error != 0;
    entry->start = spool_write(&stage->spool, packed);
    entry->length = (uint32_t)packed->length;
    arena_free(packed->arena);
    if (stage->spool.error && !had_failed)
        report_spool(stage);
}

void stage_add_registrar(struct import_stage *stage, size_t line,
                         const struct import_registrar *object)
{
    struct buffer packed = {.arena = &(struct arena){0}};
    pack_registrar(&packed, object);
    keep_object(stage, add_entry(stage, line, IMPORT_REGISTRAR, object->values.id, NULL), &packed);
}

void stage_add_contact(struct import_stage *stage, size_t line, const struct import_contact *object)
{
    struct buffer packed = {.arena = &(struct arena){0}};
    pack_contact(&packed, object);
    keep_object(stage,
                add_entry(stage, line, IMPORT_CONTACT, object->values.id, object->values.roid),
                &packed);
}

void stage_add_host(struct import_stage *stage, size_t line, const struct import_host *object)
{
    struct buffer packed = {.arena = &(struct arena){0}};
    pack_host(&packed, object);
    keep_object(stage,
                add_entry(stage, line, IMPORT_HOST, object->values.name, object->values.roid),
                &packed);
}

static bool has_glue_for_others(struct arena *arena, const struct import_domain *object)
{
    for (size_t i = 0; i < object->name_servers.count; i++) {
        struct name_server server = cluster_parse_entry(arena, object->name_servers.items[i]);
        if (server.addresses.count && !name_within(server.name, object->values.name))
            return true;
    }
    return false;
}

void stage_add_domain(struct import_stage *stage, size_t line, const struct import_domain *object)
{
    struct buffer packed = {.arena = &(struct arena){0}};
    pack_domain(&packed, object);
    struct stage_entry *entry =
        add_entry(stage, line, IMPORT_DOMAIN, object->values.name, object->values.roid);
    entry->has_glue_for_others = has_glue_for_others(packed.arena, object);
    keep_object(stage, entry, &packed);
}

void stage_add_block(struct import_stage *stage, size_t line, const char *name)
{
    add_entry(stage, line, IMPORT_BLOCK, name, NULL);
}

void stage_add_deletion(struct import_stage *stage, size_t line, enum import_kind kind,
                        const char *name)
{
    add_entry(stage, line, kind, name, NULL)->is_deletion = true;
}

void stage_add_host_deletion_by_roid(struct import_stage *stage, size_t line, const char *roid)
{
    add_entry(stage, line, IMPORT_HOST, NULL, roid)->is_deletion = true;
}

void stage_add_deletion_for(struct import_stage *stage, enum import_kind kind, const char *name,
                            struct stage_entry cause)
{
    struct stage_entry *entry = add_entry(stage, cause.line, kind, name, NULL);
    entry->file = cause.file;
    entry->is_deletion = true;
}

const char *stage_read(struct import_stage *stage, struct arena *arena,
                       const struct stage_entry *entry)
{
    bool had_failed = stage->spool.error != 0;
    const char *bytes = spool_read(&stage->spool, arena, entry->start, entry->length);
    if (!bytes && !had_failed)
        report_spool(stage);
    return bytes;
}
