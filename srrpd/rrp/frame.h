/* Finds where a request ends. */
#ifndef RRP_FRAME_H
#define RRP_FRAME_H

#include "common/base/buffer.h"

enum rrp_ending {
    RRP_OPEN,
    RRP_ENDED, /* by a dot on a line of its own */
    RRP_LONG_LINE,
    RRP_TOO_LONG,
};

/* A zeroed struct is at the start of a request. */
struct rrp_frame {
    enum rrp_ending ending;
    size_t scanned, line_start, body_length;
};

/* Goes on through the input, up to the byte that settles how the request ends. */
void rrp_frame_scan(struct rrp_frame *frame, const struct buffer *input);

#endif
