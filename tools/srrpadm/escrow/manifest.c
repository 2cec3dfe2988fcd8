#include "tools/srrpadm/escrow/manifest.h"

#include "common/base/text.h"
#include "common/registry/schema/record.h"

#include <sodium.h>
#include <string.h>

#define PAGE_ENTRIES 2000
#define PAGES_TO_REMOVE_AT_ONCE 4

/* A line is "KIND KEY DIGEST FIRST CHANGED". */
#define LINE_WORDS 5
#define DELETED "-"
#define DIGEST_BYTES 12
#define BASE64 sodium_base64_VARIANT_ORIGINAL_NO_PADDING
#define DIGEST_SIZE sodium_base64_ENCODED_LEN(DIGEST_BYTES, BASE64)

/* By enum escrow_kind. */
static const char *const kind_letters[] = {"d", "h", "c", "r", "n", "t", NULL};

/* Not admin_call, since the admin's own call may be at work on the snapshot. */
static bool transact(struct admin *admin, struct arena *arena, enum store_mode mode,
                     call_work *work, void *argument)
{
    struct call call = {.config = &admin->config,
                        .store = admin->store,
                        .arena = arena,
                        .actor.kind = ACTOR_OPERATOR};
    return call_run(&call, mode, work, argument) || admin_fail("%s", call.reason);
}

static bool parse_line(struct arena *arena, const char *line, struct manifest_entry *entry)
{
    struct list words = list_split(arena, line, " ");
    int kind = words.count == LINE_WORDS ? text_choice(words.items[0], kind_letters) : -1;
    if (kind < 0)
        return false;
    entry->kind = (enum escrow_kind)kind;
    entry->key = words.items[1];
    entry->digest = text_equal(words.items[2], DELETED) ? NULL : words.items[2];
    return text_parse_number(words.items[3], 1, KEY_NUMBER_LIMIT, &entry->first) &&
           text_parse_number(words.items[4], 1, KEY_NUMBER_LIMIT, &entry->changed);
}

static void read_page(struct call *call, void *argument)
{
    struct manifest *manifest = argument;
    const char *key = deposit_page_key(call->arena, manifest->latest, manifest->pages_read + 1);
    const struct deposit_page *page = record_load(call, &deposit_page_table, key);
    bool sound = page && page->objects.count > 0;
    manifest->next_entry = 0;
    manifest->entry_count = sound ? page->objects.count : 0;
    manifest->entries =
        arena_allocate(call->arena, (manifest->entry_count + 1) * sizeof *manifest->entries);
    for (size_t i = 0; sound && i < manifest->entry_count; i++)
        sound = parse_line(call->arena, page->objects.items[i], &manifest->entries[i]);
    if (!sound)
        call_refuse(call, RESULT_UNREADABLE,
                    "the list of the objects in deposit %s is gone or damaged; if another deposit "
                    "has just been made, try again, and otherwise start afresh with --force",
                    manifest->latest->id);
}

/* Sets `entry` to the next one of the latest deposit, or to NULL after the last. */
static bool peek(struct manifest *manifest, const struct manifest_entry **entry)
{
    if (manifest->next_entry == manifest->entry_count && manifest->latest &&
        manifest->pages_read < manifest->latest->pages) {
        arena_free(&manifest->read_arena);
        if (!transact(manifest->admin, &manifest->read_arena, STORE_READ, read_page, manifest))
            return false;
        manifest->pages_read++;
    }
    *entry = manifest->next_entry < manifest->entry_count ? &manifest->entries[manifest->next_entry]
                                                          : NULL;
    return true;
}

static void save_page(struct call *call, void *argument)
{
    const struct manifest *manifest = argument;
    const struct deposit_record *deposit = manifest->deposit;
    struct deposit_page page = {.zone = deposit->zone,
                                .number = deposit->number,
                                .run = deposit->run,
                                .page = deposit->pages,
                                .objects = manifest->lines};
    record_save(call, &deposit_page_table, &page);
}

static bool write_page(struct manifest *manifest)
{
    manifest->deposit->pages++;
    bool saved =
        transact(manifest->admin, &manifest->write_arena, STORE_WRITE, save_page, manifest);
    arena_free(&manifest->write_arena);
    manifest->lines = (struct list){0};
    return saved;
}

static bool write_entry(struct manifest *manifest, struct manifest_entry entry)
{
    struct arena *arena = &manifest->write_arena;
    list_add(arena, &manifest->lines,
             key_join(arena, kind_letters[entry.kind], entry.key,
                      entry.digest ? entry.digest : DELETED, text_number(arena, entry.first, 1),
                      text_number(arena, entry.changed, 1)));
    return manifest->lines.count < PAGE_ENTRIES || write_page(manifest);
}

/* The entry's object is not there now. */
static bool take_deleted(struct manifest *manifest, struct manifest_entry entry)
{
    if (entry.digest) {
        entry.digest = NULL;
        entry.changed = manifest->deposit->number;
    }
    if (entry.first <= manifest->since && entry.changed > manifest->since &&
        !manifest->on_deletion(entry.kind, entry.key, manifest->argument))
        return false;
    return entry.changed <= manifest->oldest || write_entry(manifest, entry);
}

static int compare(const struct manifest_entry *entry, enum escrow_kind kind, const char *key)
{
    return entry->kind != kind ? (int)entry->kind - (int)kind : strcmp(entry->key, key);
}

/* Takes the entries up to this place. Sets `found` to the one at it, or to NULL. */
static bool advance_to(struct manifest *manifest, enum escrow_kind kind, const char *key,
                       const struct manifest_entry **found)
{
    *found = NULL;
    for (const struct manifest_entry *entry; peek(manifest, &entry);) {
        int order = entry ? compare(entry, kind, key) : 1;
        if (order > 0)
            return true;
        manifest->next_entry++;
        if (order == 0) {
            *found = entry;
            return true;
        }
        if (!take_deleted(manifest, *entry))
            return false;
    }
    return false;
}

static void make_digest(const struct buffer *xml, char digest[DIGEST_SIZE])
{
    unsigned char hash[crypto_generichash_BYTES_MIN];
    crypto_generichash(hash, sizeof hash, (const unsigned char *)xml->data, xml->length, NULL, 0);
    sodium_bin2base64(digest, DIGEST_SIZE, hash, DIGEST_BYTES, BASE64);
}

bool manifest_add(struct manifest *manifest, struct escrow_object object, bool *wanted)
{
    const struct manifest_entry *before;
    if (!advance_to(manifest, object.kind, object.key, &before))
        return false;
    char digest[DIGEST_SIZE];
    make_digest(object.xml, digest);
    int64_t number = manifest->deposit->number;
    struct manifest_entry entry = {
        .kind = object.kind,
        .key = object.key,
        .digest = digest,
        .first = before ? before->first : number,
        .changed = before && text_equal(before->digest, digest) ? before->changed : number};
    *wanted = entry.changed > manifest->since;
    return write_entry(manifest, entry);
}

bool manifest_finish(struct manifest *manifest)
{
    const struct manifest_entry *none;
    return advance_to(manifest, ESCROW_KINDS, "", &none) &&
           (manifest->lines.count == 0 || write_page(manifest));
}

void manifest_free(struct manifest *manifest)
{
    arena_free(&manifest->read_arena);
    arena_free(&manifest->write_arena);
}

static void delete_page(struct call *call, void *key)
{
    store_delete(call->store, call->arena, &deposit_page_table.store, key);
}

void manifest_discard(struct admin *admin, const struct deposit_record *deposit)
{
    bool done = true;
    for (int64_t page = 1; done && page <= deposit->pages; page++) {
        struct arena arena = {0};
        char *key = arena_string(&arena, deposit_page_key(&arena, deposit, page));
        done = transact(admin, &arena, STORE_WRITE, delete_page, key);
        arena_free(&arena);
    }
}

struct removal {
    const struct deposit_record *deposit;
    const char *after, *next;
};

static void remove_some(struct call *call, void *argument)
{
    struct removal *removal = argument;
    struct range pages = deposit_pages_of_zone(call->arena, removal->deposit->zone);
    struct page page = page_read(call, pages, removal->after, PAGES_TO_REMOVE_AT_ONCE);
    for (size_t i = 0; i < page.count; i++)
        if (deposit_page_is_replaced(call->arena, page.rows[i].key, removal->deposit))
            store_delete(call->store, call->arena, pages.table, page.rows[i].key);
    removal->next = page.next;
}

bool manifest_remove_replaced(struct admin *admin, const struct deposit_record *deposit)
{
    struct removal removal = {.deposit = deposit};
    bool done;
    do {
        struct arena arena = {0};
        done = transact(admin, &arena, STORE_MAY_WRITE, remove_some, &removal);
        removal.after = done && removal.next ? arena_string(&admin->arena, removal.next) : NULL;
        arena_free(&arena);
    } while (removal.after);
    return done;
}
