/* What the targets of the line protocols require of their sessions. */
#ifndef FUZZ_SERVE_H
#define FUZZ_SERVE_H

#include "srrpd/session/session.h"
#include "tests/fuzz/fuzz.h"

/* Looks at one reply, and returns whether it says that the request may have changed something. */
typedef bool serve_judge(const struct session *session);

/*
 * Serves the input, in which a form feed starts a new connection, twice from the same registry:
 * whole, and in small pieces. Requires the same replies, one printable log line for each, no change
 * from a refused request, and a clean check at the end.
 */
void serve_input(struct fuzz_input input, const char *protocol, serve_judge *judge);

/* The same for a protocol with no login, on a scratch registry that the caller has opened. */
void serve_public_input(struct fuzz_input input, const char *protocol, bool has_tls,
                        serve_judge *judge);

/* Whether the text is one or more lines that end in CRLF, with no other control character. */
bool serve_is_lines(const char *text);

#endif
