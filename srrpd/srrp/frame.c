#include "srrpd/srrp/frame.h"

#include "common/base/unicode.h"

#include <string.h>

/*
 * The current line, trimmed, in `copy`. It is not put in the arena, which endless blank lines would
 * use up.
 */
static char *copy_line(const struct session *session, size_t end,
                       char copy[static WIRE_LINE_LIMIT + 2])
{
    const struct srrp_frame *frame = session->state;
    if (end > frame->line_start && session->input.data[end - 1] == '\r')
        end--;
    *(char *)mempcpy(copy, buffer_text(&session->input) + frame->line_start,
                     end - frame->line_start) = '\0';
    return unicode_trim(copy);
}

static bool is_too_long(const struct session *session, size_t end)
{
    const struct srrp_frame *frame = session->state;
    size_t length = end - frame->line_start;
    if (length > 0 && session->input.data[end - 1] == '\r')
        length--;
    return length > WIRE_LINE_LIMIT;
}

/* `end` is the place of whatever ended the line. */
static void end_line(struct session *session, size_t end)
{
    struct srrp_frame *frame = session->state;
    frame->line_number++;
    if (!frame->header.command) {
        char copy[WIRE_LINE_LIMIT + 2];
        const char *line = copy_line(session, end, copy);
        if (*line && !wire_parse_header(&session->arena, line, &frame->header))
            frame->ending = SRRP_NOT_SRRP;
        frame->body_start = end;
        frame->body_line = frame->line_number;
    }
    frame->line_start = end + 1;
}

static void scan_byte(struct session *session, size_t at)
{
    struct srrp_frame *frame = session->state;
    char byte = session->input.data[at];
    if (wire_is_end(byte))
        frame->ending = SRRP_MARKED;
    else if (at >= WIRE_REQUEST_LIMIT)
        frame->ending = SRRP_TOO_LONG;
    else if (byte != '\n' && is_too_long(session, at + 1))
        frame->ending = SRRP_LONG_LINE;
    if (byte == '\n' || frame->ending == SRRP_MARKED)
        end_line(session, at);
}

/* Passes over printable bytes, as far as they are within the limits, and leaves at least one. */
static void skip_plain_bytes(struct session *session)
{
    struct srrp_frame *frame = session->state;
    size_t at = frame->scanned, end = session->input.length - 1;
    if (end > WIRE_REQUEST_LIMIT)
        end = WIRE_REQUEST_LIMIT;
    if (end > frame->line_start + WIRE_LINE_LIMIT)
        end = frame->line_start + WIRE_LINE_LIMIT;
    while (at < end && session->input.data[at] >= ' ')
        at++;
    frame->scanned = at;
}

bool srrp_frame(struct session *session)
{
    struct srrp_frame *frame = session->state;
    while (frame->ending == SRRP_OPEN && frame->scanned < session->input.length) {
        skip_plain_bytes(session);
        scan_byte(session, frame->scanned++);
    }
    if (frame->ending == SRRP_OPEN && session->input_ended) {
        char copy[WIRE_LINE_LIMIT + 2];
        frame->ending = *copy_line(session, frame->scanned, copy) ? SRRP_CUT : SRRP_CLOSED;
        end_line(session, frame->scanned);
    }
    session->request_length = frame->scanned;
    return frame->ending != SRRP_OPEN;
}
