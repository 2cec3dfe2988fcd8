#include "common/registry/schema/event_table.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/schema/fields.h"

#include <stdlib.h>
#include <string.h>

const char *const object_type_words[] = {"domain",    "cluster", "host", "contact",
                                         "registrar", "block",   NULL};

const char *const event_operation_words[EVENT_OPERATIONS + 1] = {
    [EVENT_OTHER] = "other",
    [EVENT_CREATE] = "create",
    [EVENT_IMPORT] = "import",
    [EVENT_IMPORT_AGAIN] = "import-again",
    [EVENT_UPDATE] = "update",
    [EVENT_SET_EXPIRY] = "set-expiry",
    [EVENT_SET_CLUSTER] = "set-cluster",
    [EVENT_SET_STATUS] = "set-status",
    [EVENT_SET_AUTH] = "set-auth",
    [EVENT_SET_DNSSEC] = "set-dnssec",
    [EVENT_SET_CONTACTS] = "set-contacts",
    [EVENT_SET_NAME_SERVERS] = "set-name-servers",
    [EVENT_KEEP_NAME_SERVERS] = "keep-name-servers",
    [EVENT_RENAME_HOST] = "rename-host",
    [EVENT_DELETE_CLUSTER] = "delete-cluster",
    [EVENT_AUTO_RENEW] = "auto-renew",
    [EVENT_EXPIRE] = "expire",
    [EVENT_DELETE] = "delete",
    [EVENT_RESTORE] = "restore",
    [EVENT_RELEASE] = "release",
    [EVENT_LOCK] = "lock",
    [EVENT_UNLOCK] = "unlock",
    [EVENT_HOLD] = "hold",
    [EVENT_UNHOLD] = "unhold",
    [EVENT_TRANSFER] = "transfer",
    [EVENT_TRANSFER_REQUEST] = "transfer-request",
    [EVENT_TRANSFER_REJECT] = "transfer-reject",
    [EVENT_TRANSFER_CANCEL] = "transfer-cancel",
    [EVENT_SUSPEND] = "suspend",
    [EVENT_RESUME] = "resume",
    [EVENT_ERASE] = "erase",
};

#define RECORD event
static const struct field fields[] = {
    {"type", AT(CHOICE, type), REQUIRED, .choices = object_type_words},
    {"name", AT(TEXT, name), REQUIRED, .valid = field_is_word},
    {"number", AT(NUMBER, number), REQUIRED},
    {"time", AT(TIME, time), REQUIRED},
    {"actor", AT(CHOICE, actor), REQUIRED, .choices = actor_words},
    {"registrar-id", AT(TEXT, registrar), .valid = field_is_registrar_id},
    {"agent-id", AT(TEXT, agent), .valid = field_is_registrar_id},
    {"protocol", AT(TEXT, protocol)},
    {"client-transaction", AT(TEXT, client_transaction)},
    {"server-transaction", AT(TEXT, server_transaction)},
    {"operation", AT(CHOICE, operation), REQUIRED, .choices = event_operation_words},
    {"detail", AT(TEXT, detail)},
    {"reason", AT(TEXT, reason)},
    {"audit-text", AT(TEXT, audit_text)},
    {"copy-of", AT(TEXT, original), .valid = field_is_contact_id},
    {"before", AT(LIST, before)},
    {0},
};

static const char *object_part(struct arena *arena, enum object_type type, const char *name)
{
    if (type == OBJECT_DOMAIN || type == OBJECT_HOST)
        name = name_to_key(arena, name);
    return key_join(arena, object_type_words[type], name);
}

const char *event_key(struct arena *arena, enum object_type type, const char *name, int64_t number)
{
    return key_join(arena, object_part(arena, type, name), key_of_number(arena, number));
}

static const char *key_of_event(struct arena *arena, const void *record)
{
    const struct event *event = record;
    return event_key(arena, (enum object_type)event->type, event->name, event->number);
}

/* The registrar that the event took a domain from; or NULL. */
static const char *former_sponsor(const struct event *event)
{
    bool may_end_sponsorship = event->operation == EVENT_TRANSFER ||
                               event->operation == EVENT_DELETE ||
                               event->operation == EVENT_RELEASE;
    const char *id = event->type == OBJECT_DOMAIN && may_end_sponsorship
                         ? event_text_before(event, "registrar-id")
                         : NULL;
    return id && field_is_registrar_id(NULL, id) ? id : NULL;
}

static void index_event(const void *record, struct index_entries *entries)
{
    const struct event *event = record;
    struct arena *arena = entries->arena;
    const char *key = key_of_event(arena, event);
    table_add_entry(entries, &events_by_number,
                    key_join(arena, key_of_number(arena, event->number), key));
    if (event->original)
        table_add_entry(entries, &events_by_original, key_join(arena, event->original, key));
    if (former_sponsor(event))
        table_add_entry(entries, &events_by_former_sponsor,
                        key_join(arena, former_sponsor(event), key));
}

const struct table event_table = {
    {"event", STORE_JOURNAL}, sizeof(struct event), fields, key_of_event, index_event};
const struct index events_by_number = {{"event-by-number", STORE_JOURNAL}, &event_table, 0, 1};
const struct index events_by_original = {{"event-by-original", STORE_JOURNAL}, &event_table, 0, 1};

const struct index events_by_former_sponsor = {
    {"event-by-former-sponsor", STORE_JOURNAL}, &event_table, 0, 1};

struct range events_of_type(struct arena *arena, enum object_type type)
{
    return range_under(arena, &event_table.store, object_type_words[type]);
}

struct range events_of(struct arena *arena, enum object_type type, const char *name)
{
    return range_under(arena, &event_table.store, object_part(arena, type, name));
}

struct range events_copying(struct arena *arena, const char *original)
{
    return range_under(arena, &events_by_original.store, original);
}

struct range events_with_number(struct arena *arena, int64_t number)
{
    return range_under(arena, &events_by_number.store, key_of_number(arena, number));
}

struct range events_of_former_sponsor(struct arena *arena, const char *registrar)
{
    return range_under(arena, &events_by_former_sponsor.store,
                       key_join(arena, registrar, object_type_words[OBJECT_DOMAIN]));
}

const char *event_entry_after_name(struct arena *arena, struct range range, const char *name)
{
    return key_join(arena, range_key_of_name(arena, range, name),
                    key_of_number(arena, KEY_NUMBER_LIMIT));
}

const char *event_name_of_entry(struct arena *arena, const char *entry)
{
    return key_first_name(arena, key_without(arena, entry, 0, 2));
}

const char *event_text_before(const struct event *event, const char *attribute)
{
    size_t length = strlen(attribute);
    for (size_t i = 0; i < event->before.count; i++) {
        const char *line = event->before.items[i];
        if (text_starts(line, attribute) && line[length] == '=')
            return line + length + 1;
    }
    return NULL;
}

int64_t event_number_before(const struct event *event, const char *attribute)
{
    const char *text = event_text_before(event, attribute);
    return text ? strtoll(text, NULL, 10) : 0;
}

const char *roid_make(struct arena *arena, enum object_type type, int64_t number)
{
    static const char *const letters[] = {
        [OBJECT_DOMAIN] = "D", [OBJECT_HOST] = "H", [OBJECT_CONTACT] = "C"};
    return text_join(arena, letters[type], text_number(arena, number, 1));
}

bool roid_is_imported(const char *roid)
{
    return roid && strchr(roid, '-');
}

const char *roid_show(struct arena *arena, const struct config *config, const char *roid)
{
    if (!roid || roid_is_imported(roid))
        return roid;
    return text_join(arena, roid, "-", config->repository_id);
}

int64_t roid_number(const char *roid)
{
    int64_t number;
    return text_parse_number(roid + 1, 1, KEY_NUMBER_LIMIT, &number) ? number : 0;
}
