#include "tests/fuzz/serve.h"

#include "common/base/text.h"
#include "common/registry/operations/registrar_request.h"
#include "common/registry/schema/check.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/tables.h"
#include "srrpd/protocols.h"
#include "srrpd/session/request.h"

#include <ftw.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define NOW 1893456000 /* 2030-01-01 */
#define CONNECTION_LIMIT 8
#define ROW_LIMIT 100000

static const char configuration[] = "[registry]\nlog = log\ncache-size = 1\n"
                                    "[policy]\nmaximum-ns = 4\nguess-limit = 2\n"
                                    "redemption-period = 30\nrenew-grace = 5\n"
                                    "[zone ex]\nprice = 10.00\nname-servers = ns.nic.ex\n"
                                    "[zone co.ex]\nlabels = 1-2\n";

#define CREATE "CREATE DOMAIN SRRP/1.0\nregistrar-id=a\nregistrar-auth=s\n"
static const char population[] =
    CREATE "domain-name=a.ex\ndomain-auth=pw\nns1-name=ns.a.ex\nns1-address=8.8.8.8\n"
           "ns2-name=ns.out.net\n\f" CREATE "domain-name=xn--bcher-kva.ex\nns1-name=ns.other.net\n";

struct saved_table {
    const struct store_table *table;
    struct store_rows rows;
};

static struct {
    struct arena arena;
    char *folder;
    struct service service;
    struct saved_table *tables;
    size_t table_count;
    int64_t last_number;
} scratch;

/* The linker puts these two in place of the real ones: a clock that stands, and a cheap Argon2. */
time_t __wrap_time(time_t *out);
__typeof__(crypto_pwhash) __wrap_crypto_pwhash, __real_crypto_pwhash;

time_t __wrap_time(time_t *out)
{
    return out ? *out = NOW : NOW;
}

int __wrap_crypto_pwhash(unsigned char *out, unsigned long long size, const char *secret,
                         unsigned long long length, const unsigned char *salt,
                         unsigned long long passes, size_t memory, int algorithm)
{
    REQUIRE(passes >= crypto_pwhash_OPSLIMIT_MIN && memory >= crypto_pwhash_MEMLIMIT_MIN);
    return __real_crypto_pwhash(out, size, secret, length, salt, crypto_pwhash_OPSLIMIT_MIN,
                                crypto_pwhash_MEMLIMIT_MIN, algorithm);
}

static void transact(struct arena *arena, enum store_mode mode, call_work *work, void *argument)
{
    struct call call = {.config = &scratch.service.config,
                        .store = scratch.service.store,
                        .arena = arena,
                        .actor.kind = ACTOR_OPERATOR};
    if (!call_run(&call, mode, work, argument))
        fuzz_fail(__FILE__, __LINE__, call.reason);
}

static struct store_rows all_rows(struct call *call, const struct store_table *table)
{
    return store_scan(call->store, call->arena, table,
                      (struct store_range){.prefix = "", .limit = ROW_LIMIT});
}

static void save_table(struct call *call, const struct store_table *table)
{
    scratch.tables =
        arena_grow(call->arena, scratch.tables, scratch.table_count, sizeof *scratch.tables);
    scratch.tables[scratch.table_count++] = (struct saved_table){table, all_rows(call, table)};
}

static void save(struct call *call, void *unused)
{
    (void)unused;
    for (const struct table *const *table = all_tables; *table; table++)
        save_table(call, &(*table)->store);
    for (const struct index *const *index = all_indexes; *index; index++)
        save_table(call, &(*index)->store);
    scratch.last_number = store_last_number(call->store, call->arena);
}

static void put_back(struct call *call, void *unused)
{
    (void)unused;
    for (size_t i = 0; i < scratch.table_count; i++) {
        const struct saved_table *saved = &scratch.tables[i];
        struct store_rows rows = all_rows(call, saved->table);
        for (size_t row = 0; row < rows.count; row++)
            store_delete(call->store, call->arena, saved->table, rows.rows[row].key);
        for (size_t row = 0; row < saved->rows.count; row++)
            store_put(call->store, call->arena, saved->table, saved->rows.rows[row].key,
                      saved->rows.rows[row].value);
    }
    store_set_last_number(call->store, call->arena, scratch.last_number);
}

/* All records but those that a refusal may leave. */
static void describe_records(struct call *call, void *out)
{
    for (const struct table *const *table = all_tables; *table; table++) {
        if (*table == &receipt_table || *table == &guesses_table)
            continue;
        struct store_rows rows = all_rows(call, &(*table)->store);
        for (size_t i = 0; i < rows.count; i++)
            buffer_add(out, rows.rows[i].value);
    }
}

static const char *records_now(struct arena *arena)
{
    struct buffer out = {.arena = arena};
    transact(arena, STORE_READ, describe_records, &out);
    return buffer_text(&out);
}

static void report_fault(const char *text)
{
    fuzz_fail(__FILE__, __LINE__, text);
}

static void check(struct call *call, void *unused)
{
    (void)unused;
    check_registry(call, &(struct check_report){.fault = report_fault});
}

struct run {
    struct arena *arena;
    const char *protocol;
    serve_judge *judge;
    size_t piece;
    const char *records; /* NULL if refusals are not to be watched */
    bool logged_in;
    struct buffer replies;
};

static void take_log_line(struct session *session)
{
    struct log *log = &scratch.service.log;
    const char *line = buffer_text(&log->waiting);
    REQUIRE(fuzz_is_printable(line, "\n") && fuzz_count(line, '\n') <= 1);
    REQUIRE(*line || session->reply.length == 0);
    const char *mark = strstr(line, " login=failed"), *reason = strstr(line, " reason=\"");
    REQUIRE((mark && (!reason || mark < reason)) == session->entry.login_failed);
    log->waiting = (struct buffer){0};
    arena_free(&log->arena);
}

static void answer(struct run *run, struct session *session)
{
    request_parse(session);
    while (!request_execute(session))
        secret_work_run(&session->secret_work);
    request_render(session);
    REQUIRE(!session->entry.server_error);
    REQUIRE(session->closing || session->request_length > 0);
    take_log_line(session);
    if (session->logged_in)
        run->logged_in = true;
    bool may_change = run->judge(session);
    if (run->records && session->logged_in) {
        const char *before = run->records;
        run->records = records_now(run->arena);
        REQUIRE(may_change || text_equal(before, run->records));
    }
    buffer_append(&run->replies, session->reply.data, session->reply.length);
}

static void serve_connection(struct run *run, const char *bytes, size_t length)
{
    struct session session;
    session_start(&session, &scratch.service, protocol_find(run->protocol));
    session_set_peer(&session, "192.0.2.1", NULL);
    while (!session.closing) {
        session_finish(&session);
        while (!session_ready(&session)) {
            size_t size = length < run->piece ? length : run->piece;
            session_receive(&session, bytes, size);
            bytes += size;
            length -= size;
        }
        answer(run, &session);
    }
    session_end(&session);
}

static void serve_connections(struct run *run, const char *bytes, size_t length)
{
    run->replies.arena = run->arena;
    for (int i = 1;; i++) {
        const char *end = i < CONNECTION_LIMIT ? memchr(bytes, '\f', length) : NULL;
        serve_connection(run, bytes, end ? (size_t)(end - bytes) : length);
        if (!end)
            return;
        length -= (size_t)(end + 1 - bytes);
        bytes = end + 1;
    }
}

static void add_registrars(struct call *call, void *unused)
{
    (void)unused;
    static const char *const ids[] = {"a", "b"};
    for (size_t i = 0; i < COUNT(ids); i++) {
        struct registrar *registrar =
            registrar_request_start(call, ids[i], secret_hash(call->arena, "s"));
        registrar->credit_limit = i == 0 ? 100000 : 2500;
        registrar_request_save(call, registrar);
    }
    record_save(call, &block_table, &(struct block){.name = "bad"});
}

static void lock_domain(struct call *call, void *unused)
{
    (void)unused;
    struct domain *domain = record_load(call, &domain_table, "ex.xn--bcher-kva.");
    domain->registry_lock = "r\xc3\xa9vision";
    record_save(call, &domain_table, domain);
}

static bool require_success(const struct session *session)
{
    REQUIRE(session->entry.code == 200);
    return true;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void close_scratch(void)
{
    service_close(&scratch.service);
    nftw(scratch.folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void open_scratch(void)
{
    struct arena *arena = &scratch.arena;
    const char *parent = getenv("TMPDIR");
    scratch.folder = mkdtemp(text_join(arena, parent ? parent : "/tmp", "/srrpd-fuzz-XXXXXX"));
    REQUIRE(scratch.folder);
    const char *path = text_join(arena, scratch.folder, "/srrpd.conf");
    FILE *file = fopen(path, "w");
    REQUIRE(file && fputs(configuration, file) >= 0 && fclose(file) == 0);
    REQUIRE(service_open(&scratch.service, path, STORE_KEEP_OPEN) &&
            store_create(scratch.service.store));
    REQUIRE(atexit(close_scratch) == 0);
    transact(arena, STORE_WRITE, add_registrars, NULL);
    struct run run = {arena, "srrp", require_success, .piece = SIZE_MAX};
    serve_connections(&run, population, strlen(population));
    transact(arena, STORE_WRITE, lock_domain, NULL);
    transact(arena, STORE_READ, save, NULL);
}

void serve_input(struct fuzz_input input, const char *protocol, serve_judge *judge)
{
    static const char *first_records;
    if (!first_records) {
        open_scratch();
        first_records = records_now(&scratch.arena);
    }
    struct run whole = {input.arena, protocol, judge, .piece = SIZE_MAX}, pieces = whole;
    whole.records = first_records;
    pieces.piece = 1 + input.length % 7;

    serve_connections(&whole, input.bytes, input.length);
    if (!text_equal(whole.records, first_records))
        transact(input.arena, STORE_READ, check, NULL);
    if (whole.logged_in)
        transact(input.arena, STORE_WRITE, put_back, NULL);
    serve_connections(&pieces, input.bytes, input.length);
    if (pieces.logged_in)
        transact(input.arena, STORE_WRITE, put_back, NULL);
    REQUIRE(whole.replies.length == pieces.replies.length);
    REQUIRE(memcmp(buffer_text(&whole.replies), buffer_text(&pieces.replies),
                   whole.replies.length) == 0);
}

bool serve_is_lines(const char *text)
{
    do {
        const char *end = strstr(text, "\r\n");
        if (!end || text_has_control(text, (size_t)(end - text)))
            return false;
        text = end + 2;
    } while (*text);
    return true;
}
