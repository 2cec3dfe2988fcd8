/* The store on PostgreSQL: a table of keys and values for each table file, and two sequences. */
#include "common/store/postgresql/admission.h"

#include "common/base/text.h"
#include "common/store/postgresql/counts.h"

#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>

/* From this attempt on a writer runs alone, so that one which keeps losing gets through. */
#define ATTEMPT_ALONE 6
/*
 * From this attempt on a reader takes a plain snapshot, which cannot conflict. It would lose for
 * ever to a commit that is waiting for the standby.
 */
#define ATTEMPT_SNAPSHOT 2
#define ATTEMPT_LIMIT 10
#define RECENT_LIMIT 32
#define BEGIN_SNAPSHOT "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"

enum statement {
    GET,
    GET_TWO,
    PUT,
    DELETE,
    SCAN,
    SCAN_BACKWARDS,
    STATEMENTS
};

#define VALUE(table, key) "SELECT value FROM " table " WHERE key = " key
#define RANGE(table) "SELECT key, value FROM " table " WHERE key >= $1 AND key < $2 ORDER BY key"
#define LIMIT " LIMIT encode($3, 'escape')::bigint"
#define STATEMENTS_ON(table)                                                                       \
    {                                                                                              \
        {table "_get", VALUE(table, "$1")},                                                        \
            {table "_get_two", "SELECT (" VALUE(table, "$1") "), (" VALUE(table, "$2") ")"},       \
            {table "_put", "INSERT INTO " table " VALUES ($1, $2)"                                 \
                           " ON CONFLICT (key) DO UPDATE SET value = excluded.value"},             \
            {table "_delete", "DELETE FROM " table " WHERE key = $1"},                             \
            {table "_scan", RANGE(table) LIMIT},                                                   \
            {table "_scan_backwards", RANGE(table) " DESC" LIMIT},                                 \
    }

static const struct {
    const char *name, *sql;
} statements[STORE_FILES][STATEMENTS] = {STATEMENTS_ON("srrpd_state"),
                                         STATEMENTS_ON("srrpd_journal")};

struct postgresql {
    struct link link;
    bool prepared, is_snapshot, has_written;
    bool admitted; /* this connection may write */
    bool stale; /* the connection was idle before this transaction, and has yet to answer in it */
    char batch_error[512];
    struct count_changes counts;

    /* The transaction's latest rows. Reading one again would cost a round trip, and lock a page. */
    struct arena arena;
    struct store_row recent[RECENT_LIMIT];
    size_t recent_count;
};

static struct postgresql *engine_of(struct store *store)
{
    if (!store->engine) {
        struct postgresql *engine = store->engine = arena_allocate(&store->arena, sizeof *engine);
        engine->link.store = store;
    }
    return store->engine;
}

static void send_sql(struct store *store, const char *sql)
{
    link_send(&engine_of(store)->link, NULL, sql, NULL);
}

static void send_statement(struct store *store, enum store_file file, enum statement statement,
                           const char *const *parameters)
{
    struct postgresql *engine = store->engine;
    link_send(&engine->link, engine->prepared ? statements[file][statement].name : NULL,
              engine->prepared ? NULL : statements[file][statement].sql, parameters);
}

/* Preparing pays only on a connection that stays. */
static void connect_to_server(struct store *store, bool stays)
{
    struct postgresql *engine = engine_of(store);
    engine->prepared = stays;
    engine->admitted = false;
    if (!link_connect(&engine->link))
        return;
    for (int file = 0; stays && file < STORE_FILES; file++)
        for (int i = 0; i < STATEMENTS; i++)
            link_send(&engine->link, statements[file][i].name, statements[file][i].sql, NULL);
    if (!link_finish(&engine->link))
        link_close(&engine->link);
}

static void forget_rows(struct postgresql *engine)
{
    arena_free(&engine->arena);
    engine->recent_count = 0;
}

static struct store_row *find_recent(struct postgresql *engine, const char *key)
{
    for (size_t i = 0; i < engine->recent_count; i++)
        if (strcmp(engine->recent[i].key, key) == 0)
            return &engine->recent[i];
    return NULL;
}

static void remember(struct postgresql *engine, const char *key, const char *value)
{
    struct store_row *row = find_recent(engine, key);
    if (!row && engine->recent_count == RECENT_LIMIT)
        forget_rows(engine);
    if (!row)
        row = &engine->recent[engine->recent_count++];
    *row = (struct store_row){arena_string(&engine->arena, key),
                              value ? arena_string(&engine->arena, value) : NULL};
}

static void start_transaction(struct store *store)
{
    forget_rows(store->engine);
    count_changes_drop(&engine_of(store)->counts);
    engine_of(store)->has_written = false;
    if (store->mode == STORE_READ) {
        send_sql(store, store->attempt < ATTEMPT_SNAPSHOT
                            ? "BEGIN ISOLATION LEVEL SERIALIZABLE READ ONLY"
                            : BEGIN_SNAPSHOT);
        return;
    }
    /* Outside SERIALIZABLE it makes no writer lose, so it need not wait for their lock. */
    if (store->is_note) {
        send_sql(store, "BEGIN ISOLATION LEVEL READ COMMITTED");
        send_sql(store, "SET LOCAL synchronous_commit = local");
        return;
    }
    /* Writers share this lock. It is taken before the snapshot, so one who is alone cannot lose. */
    send_sql(store, "BEGIN ISOLATION LEVEL SERIALIZABLE");
    send_sql(store, store->attempt < ATTEMPT_ALONE ? "LOCK srrpd_writers IN ROW SHARE MODE"
                                                   : "LOCK srrpd_writers IN EXCLUSIVE MODE");
}

static void begin(struct store *store)
{
    struct postgresql *engine = engine_of(store);
    if (engine->is_snapshot)
        return;
    store->format_checked = false;
    engine->stale = engine->link.connection;
    engine->link.failure = LINK_REFUSED;
    if (*engine->batch_error)
        store_fail(store, "%s", engine->batch_error);
    else if (!engine->link.connection)
        connect_to_server(store, store->flags & STORE_KEEP_OPEN);
    if (store->mode == STORE_WRITE && !store->is_note && !engine->admitted && !store->failed)
        engine->admitted = admission_of_writer(&engine->link);
    start_transaction(store);
}

static void restart(struct store *store)
{
    link_roll_back(&engine_of(store)->link);
    start_transaction(store);
}

/* Up to a quarter of a millisecond, doubling with each attempt. */
static void back_off(int attempt)
{
    uint16_t chance = 0;
    if (getrandom(&chance, sizeof chance, 0) == sizeof chance)
        nanosleep(&(struct timespec){.tv_nsec = (4L * chance) << attempt}, NULL);
}

static void end(struct store *store, bool commit)
{
    struct postgresql *engine = store->engine;
    struct link *link = &engine->link;
    if (engine->is_snapshot)
        return;
    if (commit)
        count_changes_send(&engine->counts, link);
    /*
     * A repeated write finds its change made, perhaps by a commit that the standby never got. Only
     * a commit that has logged something waits for the standby, and so for all that came before.
     */
    if (commit && store->mode == STORE_WRITE && !engine->has_written)
        send_sql(store, "SELECT pg_logical_emit_message(true, 'srrpd', '')");
    if (commit)
        send_sql(store, "COMMIT");
    if (!commit || !link_finish(link))
        link_roll_back(link);
    /* A connection that is lost later may have committed, so that is never tried again. */
    bool found_dead = link->failure == LINK_LOST && engine->stale && !commit;
    store->again = store->failed && store->attempt + 1 < ATTEMPT_LIMIT &&
                   (link->failure == LINK_CONFLICT || found_dead);
    if (store->again)
        back_off(store->attempt);
    else if (!(store->flags & (STORE_KEEP_OPEN | STORE_KEEP_CONNECTION)))
        link_close(link);
    if (store->failed && !store->again && store->in_batch && link->failure == LINK_LOST)
        memcpy(engine->batch_error, store->error, sizeof engine->batch_error);
}

/* Each transaction commits by itself, so a batch only saves trying a dead server again. */
static void end_batch(struct store *store)
{
    *engine_of(store)->batch_error = '\0';
}

static void close_store(struct store *store)
{
    link_close(&engine_of(store)->link);
    forget_rows(store->engine);
    count_changes_drop(&engine_of(store)->counts);
}

static PGresult *wait_for_rows(struct store *store)
{
    struct postgresql *engine = store->engine;
    PGresult *result = link_wait(&engine->link);
    engine->stale &= !result;
    return result;
}

static const char *cell(struct arena *arena, const PGresult *result, int row, int column)
{
    return arena_copy(arena, PQgetvalue(result, row, column),
                      (size_t)PQgetlength(result, row, column));
}

/* Reads two rows of the state with one round trip, into the transaction's latest rows. */
static void fetch_two(struct store *store, struct arena *arena, const char *first,
                      const char *second)
{
    const char *const keys[] = {first, second, NULL};
    send_statement(store, STORE_STATE, GET_TWO, keys);
    PGresult *result = wait_for_rows(store);
    for (int column = 0; result && keys[column]; column++)
        remember(store->engine, keys[column],
                 PQgetisnull(result, 0, column) ? NULL : cell(arena, result, 0, column));
    PQclear(result);
}

static const char *get(struct store *store, struct arena *arena, enum store_file file,
                       const char *key)
{
    if (store->expected && strcmp(key, STORE_FORMAT_KEY) == 0)
        fetch_two(store, arena, key, store->expected);
    const struct store_row *recent = find_recent(store->engine, key);
    if (recent)
        return recent->value ? arena_string(arena, recent->value) : NULL;
    send_statement(store, file, GET, (const char *const[]){key, NULL});
    PGresult *result = wait_for_rows(store);
    const char *value = PQntuples(result) > 0 ? cell(arena, result, 0, 0) : NULL;
    if (result)
        remember(store->engine, key, value);
    PQclear(result);
    return value;
}

static void put(struct store *store, enum store_file file, const char *key, const char *value)
{
    send_statement(store, file, value ? PUT : DELETE, (const char *const[]){key, value, NULL});
    remember(store->engine, key, value);
    engine_of(store)->has_written |= value != NULL;
}

static void receive_rows(struct store *store, struct arena *arena, struct store_rows *rows)
{
    PGresult *result = wait_for_rows(store);
    for (int row = 0; row < PQntuples(result); row++)
        store_add_row(arena, rows, cell(arena, result, row, 0), cell(arena, result, row, 1));
    PQclear(result);
}

static void scan(struct store *store, struct arena *arena, enum store_file file,
                 const struct store_bounds *bounds, struct store_rows *rows)
{
    const char *limit = text_number(arena, (int64_t)bounds->limit, 1);
    send_statement(store, file, bounds->backwards ? SCAN_BACKWARDS : SCAN,
                   (const char *const[]){bounds->low, bounds->high, limit});
    receive_rows(store, arena, rows);
}

static int64_t ask_number(struct store *store, struct arena *arena, const char *sql,
                          const char *parameter)
{
    link_send(&engine_of(store)->link, NULL, sql, (const char *const[]){parameter, NULL});
    PGresult *result = wait_for_rows(store);
    int64_t number = PQntuples(result) > 0 ? strtoll(cell(arena, result, 0, 0), NULL, 10) : 0;
    PQclear(result);
    return number;
}

/*
 * A sequence ignores transactions, so a refused request would show in a dump. srrpd_numbers has the
 * latest numbers that were committed, spread over so many rows that writers do not meet.
 */
#define KEEP_NUMBER(source)                                                                        \
    "INSERT INTO srrpd_numbers SELECT n % 1024, n FROM " source " AS given (n)"                    \
    " ON CONFLICT (slot) DO UPDATE SET number = excluded.number RETURNING number::text"

static int64_t last_number(struct store *store, struct arena *arena)
{
    return ask_number(store, arena, "SELECT coalesce(max(number), 0)::text FROM srrpd_numbers",
                      NULL);
}

static int64_t next_number(struct store *store, struct arena *arena)
{
    return ask_number(store, arena, KEEP_NUMBER("nextval('srrpd_number')"), NULL);
}

static void set_last_number(struct store *store, struct arena *arena, int64_t number)
{
    send_sql(store, "DELETE FROM srrpd_numbers");
    ask_number(store, arena, KEEP_NUMBER("(SELECT encode($1, 'escape')::bigint)"),
               text_number(arena, number, 1));
    send_sql(store, "SELECT setval('srrpd_number', greatest(number, 1), number > 0)"
                    " FROM srrpd_numbers");
}

static int64_t next_serial(struct store *store, struct arena *arena)
{
    return ask_number(store, arena, "SELECT nextval('srrpd_serial')::text", NULL);
}

/* A store of format 1 lacks the sequence. */
static void set_last_serial(struct store *store, struct arena *arena, int64_t serial)
{
    send_sql(store, "DO $$ BEGIN IF to_regclass('srrpd_serial') IS NULL"
                    " THEN CREATE SEQUENCE srrpd_serial; END IF; END $$");
    ask_number(store, arena,
               "SELECT setval('srrpd_serial', greatest(n, 1), n > 0)::text"
               " FROM (SELECT encode($1, 'escape')::bigint) AS given (n)",
               text_number(arena, serial, 1));
}

static void add_to_count(struct store *store, const char *name, int64_t amount)
{
    count_changes_add(&engine_of(store)->counts, name, amount);
}

/* A store of format 1 lacks the table. */
static void reset_counts(struct store *store)
{
    count_changes_drop(&engine_of(store)->counts);
    send_sql(store, "DO $$ BEGIN IF to_regclass('srrpd_counts') IS NULL"
                    " THEN " COUNTS_CREATE "; END IF; END $$");
    send_sql(store, "DELETE FROM srrpd_counts");
}

static void read_counts(struct store *store, struct arena *arena, struct store_rows *rows)
{
    count_changes_send(&engine_of(store)->counts, &engine_of(store)->link);
    send_sql(store, COUNTS_READ);
    receive_rows(store, arena, rows);
}

static void create(struct store *store, const char *format)
{
    struct postgresql *engine = engine_of(store);
    connect_to_server(store, false);
    send_sql(store, "BEGIN");
    send_sql(store, "CREATE TABLE srrpd_state (key bytea PRIMARY KEY, value bytea NOT NULL)");
    send_sql(store, "CREATE TABLE srrpd_journal (key bytea PRIMARY KEY, value bytea NOT NULL)");
    send_sql(store, "CREATE TABLE srrpd_writers ()");
    send_sql(store, "CREATE SEQUENCE srrpd_number");
    send_sql(store, "CREATE SEQUENCE srrpd_serial");
    send_sql(store, "CREATE TABLE srrpd_numbers (slot int PRIMARY KEY, number bigint NOT NULL)");
    send_sql(store, COUNTS_CREATE);
    put(store, STORE_STATE, STORE_FORMAT_KEY, format);
    send_sql(store, "COMMIT");
    link_finish(&engine->link);
    link_close(&engine->link);
}

/* A connection of its own, in one transaction that lasts until it is closed. */
static void snapshot(struct store *store, struct store *copy, bool whole)
{
    (void)store;
    (void)whole;
    engine_of(copy)->is_snapshot = true;
    connect_to_server(copy, true);
    send_sql(copy, BEGIN_SNAPSHOT);
    send_sql(copy, "SET LOCAL idle_in_transaction_session_timeout = 0");
    send_sql(copy, "SELECT 1");
    link_finish(&engine_of(copy)->link);
}

static const struct store_backend backend = {
    .create = create,
    .begin = begin,
    .restart = restart,
    .end = end,
    .end_batch = end_batch,
    .close = close_store,
    .get = get,
    .put = put,
    .scan = scan,
    .last_number = last_number,
    .next_number = next_number,
    .set_last_number = set_last_number,
    .next_serial = next_serial,
    .set_last_serial = set_last_serial,
    .add_to_count = add_to_count,
    .reset_counts = reset_counts,
    .read_counts = read_counts,
    .snapshot = snapshot,
    .backup_advice =
        "this registry is on PostgreSQL: use pg_basebackup, or pg_dump and pg_restore; "
        "srrpadm dump and load work too",
};

__attribute__((visibility("default")))
const struct store_module store_module = {SRRPD_VERSION, &backend};
