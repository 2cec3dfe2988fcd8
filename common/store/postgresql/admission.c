#include "common/store/postgresql/admission.h"

#include "common/base/text.h"

/* True if a commit has waited for the standby for half of store-timeout, which is $1. */
#define STANDBY_IS_AWAY                                                                            \
    "EXISTS (SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep' AND query_start <"          \
    " clock_timestamp() - encode($1, 'escape')::int * interval '0.5 s')"

/*
 * A burst of writes could take every connection before any of them has waited long. So each writer
 * takes one of a limited number of advisory locks, two for every three connections. The locks'
 * first key is "srrp" in ASCII. With no synchronous standby no commit waits, so none needs a lock.
 */
#define GOT_WRITER_LOCK                                                                            \
    "CASE WHEN current_setting('synchronous_standby_names') = '' THEN true ELSE"                   \
    " EXISTS (SELECT FROM generate_series(1, greatest(1, (current_setting('max_connections')::int" \
    " - current_setting('superuser_reserved_connections')::int) * 2 / 3)) AS place"                \
    " WHERE pg_try_advisory_lock(1936880240, place)) END"

bool admission_of_writer(struct link *link)
{
    struct store *store = link->store;
    struct arena arena = {0};
    /* Lasting connections take no lock: they are few, and would hold it while they only read. */
    const char *sql = store->flags & STORE_KEEP_OPEN ? "SELECT " STANDBY_IS_AWAY ", true"
                                                     : "SELECT " STANDBY_IS_AWAY
                                                       ", " GOT_WRITER_LOCK;
    link_send(link, NULL, sql,
              (const char *const[]){text_number(&arena, store->config->store_timeout, 1), NULL});
    PGresult *result = link_wait(link);
    if (result && *PQgetvalue(result, 0, 0))
        store_fail(store, "nothing was written: earlier commits are still waiting for PostgreSQL's "
                          "synchronous standby");
    else if (result && !*PQgetvalue(result, 0, 1))
        store_fail(store, "nothing was written: other writes hold two thirds of PostgreSQL's "
                          "max_connections, and may be waiting for its synchronous standby");
    PQclear(result);
    arena_free(&arena);
    return !store->failed;
}
