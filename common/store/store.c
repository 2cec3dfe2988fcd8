#include "common/store/store.h"

#include "common/base/text.h"
#include "common/store/backend.h"

#include <stdlib.h>
#include <string.h>

#define FORMAT "format="
#define LOADING "loading="
#define UPGRADE "upgrade="
#define IN_USE "in-use="
#define HAS_COUNTS "counts=yes"

/* Its keys lie beside the header's, on a page that every transaction reads anyway. */
static const struct store_table count_table = {"meta count", STORE_STATE};

struct store *store_open(const struct config *config, unsigned flags)
{
    struct arena arena = {0};
    struct store *store = arena_allocate(&arena, sizeof *store);
    *store = (struct store){.config = config, .flags = flags, .arena = arena};
    return store;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    if (store->backend)
        store->backend->close(store);
    struct arena arena = store->arena;
    arena_free(&arena);
}

const char *store_error(const struct store *store)
{
    return store->failed ? store->error : NULL;
}

bool store_prepare(struct store *store)
{
    store->failed = store->again = false;
    if (!store->backend)
        store->backend = store_find_backend(store);
    return store->backend;
}

static const char *format_header(struct arena *arena, const struct store_header *header)
{
    struct buffer text = {.arena = arena};
    buffer_join(&text, FORMAT, text_number(arena, header->format, 1), "\n");
    if (header->loading_mark)
        buffer_join(&text, LOADING, text_number(arena, header->loading_mark, 1), "\n");
    if (header->in_use)
        buffer_join(&text, IN_USE, text_number(arena, header->in_use, 1), "\n");
    if (header->has_counts)
        buffer_add(&text, HAS_COUNTS "\n");
    if (*header->upgrade)
        buffer_join(&text, UPGRADE, header->upgrade, "\n");
    return text.data;
}

bool store_create(struct store *store)
{
    struct store_header header = {.format = STORE_FORMAT, .has_counts = true};
    if (store_prepare(store))
        store->backend->create(store, format_header(&store->arena, &header));
    return !store->failed;
}

static void read_header(struct store *store)
{
    struct arena arena = {0};
    struct store_header *header = &store->header;
    const char *record = store->backend->get(store, &arena, STORE_STATE, STORE_FORMAT_KEY);
    char *rest = arena_string(&arena, record ? record : "");
    header->format = header->loading_mark = header->in_use = 0;
    header->has_counts = false;
    header->upgrade[0] = '\0';
    for (const char *line; (line = text_next_line(&rest));) {
        if (text_starts(line, FORMAT))
            header->format = strtoll(line + strlen(FORMAT), NULL, 10);
        else if (text_starts(line, LOADING))
            header->loading_mark = strtoll(line + strlen(LOADING), NULL, 10);
        else if (text_starts(line, IN_USE))
            header->in_use = strtoll(line + strlen(IN_USE), NULL, 10);
        else if (text_equal(line, HAS_COUNTS))
            header->has_counts = true;
        else if (text_starts(line, UPGRADE))
            snprintf(header->upgrade, sizeof header->upgrade, "%s", line + strlen(UPGRADE));
    }
    arena_free(&arena);
}

bool store_needs_upgrade(const struct store *store)
{
    return store->header.format < STORE_FORMAT || *store->header.upgrade;
}

static void check_format(struct store *store)
{
    read_header(store);
    long format = (long)store->header.format;
    bool any_format = store->flags & STORE_ANY_FORMAT;
    if (format > STORE_FORMAT)
        store_fail(store, "the store has format %ld, and srrpd %s reads format %d; upgrade srrpd",
                   format, SRRPD_VERSION, STORE_FORMAT);
    else if (format < 1)
        store_fail(store, "the store is damaged, or not srrpd's: it has no format version");
    else if (store->header.loading_mark && !(store->flags & STORE_FOR_LOAD))
        store_fail(store, "a load into the store has not finished; if it was interrupted, run "
                          "srrpadm load again");
    else if (format < STORE_FORMAT && !any_format)
        store_fail(store,
                   "the store has format %ld, and srrpd %s needs format %d; run srrpadm upgrade",
                   format, SRRPD_VERSION, STORE_FORMAT);
    else if (*store->header.upgrade && !any_format)
        store_fail(store, "an upgrade of the store has not finished; if it was interrupted, run "
                          "srrpadm upgrade again");
    store->format_checked = !store->failed;
}

static bool run_attempts(struct store *store, enum store_mode mode, bool (*work)(void *),
                         void *argument)
{
    store->mode = mode;
    store->attempt = 0;
    do {
        if (!store_prepare(store))
            break;
        store->serial = 0;
        store->backend->begin(store);
        if (!store->failed && !store->format_checked)
            check_format(store);
        bool commit = !store->failed && work(argument);
        store->backend->end(store, commit && !store->failed);
        store->attempt++;
    } while (store->failed && store->again);
    store->expected = NULL;
    return !store->failed;
}

bool store_transact(struct store *store, enum store_mode mode, bool (*work)(void *), void *argument)
{
    if (mode != STORE_MAY_WRITE)
        return run_attempts(store, mode, work, argument);
    store->tried_to_write = false;
    if (run_attempts(store, STORE_READ, work, argument))
        return true;
    return store->tried_to_write && run_attempts(store, STORE_WRITE, work, argument);
}

bool store_write_note(struct store *store, bool (*work)(void *), void *argument)
{
    store->is_note = true;
    bool written = store_transact(store, STORE_WRITE, work, argument);
    store->is_note = false;
    return written;
}

void store_begin_batch(struct store *store)
{
    store->in_batch = true;
}

bool store_end_batch(struct store *store)
{
    store->in_batch = false;
    if (store_prepare(store) && store->backend->end_batch)
        store->backend->end_batch(store);
    return !store->failed;
}

static const char *whole_key(struct arena *arena, const struct store_table *table, const char *key,
                             const char *suffix)
{
    return text_join(arena, table->name, " ", key, suffix);
}

void store_expect_read(struct store *store, struct arena *arena, const struct store_table *table,
                       const char *key)
{
    store->expected = whole_key(arena, table, key, "");
}

static bool may_write(struct store *store)
{
    if (store->mode != STORE_WRITE && !store->failed) {
        store->tried_to_write = true;
        store_fail(store, "a read-only transaction tried to write");
    }
    return !store->failed;
}

const char *store_get(struct store *store, struct arena *arena, const struct store_table *table,
                      const char *key)
{
    if (store->failed)
        return NULL;
    return store->backend->get(store, arena, table->file, whole_key(arena, table, key, ""));
}

void store_put(struct store *store, struct arena *arena, const struct store_table *table,
               const char *key, const char *value)
{
    if (may_write(store))
        store->backend->put(store, table->file, whole_key(arena, table, key, ""), value);
}

void store_delete(struct store *store, struct arena *arena, const struct store_table *table,
                  const char *key)
{
    store_put(store, arena, table, key, NULL);
}

struct store_rows store_scan(struct store *store, struct arena *arena,
                             const struct store_table *table, struct store_range range)
{
    /* Keys are printable, so these two bytes sort before and after all that can follow. */
    struct store_bounds bounds = {whole_key(arena, table, range.prefix, ""),
                                  whole_key(arena, table, range.prefix, "\x7f"), range.limit,
                                  range.backwards};
    if (range.after && range.backwards)
        bounds.high = whole_key(arena, table, range.after, "");
    else if (range.after)
        bounds.low = whole_key(arena, table, range.after, "\x01");
    struct store_rows rows = {0};
    if (!store->failed)
        store->backend->scan(store, arena, table->file, &bounds, &rows);
    for (size_t i = 0; i < rows.count; i++)
        rows.rows[i].key += strlen(table->name) + 1;
    return store->failed ? (struct store_rows){0} : rows;
}

void store_restart(struct store *store)
{
    store->serial = 0;
    if (!store->failed)
        store->backend->restart(store);
}

int64_t store_next_number(struct store *store, struct arena *arena)
{
    return may_write(store) ? store->backend->next_number(store, arena) : 0;
}

int64_t store_last_number(struct store *store, struct arena *arena)
{
    return store->failed ? 0 : store->backend->last_number(store, arena);
}

void store_set_last_number(struct store *store, struct arena *arena, int64_t number)
{
    if (may_write(store))
        store->backend->set_last_number(store, arena, number);
}

int64_t store_last_serial(struct store *store, struct arena *arena, const struct store_table *table)
{
    struct store_range last = {.prefix = "", .limit = 1, .backwards = true};
    struct store_rows rows = store_scan(store, arena, table, last);
    return rows.count ? strtoll(rows.rows[0].key, NULL, 10) : 0;
}

int64_t store_next_serial(struct store *store, struct arena *arena, const struct store_table *table)
{
    if (!may_write(store))
        return 0;
    if (store->backend->next_serial)
        return store->backend->next_serial(store, arena);
    /* With one transaction at a time the table itself is the counter, which saves a write. */
    if (!store->serial)
        store->serial = store_last_serial(store, arena, table);
    return ++store->serial;
}

void store_resume_serials(struct store *store, struct arena *arena, const struct store_table *table)
{
    if (!store->backend->set_last_serial)
        return;
    int64_t last = store_last_serial(store, arena, table);
    if (may_write(store))
        store->backend->set_last_serial(store, arena, last);
}

/* Other writers go on taking numbers during a skip, which must not set the counter back. */
#define SKIP_MARGIN 100000

void store_skip_serials(struct store *store, struct arena *arena, const struct store_table *table,
                        int64_t number)
{
    if (store_next_serial(store, arena, table) >= number || !may_write(store))
        return;
    if (store->backend->set_last_serial)
        store->backend->set_last_serial(store, arena, number + SKIP_MARGIN);
    else
        store->serial = number;
}

/* The next transaction reads the header again, since this one may yet be rolled back. */
static void write_header(struct store *store, struct arena *arena)
{
    if (may_write(store))
        store->backend->put(store, STORE_STATE, STORE_FORMAT_KEY,
                            format_header(arena, &store->header));
    store->format_checked = false;
}

const char *store_upgrade_progress(const struct store *store)
{
    return *store->header.upgrade ? store->header.upgrade : NULL;
}

void store_set_upgrade_progress(struct store *store, struct arena *arena, const char *progress)
{
    store->header.format = STORE_FORMAT;
    snprintf(store->header.upgrade, sizeof store->header.upgrade, "%s", progress ? progress : "");
    write_header(store, arena);
}

void store_set_loading_mark(struct store *store, struct arena *arena, int64_t mark)
{
    store->header.loading_mark = mark;
    write_header(store, arena);
}

int64_t store_loading_mark(const struct store *store)
{
    return store->header.loading_mark;
}

bool store_uses(const struct store *store, enum store_feature feature)
{
    return store->header.in_use & feature;
}

void store_start_using(struct store *store, struct arena *arena, enum store_feature feature)
{
    store->header.in_use |= feature;
    write_header(store, arena);
}

bool store_keeps_counts(const struct store *store)
{
    return store->header.has_counts;
}

/* A damaged count reads as 0. It must not stop a request, and check reports it. */
static int64_t count_of_text(const char *text)
{
    int64_t value;
    return text && text_parse_number(text, -INT64_MAX / 2, INT64_MAX / 2, &value) ? value : 0;
}

void store_add_to_count(struct store *store, struct arena *arena, const char *name, int64_t amount)
{
    if (!store_keeps_counts(store) || !may_write(store))
        return;
    if (store->backend->add_to_count) {
        store->backend->add_to_count(store, name, amount);
        return;
    }
    int64_t value = count_of_text(store_get(store, arena, &count_table, name)) + amount;
    store_put(store, arena, &count_table, name, value ? text_number(arena, value, 1) : NULL);
}

static struct store_rows read_count_rows(struct store *store, struct arena *arena)
{
    struct store_rows rows = {0};
    if (!store->backend->read_counts)
        return store_scan(store, arena, &count_table,
                          (struct store_range){.prefix = "", .limit = INT32_MAX});
    if (!store->failed)
        store->backend->read_counts(store, arena, &rows);
    return rows;
}

void store_reset_counts(struct store *store, struct arena *arena)
{
    if (!may_write(store))
        return;
    if (store->backend->reset_counts) {
        store->backend->reset_counts(store);
    } else {
        struct store_rows rows = read_count_rows(store, arena);
        for (size_t i = 0; i < rows.count; i++)
            store_delete(store, arena, &count_table, rows.rows[i].key);
    }
    store->header.has_counts = true;
    write_header(store, arena);
}

struct store_counts store_read_counts(struct store *store, struct arena *arena)
{
    if (!store_keeps_counts(store))
        return (struct store_counts){0};
    struct store_rows rows = read_count_rows(store, arena);
    struct store_count *items = arena_allocate(arena, (rows.count + 1) * sizeof *items);
    for (size_t i = 0; i < rows.count; i++)
        items[i] = (struct store_count){rows.rows[i].key, count_of_text(rows.rows[i].value)};
    return (struct store_counts){items, rows.count};
}
