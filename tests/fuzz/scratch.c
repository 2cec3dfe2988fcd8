#include "tests/fuzz/scratch.h"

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

#define ROW_LIMIT 100000

static const char configuration[] = "[registry]\nlog = log\ncache-size = 1\n"
                                    "[policy]\nmaximum-ns = 4\nguess-limit = 2\n"
                                    "redemption-period = 30\nrenew-grace = 5\n"
                                    "[zone ex]\nprice = 10.00\nname-servers = ns.nic.ex\n"
                                    "[zone co.ex]\nlabels = 1-2\n";

#define CREATE "CREATE DOMAIN SRRP/1.0\nregistrar-id=a\nregistrar-auth=s\n"
static const char *const population[] = {
    (CREATE "domain-name=a.ex\ndomain-auth=pw\nns1-name=ns.a.ex\nns1-address=8.8.8.8\n"
            "ns2-name=ns.out.net\n"),
    (CREATE "domain-name=xn--bcher-kva.ex\nns1-name=ns.other.net\n")};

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
    struct store_counts counts;
} scratch;

int64_t scratch_now = SCRATCH_START;

/* The linker puts these two in place of the real ones: a clock that stands, and a cheap Argon2. */
time_t __wrap_time(time_t *out);
__typeof__(crypto_pwhash) __wrap_crypto_pwhash, __real_crypto_pwhash;

time_t __wrap_time(time_t *out)
{
    return out ? *out = scratch_now : scratch_now;
}

int __wrap_crypto_pwhash(unsigned char *out, unsigned long long size, const char *secret,
                         unsigned long long length, const unsigned char *salt,
                         unsigned long long passes, size_t memory, int algorithm)
{
    REQUIRE(passes >= crypto_pwhash_OPSLIMIT_MIN && memory >= crypto_pwhash_MEMLIMIT_MIN);
    return __real_crypto_pwhash(out, size, secret, length, salt, crypto_pwhash_OPSLIMIT_MIN,
                                crypto_pwhash_MEMLIMIT_MIN, algorithm);
}

void scratch_transact(struct arena *arena, enum store_mode mode, call_work *work, void *argument)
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
    scratch.counts = store_read_counts(call->store, call->arena);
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
    store_reset_counts(call->store, call->arena);
    for (size_t i = 0; i < scratch.counts.count; i++)
        store_add_to_count(call->store, call->arena, scratch.counts.items[i].name,
                           scratch.counts.items[i].value);
}

void scratch_save(void)
{
    scratch_transact(&scratch.arena, STORE_READ, save, NULL);
}

void scratch_put_back(struct arena *arena)
{
    scratch_transact(arena, STORE_WRITE, put_back, NULL);
}

struct description {
    const struct table *const *ignored;
    struct buffer text;
};

static void describe_records(struct call *call, void *argument)
{
    struct description *description = argument;
    for (const struct table *const *table = all_tables; *table; table++) {
        const struct table *const *ignored = description->ignored;
        while (*ignored && *ignored != *table)
            ignored++;
        if (*ignored)
            continue;
        struct store_rows rows = all_rows(call, &(*table)->store);
        for (size_t i = 0; i < rows.count; i++)
            buffer_add(&description->text, rows.rows[i].value);
    }
}

const char *scratch_records(struct arena *arena, const struct table *const *ignored)
{
    struct description description = {ignored, {.arena = arena}};
    scratch_transact(arena, STORE_READ, describe_records, &description);
    return buffer_text(&description.text);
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

void scratch_check(struct arena *arena)
{
    scratch_transact(arena, STORE_READ, check, NULL);
}

struct fuzz_input scratch_split(struct fuzz_input *rest, size_t *connections_left)
{
    struct fuzz_input part = *rest;
    const char *end = --*connections_left > 0 ? memchr(rest->bytes, '\f', rest->length) : NULL;
    if (!end) {
        *connections_left = 0;
        return part;
    }
    part.length = (size_t)(end - rest->bytes);
    rest->bytes = end + 1;
    rest->length -= part.length + 1;
    return part;
}

static void answer(const struct scratch_client *client, struct session *session)
{
    struct log *log = &scratch.service.log;
    request_parse(session);
    request_run_steps(session);
    request_render(session);
    REQUIRE(!session->entry.server_error);
    REQUIRE(fuzz_is_printable(buffer_text(&log->waiting), "\n"));
    client->take_reply(session, buffer_text(&log->waiting), client->context);
    log->waiting = (struct buffer){0};
    arena_free(&log->arena);
}

void scratch_connect(const struct scratch_client *client, const char *bytes, size_t length)
{
    struct session session;
    session_start(&session, &scratch.service,
                  (struct offer){protocol_find(client->protocol), client->has_tls});
    session_set_peer(&session, "192.0.2.1", NULL);
    while (!session.closing) {
        session_finish(&session);
        while (!session_ready(&session)) {
            size_t size = length < client->piece ? length : client->piece;
            session_receive(&session, bytes, size);
            bytes += size;
            length -= size;
        }
        answer(client, &session);
    }
    session_end(&session);
}

static void add_registrars(struct call *call, void *unused)
{
    (void)unused;
    static const char *const ids[] = {"a", "b"};
    for (size_t i = 0; i < COUNT(ids); i++) {
        struct registrar *registrar =
            registrar_request_start(call, ids[i], secret_hash(call->arena, "s"));
        registrar->details.number = (int64_t)i + 1;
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

static void require_success(const struct session *session, const char *log, void *context)
{
    (void)log, (void)context;
    if (session->entry.code != 200)
        fuzz_fail(__FILE__, __LINE__, buffer_text(&session->reply));
}

void scratch_ask_srrp(const char *request)
{
    struct scratch_client client = {"srrp", .piece = SIZE_MAX, .take_reply = require_success};
    scratch_connect(&client, request, strlen(request));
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

struct config *scratch_open(void)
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
    scratch_transact(arena, STORE_WRITE, add_registrars, NULL);
    for (size_t i = 0; i < COUNT(population); i++)
        scratch_ask_srrp(population[i]);
    scratch_transact(arena, STORE_WRITE, lock_domain, NULL);
    return &scratch.service.config;
}
