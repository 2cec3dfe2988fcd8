#include "srrpd/srs/exchange.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "srrpd/session/request.h"
#include "srrpd/srs/grammar.h"

#include <string.h>
#include <time.h>

/* The most that the Responses of one request may take up. */
#define REPLY_LIMIT ((size_t)8 * 1024 * 1024)

/* The same for a query beside a change, since the whole reply is then stored. */
#define STORED_QUERY_LIMIT ((size_t)1024 * 1024)

static void run_transaction(struct exchange *exchange, struct session_job job,
                            void (*next)(struct exchange *))
{
    struct session *session = exchange->session;
    arena_free(&exchange->step_arena);
    session->secret_work = (struct secret_work){0};
    session->call.arena = &exchange->step_arena;
    session->call.result = RESULT_OK;
    session->job = job;
    exchange->next = next;
}

static void run_task(struct exchange *exchange, struct session_task task,
                     void (*next)(struct exchange *))
{
    exchange->session->task = task;
    exchange->next = next;
}

static void keep_document(struct call *call, void *argument)
{
    struct exchange *exchange = argument;
    action_log_keep_document(call, signing_log_keys(&exchange->signing), &exchange->action_ids,
                             &exchange->signed_texts);
}

/* The actions are on disk, so the reply is sent even if this fails. */
static void after_signing(struct exchange *exchange)
{
    if (exchange->signed_texts.reply_signature && exchange->action_ids.count > 0)
        run_transaction(exchange,
                        (struct session_job){
                            .work = keep_document, .mode = STORE_WRITE, .login = &exchange->login},
                        NULL);
}

static void sign(void *argument)
{
    struct exchange *exchange = argument;
    struct signed_document *texts = &exchange->signed_texts;
    texts->reply = document_write_reply(&exchange->session->arena, &exchange->document,
                                        exchange->login.has_signed ? exchange->envelope.number : 0,
                                        &exchange->error, &exchange->responses);
    texts->reply_signature = signing_sign(&exchange->signing, texts->reply);
}

static void start_signing(struct exchange *exchange)
{
    run_task(exchange, (struct session_task){sign, LANE_SIGNATURES}, after_signing);
}

static void log_action(struct exchange *exchange, const struct error *error)
{
    struct session *session = exchange->session;
    const struct action *action = exchange->performance.action;
    struct session_entry *entry = &session->entry;
    request_note_result(session);
    entry->command = action->kind->name;
    entry->object = action->object;
    entry->source = action->source;
    entry->code = error_log_code(error);
    entry->error = error->id;
    if (exchange->performance.is_repeat)
        entry->reason = "a repeat, answered as before";
    request_log(session);
    *entry = (struct session_entry){.registrar = exchange->signer.id};
    session->call.result = RESULT_OK;
    session->started = date_monotonic();
}

static void start_next_action(struct exchange *exchange);
static void start_step(struct exchange *exchange);

static void conclude_action(struct exchange *exchange)
{
    struct performance *performance = &exchange->performance;
    struct session *session = exchange->session;
    struct error error;
    const char *response =
        perform_conclude(&session->call, session->logged_in, performance, &error);
    list_add(&session->arena, &exchange->responses, arena_string(&session->arena, response));
    exchange->response_bytes += strlen(response);
    perform_end(performance);
    if (performance->stored_response && !call_is_temporary(session->call.result))
        list_add_new(&session->arena, &exchange->action_ids, performance->logged.id);
    log_action(exchange, &error);

    start_next_action(exchange);
}

static void wait_for_job(void *argument)
{
    struct exchange *exchange = argument;
    job_wait(&exchange->job);
}

/* `fault` is for the log, and may be NULL. The Response tells what the run log has. */
static void end_job(struct exchange *exchange, const char *fault)
{
    exchange->session->entry.reason = fault;
    exchange->session->entry.server_error = fault != NULL;
    job_forget(&exchange->job);
    exchange->performance.job_has_run = true;
    start_step(exchange);
}

static void follow_job(struct exchange *exchange)
{
    if (exchange->job.process)
        run_task(exchange, (struct session_task){wait_for_job, LANE_CHILDREN}, follow_job);
    else
        end_job(exchange, job_fault(&exchange->session->arena, &exchange->job));
}

static void start_job(struct exchange *exchange, int64_t schedule)
{
    struct session *session = exchange->session;
    const char *fault =
        job_start(&session->arena, &session->service->config, schedule, &exchange->job);
    if (fault)
        end_job(exchange, fault);
    else
        follow_job(exchange);
}

static void after_step(struct exchange *exchange)
{
    const struct performance *performance = &exchange->performance;
    const struct action_progress *progress = &performance->action->progress;
    bool goes_on = exchange->session->call.result == RESULT_OK && !performance->is_repeat;
    if (goes_on && progress->again)
        start_step(exchange);
    else if (goes_on && progress->schedule && !performance->job_has_run)
        start_job(exchange, progress->schedule);
    else
        conclude_action(exchange);
}

static void take_step(struct call *call, void *argument)
{
    struct exchange *exchange = argument;
    perform_step(call, &exchange->performance);
}

static void start_step(struct exchange *exchange)
{
    enum store_mode mode = perform_begin_step(&exchange->performance);
    run_transaction(
        exchange, (struct session_job){.work = take_step, .mode = mode, .login = &exchange->login},
        after_step);
}

static size_t room_for_next_action(const struct exchange *exchange)
{
    const struct document *document = &exchange->document;
    size_t limit = REPLY_LIMIT, used = exchange->response_bytes;
    bool is_query = document->actions[exchange->responses.count].kind->effect != ACTION_WRITES;
    for (size_t i = 0; is_query && i < document->action_count; i++)
        if (document->actions[i].kind->effect == ACTION_WRITES)
            limit = STORED_QUERY_LIMIT;
    return used < limit ? limit - used : 0;
}

static void start_next_action(struct exchange *exchange)
{
    struct session *session = exchange->session;
    if (exchange->responses.count == exchange->document.action_count) {
        start_signing(exchange);
        return;
    }
    exchange->performance =
        (struct performance){.action = &exchange->document.actions[exchange->responses.count],
                             .acts_for = exchange->document.acts_for,
                             .head = {.front_end = session->service->config.srs_front_end_id,
                                      .sequence = response_next_sequence(),
                                      .author = exchange->envelope.number,
                                      .recipient = exchange->envelope.number,
                                      .time = time(NULL)},
                             .room = room_for_next_action(exchange)};
    /* Each action counts towards rate-limit. */
    session->counted = false;
    perform_start(&exchange->performance);
    start_step(exchange);
}

static void after_verifying(struct exchange *exchange)
{
    if (exchange->signing.fault)
        return;
    if (!exchange->login.has_signed)
        request_note_failed_login(exchange->session);
    if (exchange->error.id)
        start_signing(exchange);
    else
        start_next_action(exchange);
}

/* An unknown number and an unknown key get the same words, so that numbers cannot be probed. */
static const char *explain_signature(struct arena *arena, const struct envelope *envelope,
                                     const char *fault)
{
    if (!envelope->number)
        return "n must be the registrar's number";
    if (!strstr(envelope->signature, "-----BEGIN PGP"))
        return "s must be an armoured signature, as gpg --armor --detach-sign makes it";
    return text_join(arena,
                     "s is not a valid signature of r by the registrar whose number is n: ", fault);
}

static bool verify_signature(struct exchange *exchange)
{
    struct arena *arena = &exchange->session->arena;
    const struct envelope *envelope = &exchange->envelope;
    struct openpgp_signed message = {envelope->document, envelope->document_length,
                                     envelope->signature, exchange->signing.allow_sha1};
    const char *key, *fault = openpgp_verify(exchange->signing.openpgp, arena,
                                             &exchange->signer.openpgp_keys, &message, &key);
    if (fault)
        exchange->error = (struct error){.id = "SIG_INVALID",
                                         .description = explain_signature(arena, envelope, fault)};
    return !fault;
}

static void verify(void *argument)
{
    struct exchange *exchange = argument;
    const struct envelope *envelope = &exchange->envelope;
    if (!signing_prepare(&exchange->signing) || !verify_signature(exchange))
        return;
    exchange->login = (struct login){.id = exchange->signer.id, .has_signed = true};
    exchange->signed_texts = (struct signed_document){.request = envelope->document,
                                                      .request_signature = envelope->signature};
    exchange->error =
        document_read(&exchange->session->arena, envelope->document, envelope->document_length,
                      exchange->session->has_tls, &exchange->document);
    for (size_t i = 0; i < exchange->document.action_count && !exchange->error.id; i++) {
        struct action *action = &exchange->document.actions[i];
        action->log_keys = signing_log_keys(&exchange->signing);
        if (action->kind->prepare)
            action->kind->prepare(action, exchange->signing.openpgp);
    }
}

static void after_finding_signer(struct exchange *exchange)
{
    struct session *session = exchange->session;
    session->entry.registrar = exchange->signer.id;
    exchange->error = error_of_call(&session->call, NULL);
    if (exchange->error.id)
        start_signing(exchange);
    else
        run_task(exchange, (struct session_task){verify, LANE_SIGNATURES}, after_verifying);
}

static void find_signer(struct call *call, void *argument)
{
    struct exchange *exchange = argument;
    exchange->signer =
        login_find_signer(call, &exchange->session->arena, exchange->envelope.number);
}

void exchange_start(struct exchange *exchange, struct session *session)
{
    session->request = exchange;
    exchange->session = session;

    exchange->document.version = SRS_DRAFT_VERSION;
    exchange->signing = signing_read_keys(&session->arena, &session->service->config);
    exchange->error =
        envelope_read(&session->arena, &exchange->http, exchange->progress, &exchange->envelope);
    if (exchange->error.id)
        exchange->next = start_signing;
    else
        run_transaction(
            exchange,
            (struct session_job){.work = find_signer, .mode = STORE_READ, .precedes_login = true},
            after_finding_signer);
}

void exchange_advance(struct exchange *exchange)
{
    void (*next)(struct exchange *) = exchange->next;
    exchange->next = NULL;
    if (next)
        next(exchange);
}
