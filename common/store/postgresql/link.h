/* The connection to PostgreSQL. Statements are queued in a pipeline, and awaited together. */
#ifndef POSTGRESQL_LINK_H
#define POSTGRESQL_LINK_H

#include "common/store/backend.h"

#include <libpq-fe.h>

/* How the last failure came about. */
enum link_failure {
    LINK_REFUSED,  /* the server reported an error */
    LINK_CONFLICT, /* with another transaction; this one left no trace */
    LINK_LOST,     /* the connection is gone, with whatever it was doing */
};

/* A zeroed struct, with `store` set, is not connected. */
struct link {
    struct store *store;
    PGconn *connection;
    enum link_failure failure;
};

/* Each function here reports an error through store_fail. */

/* Connects, and queues the settings of the session. */
bool link_connect(struct link *link);

/*
 * Queues a statement, unless the store has failed. With `sql` alone it runs that; with `name` alone
 * it runs the prepared statement; with both it prepares `sql` as `name`. There are at most three
 * parameters, each a string that is sent as bytea, and the list ends at a NULL.
 */
void link_send(struct link *link, const char *name, const char *sql, const char *const *parameters);

/* Waits for all that is queued. Returns the last statement's result, to be cleared; or NULL. */
PGresult *link_wait(struct link *link);

/* Waits for all that is queued, and drops the results. Returns whether all succeeded. */
bool link_finish(struct link *link);

/* Ends whatever transaction is open. A connection that cannot do so is closed. */
void link_roll_back(struct link *link);

/* Rolls back and disconnects. A pooler would discard a connection left in a transaction. */
void link_close(struct link *link);

#endif
