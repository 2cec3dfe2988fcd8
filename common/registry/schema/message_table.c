#include "common/registry/schema/message_table.h"

#include "common/base/date.h"
#include "common/registry/schema/fields.h"

static const char *const notice_words[] = {"party", "sponsor", "transfer-ended", "dependant", NULL};

#define RECORD message
const struct field message_fields[] = {
    {REGISTRAR(registrar)},
    {"number", AT(NUMBER, number), REQUIRED},
    {"time", AT(TIME, time), REQUIRED},
    {"name", AT(TEXT, name), REQUIRED, .valid = field_is_word},
    {"type", AT(CHOICE, type), .choices = object_type_words},
    {"event", AT(NUMBER, event)},
    {"notice", AT(CHOICE, notice), .choices = notice_words},
    {"text", AT(TEXT, text)},
    {0},
};

const char *message_key(struct arena *arena, const void *record)
{
    const struct message *message = record;
    return key_join(arena, message->registrar, key_of_number(arena, message->number));
}

const struct table message_table = {
    {"message", STORE_JOURNAL}, sizeof(struct message), message_fields, message_key, NULL};

struct message message_of_event(const char *registrar, const struct event *event,
                                enum notice notice)
{
    return (struct message){.registrar = registrar,
                            .time = event->time,
                            .name = event->name,
                            .type = event->type,
                            .event = event->number,
                            .notice = notice};
}

bool message_is_expired(const struct call *call, const struct message *message)
{
    return message->time + call->config->message_retention * DATE_DAY <= call->now;
}

struct range messages_of(struct arena *arena, const char *registrar)
{
    return range_under(arena, &message_table.store, registrar);
}
