#include "common/registry/schema/action_table.h"

#include "common/base/secret.h"
#include "common/registry/schema/fields.h"

#define SEALED(member) AT(LIST, member), REQUIRED, .valid = field_is_word

/* An ActionId may have blanks and any script, which a key cannot. */
const char *action_key(struct arena *arena, const char *registrar, const char *id)
{
    return key_join(arena, registrar, secret_fingerprint(arena, NULL, id));
}

const char *action_key_of_number(struct arena *arena, const char *registrar, int64_t number)
{
    return key_join(arena, registrar, key_of_number(arena, number));
}

#define RECORD action_record
static const struct field action_fields[] = {
    {REGISTRAR(registrar)},
    {"action-id", AT(TEXT, id), REQUIRED},
    {"number", AT(NUMBER, number), REQUIRED},
    {"time", AT(TIME, time), REQUIRED},
    {"fingerprint", AT(TEXT, fingerprint), REQUIRED},
    {"key-id", AT(TEXT, key_id), REQUIRED},
    {0},
};
#undef RECORD

static const char *key_of_action(struct arena *arena, const void *record)
{
    const struct action_record *action = record;
    return action_key(arena, action->registrar, action->id);
}

const struct table action_table = {
    {"action", STORE_JOURNAL}, sizeof(struct action_record), action_fields, key_of_action, NULL};

#define RECORD action_reply
static const struct field reply_fields[] = {
    {REGISTRAR(registrar)},
    {"number", AT(NUMBER, number), REQUIRED},
    {"time", AT(TIME, time), REQUIRED},
    {"action", AT(TEXT, name), REQUIRED, .valid = field_is_word},
    {"action-id", AT(TEXT, id), REQUIRED},
    {"audit-text", AT(TEXT, audit_text)},
    {"after-message", AT(NUMBER, after_message)},
    {"document", AT(NUMBER, document)},
    {"response", SEALED(response)},
    {0},
};
#undef RECORD

static const char *key_of_reply(struct arena *arena, const void *record)
{
    const struct action_reply *reply = record;
    return action_key_of_number(arena, reply->registrar, reply->number);
}

const struct table action_reply_table = {
    {"action-reply", STORE_JOURNAL}, sizeof(struct action_reply), reply_fields, key_of_reply, NULL};

struct range action_replies_of(struct arena *arena, const char *registrar)
{
    return range_under(arena, &action_reply_table.store, registrar);
}

#define RECORD action_document
static const struct field document_fields[] = {
    {REGISTRAR(registrar)},
    {"number", AT(NUMBER, number), REQUIRED},
    {"request", SEALED(request)},
    {"request-signature", SEALED(request_signature)},
    {"reply", SEALED(reply)},
    {"reply-signature", SEALED(reply_signature)},
    {0},
};
#undef RECORD

static const char *key_of_document(struct arena *arena, const void *record)
{
    const struct action_document *document = record;
    return action_key_of_number(arena, document->registrar, document->number);
}

const struct table action_document_table = {{"action-document", STORE_JOURNAL},
                                            sizeof(struct action_document),
                                            document_fields,
                                            key_of_document,
                                            NULL};
