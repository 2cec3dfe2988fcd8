#include "srrpd/rrp/frame.h"

#include "common/base/text.h"
#include "common/wire/wire.h"

#include <string.h>

static bool is_dot(const char *line, size_t length)
{
    size_t blanks = strspn(line, TEXT_BLANKS);
    return line[blanks] == '.' &&
           blanks + 1 + strspn(line + blanks + 1, TEXT_BLANKS "\r") == length;
}

void rrp_frame_scan(struct rrp_frame *frame, const struct buffer *input)
{
    while (frame->ending == RRP_OPEN && frame->scanned < input->length) {
        size_t at = frame->scanned++, length = at - frame->line_start;
        /* A line at its limit may still be followed by the CR of its end. */
        size_t line_limit = input->data[at] == '\r' ? WIRE_LINE_LIMIT + 1 : WIRE_LINE_LIMIT;
        if (at >= WIRE_REQUEST_LIMIT) {
            frame->ending = RRP_TOO_LONG;
        } else if (input->data[at] == '\n') {
            frame->ending = is_dot(input->data + frame->line_start, length) ? RRP_ENDED : RRP_OPEN;
            frame->body_length = frame->line_start;
            frame->line_start = at + 1;
        } else if (length >= line_limit) {
            frame->ending = RRP_LONG_LINE;
        }
    }
}
