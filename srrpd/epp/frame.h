/* RFC 5734's frames: four bytes that give the length, themselves included, and then the XML. */
#ifndef EPP_FRAME_H
#define EPP_FRAME_H

#include "common/base/buffer.h"

#define EPP_HEADER_BYTES 4
#define EPP_FRAME_LIMIT ((size_t)64 * 1024)

enum epp_frame_state {
    EPP_FRAME_PARTIAL,
    EPP_FRAME_WHOLE,
    EPP_FRAME_TOO_SHORT, /* its length leaves no room for any XML */
    EPP_FRAME_TOO_LONG,
};

struct epp_frame {
    enum epp_frame_state state;
    size_t length; /* as the header gives it; 0 until all of the header has come */
};

/* The frame at the start of the input. */
struct epp_frame epp_frame_scan(const struct buffer *input);

/* The first leaves room for the header in an empty buffer, and the second fills that in. */
void epp_frame_begin(struct buffer *out);
void epp_frame_end(struct buffer *out);

#endif
