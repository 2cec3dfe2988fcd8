/* Finds where a request ends, and stops at the first byte that settles it. */
#ifndef SRRP_FRAME_H
#define SRRP_FRAME_H

#include "common/wire/wire.h"
#include "srrpd/session/session.h"

enum srrp_ending {
    SRRP_OPEN,   /* more is to come */
    SRRP_MARKED, /* by NUL, Ctrl-D or Ctrl-Z */
    SRRP_CLOSED, /* by the end of the stream, between lines */
    SRRP_CUT,    /* by the end of the stream, inside a line */
    SRRP_LONG_LINE,
    SRRP_TOO_LONG,
    SRRP_NOT_SRRP,
};

/* A session's state: how far the request has been framed. */
struct srrp_frame {
    enum srrp_ending ending;
    size_t scanned, line_start, line_number;
    struct wire_header header; /* its command is NULL until it has been seen */
    size_t body_start, body_line;
};

bool srrp_frame(struct session *session);

#endif
