/* A real store in a scratch folder, and sessions on it, driven as the server's drivers do. */
#ifndef FUZZ_SCRATCH_H
#define FUZZ_SCRATCH_H

#include "common/registry/schema/table.h"
#include "srrpd/session/session.h"
#include "tests/fuzz/fuzz.h"

#define SCRATCH_START 1893456000 /* 2030-01-01 */
#define SCRATCH_CONNECTION_LIMIT 8

/* What the clock says. It stands still. */
extern int64_t scratch_now;

/*
 * Makes a registry with the registrars a and b, whose numbers are 1 and 2, and two domains of a's.
 * It is removed when the process ends.
 */
struct config *scratch_open(void);

/* Runs a transaction as the operator, and requires that it succeeds. */
void scratch_transact(struct arena *arena, enum store_mode mode, call_work *work, void *argument);

/* Notes what the store holds, once; and puts that back, as often as needed. */
void scratch_save(void);
void scratch_put_back(struct arena *arena);

/* The text of all records, but for those of the tables in the NULL-ended `ignored`. */
const char *scratch_records(struct arena *arena, const struct table *const *ignored);

/* Requires that `srrpadm check` would find nothing. */
void scratch_check(struct arena *arena);

/* Takes what is before the next form feed off the input. The last connection takes all the rest. */
struct fuzz_input scratch_split(struct fuzz_input *rest, size_t *connections_left);

struct scratch_client {
    const char *protocol;
    bool has_tls;
    size_t piece; /* how many bytes it sends at a time */
    /* Is given each reply, and the lines that its request has logged. */
    void (*take_reply)(const struct session *session, const char *log, void *context);
    void *context;
};

/* One connection. Requires a printable log, and no error of the server's own. */
void scratch_connect(const struct scratch_client *client, const char *bytes, size_t length);

/* Sends one SRRP request, and requires that it succeeds. */
void scratch_ask_srrp(const char *request);

#endif
