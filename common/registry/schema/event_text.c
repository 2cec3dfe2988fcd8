#include "common/registry/schema/event_text.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/schema/fields.h"

#include <string.h>

static const char *const nouns[] = {
    [OBJECT_DOMAIN] = "DOMAIN",   [OBJECT_CLUSTER] = "CLUSTER",     [OBJECT_HOST] = "NAME SERVER",
    [OBJECT_CONTACT] = "CONTACT", [OBJECT_REGISTRAR] = "REGISTRAR", [OBJECT_BLOCK] = "BLOCK",
};

/* A title that ends with a space goes on with the object's noun. */
static const char *const titles[EVENT_OPERATIONS] = {
    [EVENT_CREATE] = "CREATE ",
    [EVENT_IMPORT] = "IMPORT ",
    [EVENT_IMPORT_AGAIN] = "IMPORT ",
    [EVENT_UPDATE] = "MODIFY ",
    [EVENT_SET_EXPIRY] = "SET EXPIRE",
    [EVENT_SET_CLUSTER] = "SET CLUSTER",
    [EVENT_SET_STATUS] = "SET STATUS",
    [EVENT_SET_AUTH] = "SET PASSWORD",
    [EVENT_SET_DNSSEC] = "SET DNSSEC",
    [EVENT_SET_CONTACTS] = "SET CONTACTS",
    [EVENT_SET_NAME_SERVERS] = "SET NAMESERVERS",
    [EVENT_KEEP_NAME_SERVERS] = "KEEP NAMESERVERS",
    [EVENT_RENAME_HOST] = "RENAME NAME SERVER",
    [EVENT_DELETE_CLUSTER] = "DELETE CLUSTER",
    [EVENT_AUTO_RENEW] = "RENEW ",
    [EVENT_EXPIRE] = "EXPIRE ",
    [EVENT_DELETE] = "DELETE ",
    [EVENT_RESTORE] = "RESTORE ",
    [EVENT_RELEASE] = "RELEASE ",
    [EVENT_LOCK] = "LOCK ",
    [EVENT_UNLOCK] = "UNLOCK ",
    [EVENT_HOLD] = "HOLD ",
    [EVENT_UNHOLD] = "UNHOLD ",
    [EVENT_TRANSFER] = "TRANSFER ",
    [EVENT_TRANSFER_REQUEST] = "TRANSFER REQUESTED",
    [EVENT_TRANSFER_REJECT] = "TRANSFER REJECTED",
    [EVENT_TRANSFER_CANCEL] = "TRANSFER CANCELLED",
    [EVENT_SUSPEND] = "SUSPEND ",
    [EVENT_RESUME] = "RESUME ",
    [EVENT_ERASE] = "ERASE ",
};

static const char *title_of(struct arena *arena, int64_t type, int64_t operation)
{
    const char *title = titles[operation];
    if (title[strlen(title) - 1] != ' ')
        return title;
    return text_join(arena, title, nouns[type]);
}

const char *event_describe(struct arena *arena, const struct event *event)
{
    if (event->operation == EVENT_OTHER)
        return event->detail ? event->detail : "-";
    const char *title = title_of(arena, event->type, event->operation);
    return event->detail ? text_join(arena, title, " (", event->detail, ")") : title;
}

const char *event_describe_actor(struct arena *arena, const struct event *event)
{
    if (!event->registrar)
        return actor_words[event->actor];
    return text_join(arena, actor_words[ACTOR_REGISTRAR], " ", event->registrar);
}

/* Returns whether the text is the title, with or without a detail in brackets. */
static bool read_title(struct arena *arena, struct event *event, const char *title,
                       const char *text)
{
    if (!text_starts(text, title))
        return false;
    const char *rest = text + strlen(title);
    size_t length = strlen(rest);
    if (length > strlen(" ()") && text_starts(rest, " (") && rest[length - 1] == ')')
        event->detail = arena_copy(arena, rest + strlen(" ("), length - strlen(" ()"));
    return length == 0 || event->detail;
}

void event_read_description(struct arena *arena, struct event *event, const char *text)
{
    for (int64_t operation = EVENT_OTHER + 1; operation < EVENT_OPERATIONS; operation++) {
        if (!read_title(arena, event, title_of(arena, event->type, operation), text))
            continue;
        /* A first and a repeated import have the same title. Only a repeated one has a detail. */
        event->operation =
            operation == EVENT_IMPORT && event->detail ? EVENT_IMPORT_AGAIN : operation;
        return;
    }
    event->operation = EVENT_OTHER;
    event->detail = text;
}

bool event_read_actor(struct arena *arena, struct event *event, const char *text)
{
    const char *start = text_join(arena, actor_words[ACTOR_REGISTRAR], " ");
    if (text_starts(text, start) && field_is_registrar_id(arena, text + strlen(start))) {
        event->actor = ACTOR_REGISTRAR;
        event->registrar = text + strlen(start);
        return true;
    }
    int kind = text_choice(text, actor_words);
    event->actor = kind < 0 ? ACTOR_LIFE_CYCLE : kind;
    return kind >= 0;
}
