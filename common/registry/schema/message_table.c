#include "common/registry/schema/message_table.h"

#include "common/registry/schema/event_table.h"
#include "common/registry/schema/fields.h"

static const char *const notice_words[] = {"party", "sponsor", "transfer-ended", "dependant", NULL};

#define RECORD message
static const struct field fields[] = {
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

static const char *key_of_message(struct arena *arena, const void *record)
{
    const struct message *message = record;
    return key_join(arena, message->registrar, key_of_number(arena, message->number));
}

const struct table message_table = {
    {"message", STORE_JOURNAL}, sizeof(struct message), fields, key_of_message, NULL};

struct range messages_of(struct arena *arena, const char *registrar)
{
    return range_under(arena, &message_table.store, registrar);
}
