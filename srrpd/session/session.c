#include "srrpd/session/session.h"

#include "common/base/address.h"
#include "common/base/date.h"
#include "common/base/text.h"
#include "common/wire/wire.h"

#include <string.h>

/* An input buffer that has grown past this shrinks again when most of it is free. */
#define KEPT_INPUT_BYTES 1024

bool session_is_idle(const struct session *session)
{
    return session->may_idle && session->input.length == 0;
}

double session_timeout(const struct session *session, bool is_idle)
{
    const struct config *config = &session->service->config;
    if (session->protocol->timeout)
        return (double)session->protocol->timeout(config, is_idle);
    return (double)(is_idle ? config->idle_timeout : config->request_timeout);
}

static void set_deadline(struct session *session)
{
    session->deadline = date_monotonic() + session_timeout(session, session_is_idle(session));
}

/*
 * Blank lines between two requests do not start the second. Returns how many of the bytes to skip.
 * Past a line's worth they do start it, so that its limits end an endless stream of them.
 */
static size_t skip_blanks(struct session *session, const char *bytes, size_t length)
{
    if (session->protocol->has_binary_frames)
        return 0;
    size_t count = 0, limit = WIRE_LINE_LIMIT - session->blanks_skipped;
    while (count < length && count < limit && bytes[count] &&
           strchr(TEXT_BLANKS "\r\n", bytes[count]))
        count++;
    session->blanks_skipped += count;
    return count;
}

void session_start(struct session *session, struct service *service, struct offer offer)
{
    const struct protocol *protocol = offer.protocol;
    *session = (struct session){.service = service, .protocol = protocol, .has_tls = offer.has_tls};
    session->input.arena = &session->input_arena;
    session->reply.arena = &session->arena;
    session->state = arena_allocate(&session->lasting, protocol->state_size);
    if (protocol->greet)
        protocol->greet(session);
    set_deadline(session);
}

void session_end(struct session *session)
{
    if (session->protocol->end)
        session->protocol->end(session);
    arena_free(&session->arena);
    arena_free(&session->input_arena);
    arena_free(&session->lasting);
}

void session_set_peer(struct session *session, const char *address, const char *subject)
{
    session->peer.address = address ? address_parse_peer(&session->lasting, address) : NULL;
    session->peer.subject = subject && *subject ? arena_string(&session->lasting, subject) : NULL;
}

void session_receive(struct session *session, const char *bytes, size_t length)
{
    bool was_idle = session_is_idle(session);
    size_t blanks = was_idle ? skip_blanks(session, bytes, length) : 0;
    if (length == 0)
        session->input_ended = true;
    buffer_append(&session->input, bytes + blanks, length - blanks);
    if (was_idle && !session_is_idle(session))
        set_deadline(session);
}

static void shrink_input(struct session *session)
{
    struct arena old_arena = session->input_arena;
    struct buffer old = session->input;
    session->input_arena = (struct arena){0};
    session->input = (struct buffer){.arena = &session->input_arena};
    buffer_append(&session->input, old.data, old.length);
    arena_free(&old_arena);
}

void session_drop_input(struct session *session, size_t length)
{
    struct buffer *input = &session->input;
    session->blanks_skipped = 0;
    if (session->may_idle)
        length += skip_blanks(session, buffer_text(input) + length, input->length - length);
    buffer_drop(input, length);
    if (input->capacity > KEPT_INPUT_BYTES && input->length < input->capacity / 4)
        shrink_input(session);
    set_deadline(session);
}

void session_turn_away(struct session *session)
{
    session->reply = (struct buffer){.arena = &session->arena};
    const struct protocol *protocol = session->protocol;
    if (protocol->write_too_busy)
        protocol->write_too_busy(session);
    else
        buffer_add(&session->reply, protocol->too_busy);
    if (protocol->too_busy_has_nul)
        buffer_append(&session->reply, "", 1);
    session->started = date_monotonic();
    session->entry.reason = "turned away: too many connections";
}

bool session_ready(struct session *session)
{
    if (!session->protocol->frame(session) && !session->input_ended && !session->timed_out)
        return false;
    session->started = date_monotonic();
    return true;
}

bool session_should_linger(const struct session *session)
{
    return session->reply.length > 0 && !session->input_ended &&
           (session->refused_early || session->input.length > session->request_length);
}

void session_finish(struct session *session)
{
    session_drop_input(session, session->request_length);
    arena_free(&session->arena);
    session->request_length = 0;
    session->request = NULL;
    session->job = (struct session_job){0};
    session->task = (struct session_task){0};
    session->secret_work = (struct secret_work){0};
    session->logged_in = session->counted = false;
    session->reply = (struct buffer){.arena = &session->arena};
    session->entry = (struct session_entry){0};
}
