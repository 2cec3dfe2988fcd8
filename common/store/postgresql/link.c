#include "common/store/postgresql/link.h"

#include "common/base/date.h"
#include "common/base/text.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BYTEA_TYPE 17
#define PARAMETER_LIMIT 3

/*
 * Every statement here is a look-up by key. A scan of a small table would be planned as cheaper,
 * but makes a serializable transaction conflict with every writer. A commit must be durable, and
 * the warning that it is not must come through. A process that stops, or whose machine is lost,
 * must not keep its locks past store-timeout, which is $1; nor must its backend go on waiting for
 * a lock after the process has given up.
 */
#define SESSION_SETTINGS                                                                           \
    "SELECT set_config('enable_seqscan', 'off', false),"                                           \
    " set_config('enable_bitmapscan', 'off', false), set_config('jit', 'off', false),"             \
    " set_config('plan_cache_mode', 'force_generic_plan', false),"                                 \
    " set_config('synchronous_commit',"                                                            \
    "  replace(current_setting('synchronous_commit'), 'off', 'on'), false),"                       \
    " set_config('client_min_messages', 'warning', false),"                                        \
    " set_config('idle_in_transaction_session_timeout', encode($1, 'escape') || 's', false),"      \
    " set_config('lock_timeout', (encode($1, 'escape')::int + 1) || 's', false)"

/*
 * If its wait for the standby is cancelled, COMMIT succeeds with only a warning. The warning's
 * words are translated and its SQLSTATE is the general one, so it is known by where it was raised.
 */
static void take_notice(void *argument, const PGresult *notice)
{
    struct link *link = argument;
    if (text_equal(PQresultErrorField(notice, PG_DIAG_SOURCE_FUNCTION), "SyncRepWaitForLSN"))
        store_fail(link->store, "PostgreSQL stopped waiting for the synchronous standby, so the "
                                "commit may be on the primary alone");
}

static void disconnect(struct link *link)
{
    PQfinish(link->connection);
    link->connection = NULL;
}

/* Fails the store and disconnects. A NULL `why` stands for libpq's message. Returns false. */
static bool fail_as_lost(struct link *link, const char *why)
{
    struct arena arena = {0};
    struct list lines = list_split(&arena, why ? why : PQerrorMessage(link->connection), "\n\t");
    if (!link->store->failed)
        link->failure = LINK_LOST;
    store_fail(link->store, "cannot reach PostgreSQL: %s", list_join(&arena, &lines, " "));
    arena_free(&arena);
    disconnect(link);
    return false;
}

/*
 * Finds a password with an @ or a / that is not escaped. libpq would take the rest of it for a host
 * or a port, and quote that in its error message.
 */
static bool has_stray_at_sign(const char *uri)
{
    const char *slashes = strstr(uri, "//"), *authority = slashes ? slashes + 2 : uri;
    const char *rest = authority + strcspn(authority, "@/");
    return *rest && memchr(rest + 1, '@', strcspn(rest + 1, "?"));
}

/*
 * xinetd and stunnel change the user, but pass root's HOME on. libpq looks there for a client
 * certificate, and gives up if it may not. Without HOME it takes the user's own folder.
 */
static void forget_foreign_home(void)
{
    const char *home = getenv("HOME");
    struct arena arena = {0};
    if (home && access(text_join(&arena, home, "/.postgresql/."), X_OK) != 0 && errno == EACCES)
        unsetenv("HOME");
    arena_free(&arena);
}

bool link_connect(struct link *link)
{
    /* The URI is the last of these, so its own settings override the others. */
    static const char *const keys[] = {"target_session_attrs", "connect_timeout",
                                       "fallback_application_name", "dbname", NULL};
    const char *uri = link->store->config->database;
    const char *const values[] = {"read-write", "3", "srrpd", uri, NULL};
    /* libpq's own error message about a URI would quote it, password and all. */
    PQconninfoOption *options = PQconninfoParse(uri, NULL);
    if (!options)
        return fail_as_lost(link, "the database setting is not a URI that libpq can read");
    PQconninfoFree(options);
    if (has_stray_at_sign(uri))
        return fail_as_lost(link,
                            "in the database setting's password, write @ as %40 and / as %2F");
    forget_foreign_home();
    link->connection = PQconnectdbParams(keys, values, true);
    if (PQstatus(link->connection) != CONNECTION_OK || PQsetnonblocking(link->connection, 1) != 0 ||
        !PQenterPipelineMode(link->connection))
        return fail_as_lost(link, NULL);
    PQsetNoticeReceiver(link->connection, take_notice, link);
    char seconds[24];
    snprintf(seconds, sizeof seconds, "%d", (int)link->store->config->store_timeout);
    link_send(link, NULL, SESSION_SETTINGS, (const char *const[]){seconds, NULL});
    return !link->store->failed;
}

static void send_statement(struct link *link, const char *name, const char *sql,
                           const char *const *parameters)
{
    static const Oid types[PARAMETER_LIMIT] = {BYTEA_TYPE, BYTEA_TYPE, BYTEA_TYPE};
    static const int binary[PARAMETER_LIMIT] = {1, 1, 1};
    int lengths[PARAMETER_LIMIT], count = 0, sent;
    for (; parameters && count < PARAMETER_LIMIT && parameters[count]; count++)
        lengths[count] = (int)strlen(parameters[count]);
    if (name && sql)
        sent = PQsendPrepare(link->connection, name, sql, 0, NULL);
    else if (name)
        sent = PQsendQueryPrepared(link->connection, name, count, parameters, lengths, binary, 1);
    else
        sent =
            PQsendQueryParams(link->connection, sql, count, types, parameters, lengths, binary, 1);
    if (!sent)
        fail_as_lost(link, NULL);
}

void link_send(struct link *link, const char *name, const char *sql, const char *const *parameters)
{
    if (!link->store->failed)
        send_statement(link, name, sql, parameters);
}

/* Moves bytes both ways until a result can be taken without blocking. */
static bool await_result(struct link *link, double deadline)
{
    for (int unsent; (unsent = PQflush(link->connection)) >= 0;) {
        if (!PQisBusy(link->connection))
            return true;
        struct pollfd socket = {.fd = PQsocket(link->connection),
                                .events = POLLIN | (unsent ? POLLOUT : 0)};
        double left = deadline - date_monotonic();
        if (left <= 0)
            return fail_as_lost(
                link,
                "no answer within store-timeout; a write also waits for the synchronous standby");
        if ((poll(&socket, 1, (int)(left * 1000) + 1) < 0 && errno != EINTR) ||
            !PQconsumeInput(link->connection))
            break;
    }
    return fail_as_lost(link, NULL);
}

static void report(struct link *link, const PGresult *result)
{
    const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    const char *message = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    /*
     * libpq's own errors have no state. Class 57 is a shutdown, class 08 a broken connection, 25006
     * a primary that has become a standby, and 25P03 a transaction that was idle for too long.
     */
    if (!state || text_starts(state, "57") || text_starts(state, "08") ||
        text_equal(state, "25006") || text_equal(state, "25P03")) {
        fail_as_lost(link, message);
        return;
    }
    /* 40001 is a serialization failure, and 40P01 a deadlock. */
    bool conflict = text_equal(state, "40001") || text_equal(state, "40P01");
    if (!link->store->failed)
        link->failure = conflict ? LINK_CONFLICT : LINK_REFUSED;
    if (text_equal(state, "42P01"))
        store_fail(link->store, "there is no registry in the database (%s); srrpadm init makes one",
                   message);
    else if (text_equal(state, "42P07"))
        store_fail(link->store, "the database holds a registry already, or tables of one");
    else
        store_fail(link->store, "PostgreSQL refused: %s", message);
}

/* Runs even after a failure: the pipeline must be drained before it can be used again. */
static PGresult *drain(struct link *link)
{
    double deadline = date_monotonic() + (double)link->store->config->store_timeout;
    PGresult *last = NULL;
    if (link->connection && !PQpipelineSync(link->connection))
        fail_as_lost(link, NULL);
    bool ended = false;
    while (!ended && link->connection && await_result(link, deadline)) {
        PGresult *result = PQgetResult(link->connection);
        ExecStatusType status = result ? PQresultStatus(result) : PGRES_EMPTY_QUERY;
        ended = status == PGRES_PIPELINE_SYNC;
        if (status == PGRES_FATAL_ERROR)
            report(link, result);
        else if (!result && PQstatus(link->connection) != CONNECTION_OK)
            fail_as_lost(link, NULL);
        if (status == PGRES_TUPLES_OK || status == PGRES_COMMAND_OK) {
            PQclear(last);
            last = result;
        } else {
            PQclear(result);
        }
    }
    return last;
}

PGresult *link_wait(struct link *link)
{
    PGresult *result = drain(link);
    if (!link->store->failed)
        return result;
    PQclear(result);
    return NULL;
}

bool link_finish(struct link *link)
{
    PQclear(drain(link));
    return !link->store->failed;
}

static bool in_transaction(const struct link *link)
{
    return link->connection && PQtransactionStatus(link->connection) != PQTRANS_IDLE;
}

void link_roll_back(struct link *link)
{
    /* Finish what is queued first. After an error in it, the server would skip the ROLLBACK too. */
    PQclear(drain(link));
    if (in_transaction(link)) {
        send_statement(link, NULL, "ROLLBACK", NULL);
        PQclear(drain(link));
    }
    if (in_transaction(link))
        fail_as_lost(link, "the transaction did not end");
}

void link_close(struct link *link)
{
    if (in_transaction(link))
        link_roll_back(link);
    disconnect(link);
}
