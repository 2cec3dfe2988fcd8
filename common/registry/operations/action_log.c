#include "common/registry/operations/action_log.h"

#include "common/base/date.h"
#include "common/base/seal.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/account.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"

#define KEY_ID_DIGITS 8

const char *action_log_open(struct arena *arena, struct action_log_keys keys,
                            const struct list *sealed)
{
    const char *text = seal_open(arena, keys.present, sealed);
    return text ? text : seal_open(arena, keys.earlier, sealed);
}

static struct action_record *load_action(struct call *call, const char *registrar, const char *id)
{
    return record_load(call, &action_table, action_key(call->arena, registrar, id));
}

static struct action_reply *reply_of(struct call *call, const struct action_record *action)
{
    if (!action)
        return NULL;
    return record_load(call, &action_reply_table,
                       action_key_of_number(call->arena, action->registrar, action->number));
}

struct action_reply *action_log_load_reply(struct call *call, const char *registrar, const char *id)
{
    return reply_of(call, load_action(call, registrar, id));
}

static const char *id_of_key(struct arena *arena, const unsigned char *key)
{
    return key ? arena_copy(arena, secret_fingerprint(arena, key, ""), KEY_ID_DIGITS) : NULL;
}

static bool refuse_as_used(struct call *call, const struct action_record *first, const char *cause)
{
    return call_refuse(call, RESULT_ACTION_ID_USED, "the ActionId was used at %s%s",
                       date_format_time(call->arena, first->time), cause);
}

/* `first` has the same id. Its fingerprint has a key, so that the store alone cannot test a guess
 * at a UDAI. */
static bool asks_the_same(struct call *call, const struct action_record *first,
                          const struct logged_action *action)
{
    const unsigned char *key = action->keys.present;
    if (!text_equal(first->key_id, id_of_key(call->arena, key)))
        key = action->keys.earlier;
    if (!text_equal(first->key_id, id_of_key(call->arena, key)))
        return refuse_as_used(
            call, first,
            ", perhaps for this same action: the registry no longer has the key that could tell");
    return text_equal(first->fingerprint, secret_fingerprint(call->arena, key, action->content)) ||
           refuse_as_used(call, first, " for another action");
}

static const char *answer_again(struct call *call, const struct action_record *first,
                                const struct logged_action *action)
{
    if (!asks_the_same(call, first, action))
        return NULL;
    const struct action_reply *reply = reply_of(call, first);
    const char *response =
        reply ? action_log_open(call->arena, action->keys, &reply->response) : NULL;
    if (!response)
        refuse_as_used(call, first, " for this same action, and the Response is no longer kept");
    return response;
}

const char *action_log_find_repeat(struct call *call, const struct logged_action *action)
{
    const struct action_record *first = load_action(call, actor_login_id(call), action->id);
    return first ? answer_again(call, first, action) : NULL;
}

static void add_action(struct call *call, const struct logged_action *action, const char *response)
{
    struct account *account = account_find(call, actor_login_id(call));
    if (!account)
        return;
    struct action_record record = {
        .registrar = account->registrar,
        .id = action->id,
        .number = ++account->last_action,
        .time = call->now,
        .fingerprint = secret_fingerprint(call->arena, action->keys.present, action->content),
        .key_id = id_of_key(call->arena, action->keys.present)};
    struct action_reply reply = {.registrar = record.registrar,
                                 .id = action->id,
                                 .name = action->name,
                                 .audit_text = call->audit_text,
                                 .number = record.number,
                                 .time = call->now,
                                 .after_message = account->last_message,
                                 .response =
                                     seal_text(call->arena, action->keys.present, response)};
    /* Each new reply clears away two old ones, so the table needs no cron job. */
    action_log_trim(call, record.registrar, 2);
    record_save(call, &account_table, account);
    record_save(call, &action_table, &record);
    record_save(call, &action_reply_table, &reply);
}

const char *action_log_keep(struct call *call, const struct logged_action *action,
                            const char *response)
{
    bool must_take_back = call->result != RESULT_OK && !call->keep;
    struct refusal refusal = call_postpone_refusal(call);
    if (must_take_back) {
        store_restart(call->store);
        const char *first_response = action_log_find_repeat(call, action);
        if (first_response || !call_ok(call))
            return first_response;
    }
    add_action(call, action, response);
    call->keep = call_ok(call);
    if (!call->keep)
        return NULL;
    call_raise_refusal(call, refusal);
    return response;
}

void action_log_replace_response(struct call *call, const struct logged_action *action,
                                 const char *response)
{
    struct action_reply *reply = action_log_load_reply(call, actor_login_id(call), action->id);
    if (!reply)
        return;
    reply->response = seal_text(call->arena, action->keys.present, response);

    record_save(call, &action_reply_table, reply);
}

void action_log_keep_document(struct call *call, struct action_log_keys keys,
                              const struct list *ids, const struct signed_document *document)
{
    struct arena *arena = call->arena;
    struct action_document stored = {.registrar = actor_login_id(call)};
    struct action_reply **replies =
        arena_allocate(arena, (ids->count + 1) * sizeof(struct action_reply *));
    size_t count = 0;
    for (size_t i = 0; i < ids->count; i++) {
        struct action_reply *reply = action_log_load_reply(call, stored.registrar, ids->items[i]);
        if (!reply || reply->document)
            continue;
        replies[count++] = reply;
        if (reply->number > stored.number)
            stored.number = reply->number;
    }
    if (count == 0)
        return;

    stored.request = seal_text(arena, keys.present, document->request);
    stored.request_signature = seal_text(arena, keys.present, document->request_signature);
    stored.reply = seal_text(arena, keys.present, document->reply);
    stored.reply_signature = seal_text(arena, keys.present, document->reply_signature);
    record_save(call, &action_document_table, &stored);
    for (size_t i = 0; i < count; i++) {
        replies[i]->document = stored.number;
        record_save(call, &action_reply_table, replies[i]);
    }
}

static bool refuse_as_absent(struct call *call, const char *cause)
{
    return call_refuse(call, RESULT_NO_ACTION, "%s", cause);
}

bool action_log_find_document(struct call *call, struct action_log_keys keys, const char *id,
                              struct signed_document *document)
{
    struct arena *arena = call->arena;
    if (!actor_require_registrar(call))
        return false;
    const struct action_record *action = load_action(call, call->actor.id, id);
    const struct action_reply *reply = reply_of(call, action);
    if (!action)
        return refuse_as_absent(call, "no action has had that ActionId");
    if (!reply)
        return refuse_as_absent(call,
                                "the action's texts were past message-retention, and are gone");
    const struct action_document *stored =
        record_load(call, &action_document_table,
                    action_key_of_number(arena, reply->registrar, reply->document));
    if (!stored)
        return refuse_as_absent(call, "the action was run, but no signed reply is stored for it "
                                      "yet; send it again to get one");
    *document = (struct signed_document){action_log_open(arena, keys, &stored->request),
                                         action_log_open(arena, keys, &stored->request_signature),
                                         action_log_open(arena, keys, &stored->reply),
                                         action_log_open(arena, keys, &stored->reply_signature)};
    return (document->request && document->request_signature && document->reply &&
            document->reply_signature) ||
           refuse_as_absent(
               call, "the action's texts were sealed by a key that the registry no longer uses");
}

size_t action_log_trim(struct call *call, const char *registrar, size_t limit)
{
    struct range replies = action_replies_of(call->arena, registrar);
    struct page page = page_read(call, replies, NULL, limit);
    size_t count = 0;
    for (; count < page.count; count++) {
        struct store_row row = page.rows[count];
        struct record_fault fault;
        const struct action_reply *reply =
            record_decode(call->arena, &action_reply_table, row.value, &fault);
        /* One that is damaged goes too, so that it stops no new action. */
        if (reply && reply->time + call->config->message_retention * DATE_DAY > call->now)
            break;
        store_delete(call->store, call->arena, &action_reply_table.store, row.key);
        store_delete(call->store, call->arena, &action_document_table.store, row.key);
    }
    return count;
}
