#include "tools/srrp/attempt.h"

#include "common/base/date.h"
#include "common/base/file.h"
#include "common/base/text.h"
#include "tools/srrp/tcp.h"

#include <errno.h>
#include <openssl/err.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#define BLOCK_SIZE 16384

struct connection {
    struct arena *arena;
    int descriptor;
    SSL *session; /* NULL for plain TCP */
    const char *name;
    double deadline;
};

enum operation {
    OPERATION_HANDSHAKE,
    OPERATION_SEND,
    OPERATION_RECEIVE,
};

/* Never blocks. Sets `awaited` to the poll events that would let a failed call go on. */
static int operate_plain(int descriptor, enum operation operation, char *bytes, size_t length,
                         short *awaited)
{
    bool sending = operation == OPERATION_SEND;
    ssize_t done;
    if (sending)
        done = write(descriptor, bytes, length);
    else
        done = read(descriptor, bytes, length);
    if (done < 0 && (errno == EAGAIN || errno == EINTR))
        *awaited = sending ? POLLOUT : POLLIN;
    return (int)done;
}

static int operate_tls(SSL *session, enum operation operation, char *bytes, size_t length,
                       short *awaited)
{
    int done;
    if (operation == OPERATION_HANDSHAKE)
        done = SSL_connect(session);
    else if (operation == OPERATION_SEND)
        done = SSL_write(session, bytes, (int)length);
    else
        done = SSL_read(session, bytes, (int)length);
    int error = SSL_get_error(session, done);
    if (error == SSL_ERROR_WANT_READ || error == SSL_ERROR_WANT_WRITE)
        *awaited = error == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT;
    if (error == SSL_ERROR_ZERO_RETURN)
        return 0;
    return done > 0 ? done : -1;
}

/* Returns the bytes moved (1 for a handshake), 0 at the end of the stream, or -1: see tls_cause. */
static int operate(struct connection *connection, enum operation operation, char *bytes,
                   size_t length)
{
    for (;;) {
        short awaited = 0;
        ERR_clear_error();
        errno = 0;
        int done;
        if (connection->session)
            done = operate_tls(connection->session, operation, bytes, length, &awaited);
        else
            done = operate_plain(connection->descriptor, operation, bytes, length, &awaited);
        if (!awaited || !file_wait(connection->descriptor, awaited, connection->deadline))
            return done;
    }
}

/* Notes why the last operation failed. A refusal by TLS is reported in place of `what`. */
static void note_failure(struct connection *connection, const char *what, struct attempt *attempt)
{
    attempt->error = text_join(connection->arena, what, ": ", tls_cause());
    const char *refusal =
        connection->session ? tls_refusal(connection->arena, connection->session, connection->name)
                            : NULL;
    if (refusal) {
        attempt->result = ATTEMPT_TLS_REFUSED;
        attempt->error = refusal;
    }
}

static bool secure(struct connection *connection, SSL_CTX *tls, struct attempt *attempt)
{
    connection->session =
        tls_start(connection->arena, tls, connection->descriptor, connection->name);
    if (!connection->session) {
        attempt->result = ATTEMPT_TLS_REFUSED;
        attempt->error =
            text_join(connection->arena, "cannot verify a certificate for ", connection->name);
        return false;
    }
    if (operate(connection, OPERATION_HANDSHAKE, NULL, 0) > 0)
        return true;
    note_failure(connection, "no TLS handshake", attempt);
    return false;
}

/* An error is not noted here: the server may have sent a reply that says why it stopped reading. */
static void send_request(struct connection *connection, const struct buffer *request)
{
    for (size_t sent = 0; sent < request->length;) {
        size_t left = request->length - sent;
        int done = operate(connection, OPERATION_SEND, request->data + sent,
                           left < BLOCK_SIZE ? left : BLOCK_SIZE);
        if (done <= 0)
            return;
        sent += (size_t)done;
    }
}

static void receive_reply(struct connection *connection, struct buffer *received,
                          struct attempt *attempt)
{
    char block[BLOCK_SIZE];
    for (bool ended = false; !ended;) {
        int got = operate(connection, OPERATION_RECEIVE, block, sizeof block);
        if (got < 0) {
            note_failure(connection, received->length ? "the reply was cut short" : "no reply",
                         attempt);
            return;
        }
        buffer_append(received, block, (size_t)got);
        if (received->length > (size_t)REPLY_LIMIT_MIB << 20) {
            attempt->error =
                arena_format(connection->arena, "the reply is longer than %d MiB", REPLY_LIMIT_MIB);
            return;
        }
        ended = got == 0 || memchr(block, '\0', (size_t)got);
    }
    attempt->error =
        reply_parse(connection->arena, buffer_text(received), received->length, &attempt->reply);
    if (!attempt->error)
        attempt->result = ATTEMPT_ANSWERED;
}

static void converse(struct connection *connection, const struct buffer *request,
                     struct attempt *attempt)
{
    struct arena scratch = {0};
    struct buffer received = {.arena = &scratch};
    attempt->result = ATTEMPT_LOST;
    send_request(connection, request);
    receive_reply(connection, &received, attempt);
    arena_free(&scratch);
    /* This only keeps an error out of the server's log, so its result does not matter. */
    if (connection->session && attempt->result == ATTEMPT_ANSWERED)
        (void)SSL_shutdown(connection->session);
}

struct attempt attempt_run(struct arena *arena, const struct options *options, SSL_CTX *tls,
                           const struct endpoint *server, const struct buffer *request)
{
    double start = date_monotonic();
    struct attempt attempt = {.server = server, .result = ATTEMPT_UNREACHED};
    struct connection connection = {
        .arena = arena,
        .name = options->server_name ? options->server_name : server->host,
        .deadline = start + options->timeout,
    };
    connection.descriptor = tcp_connect(arena, server, connection.deadline, &attempt.error);
    if (connection.descriptor >= 0) {
        if (!tls || secure(&connection, tls, &attempt))
            converse(&connection, request, &attempt);
        SSL_free(connection.session);
        close(connection.descriptor);
    }
    attempt.seconds = date_monotonic() - start;
    return attempt;
}

const char *attempt_describe(struct arena *arena, const struct attempt *attempt)
{
    return text_join(arena, attempt->server->label, ": ",
                     attempt->error ? attempt->error : reply_summarize(arena, &attempt->reply));
}
