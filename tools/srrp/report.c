#include "tools/srrp/report.h"

#include "common/base/escape.h"
#include "common/base/file.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define CODE_PERMISSION_DENIED 411
#define CODE_AUTHORIZATION_FAILED 412

enum status {
    STATUS_DONE,
    STATUS_REFUSED,
    STATUS_USAGE,
    STATUS_TRY_AGAIN,
    STATUS_TLS_REFUSED,
};

static void print_message(struct arena *arena, const char *message)
{
    fprintf(stderr, "srrp: %s\n", escape_controls(arena, message));
}

static void write_json(struct buffer *out, const struct attempt *outcome, const char *request_id)
{
    const struct reply *reply = &outcome->reply;
    struct json json = {.out = out};
    json_begin_object(&json);
    json_name(&json, "code");
    if (reply->code)
        json_number(&json, reply->code);
    else
        json_string(&json, NULL);
    json_member(&json, "description", reply->description);
    json_name(&json, "attributes");
    reply_write_json(&json, reply);
    json_member(&json, "server", outcome->server ? outcome->server->label : NULL);
    json_member(&json, "request-id", request_id);
    json_member(&json, "error", outcome->error);
    json_end_object(&json);
    buffer_add(out, "\n");
}

static bool print_outcome(struct arena *arena, const struct options *options,
                          const struct attempt *outcome, const char *request_id)
{
    struct buffer out = {.arena = arena};
    if (options->json)
        write_json(&out, outcome, request_id);
    else if (!outcome->error)
        reply_write_text(&out, &outcome->reply);
    if (file_write_all(STDOUT_FILENO, buffer_text(&out), out.length))
        return true;
    print_message(arena, text_join(arena, "cannot write to standard output: ", strerror(errno)));
    return false;
}

static enum status judge(const struct attempt *outcome)
{
    if (outcome->result == ATTEMPT_TLS_REFUSED)
        return STATUS_TLS_REFUSED;
    if (reply_class(&outcome->reply) == REPLY_SUCCESS)
        return STATUS_DONE;
    return reply_class(&outcome->reply) == REPLY_PERMANENT ? STATUS_REFUSED : STATUS_TRY_AGAIN;
}

static void warn_of_doubt(struct arena *arena, const char *request_id)
{
    const char *advice = request_id
                             ? text_join(arena, "to repeat it safely, add request-id=", request_id)
                             : "it has no request-id, so check before you repeat it";
    print_message(arena, text_join(arena, "the request may have been carried out; ", advice));
}

/* A secret is never trimmed, and a stray blank is hard to see. */
static void warn_of_blanks(struct arena *arena, const struct request *request, bool unauthorized)
{
    for (size_t i = 0; i < request->body.count; i++) {
        const struct wire_pair *pair = &request->body.pairs[i];
        bool accepted = !unauthorized && text_equal(pair->name, "registrar-auth");
        if (wire_is_secret(pair->name) && !accepted &&
            !text_equal(pair->value, unicode_trim(arena_string(arena, pair->value))))
            print_message(arena, text_join(arena, pair->name, " starts or ends with a blank, ",
                                           "which counts as part of the secret"));
    }
}

int report_exchange(struct arena *arena, const struct options *options,
                    const struct request *request, const struct exchange *exchange)
{
    enum status status = judge(&exchange->outcome);
    if (status == STATUS_DONE && options->quiet)
        return STATUS_DONE;
    for (size_t i = 0; i < exchange->failures.count; i++)
        print_message(arena, exchange->failures.items[i]);
    const char *request_id = wire_get(&request->body, "request-id");
    bool printed = print_outcome(arena, options, &exchange->outcome, request_id);
    bool unseen = !printed && status == STATUS_DONE;
    /* A server that refuses the login has not looked the request-id up, so doubt remains. */
    bool unauthorized = exchange->outcome.reply.code == CODE_AUTHORIZATION_FAILED;
    bool login_refused = unauthorized || exchange->outcome.reply.code == CODE_PERMISSION_DENIED;
    bool unsettled = exchange->doubtful && (status == STATUS_TRY_AGAIN || login_refused);
    bool in_doubt = (unseen || unsettled) && !wire_is_read(request->command);
    if (in_doubt)
        warn_of_doubt(arena, request_id);
    warn_of_blanks(arena, request, unauthorized);
    return (int)(unseen || in_doubt ? STATUS_TRY_AGAIN : status);
}

int report_usage(struct arena *arena, const struct options *options, const char *fault)
{
    print_message(arena, fault);
    (void)print_outcome(arena, options, &(struct attempt){.error = fault}, NULL);
    return STATUS_USAGE;
}
