#include "common/registry/objects/contact.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/event.h"
#include "common/registry/objects/message.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/fields.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"

#define GENERATED_ID_DIGITS 6

struct contact *contact_load(struct call *call, const char *id)
{
    return field_is_contact_id(call->arena, id) ? record_load(call, &contact_table, id) : NULL;
}

struct contact *contact_find(struct call *call, const char *id)
{
    struct contact *contact = contact_load(call, id);
    if (!contact)
        call_refuse(call, RESULT_NO_CONTACT, "there is no contact %.100s", id);
    return call_ok(call) ? contact : NULL;
}

struct contact *contact_find_own(struct call *call, const char *id)
{
    struct contact *contact = contact_find(call, id);
    if (!contact || actor_speaks_for(call, contact->registrar))
        return contact;
    /* This refusal is logged, and an id may be made of a person's name. */
    call_refuse(call, RESULT_DENIED, "the contact belongs to another registrar");
    return NULL;
}

struct contact *contact_before(struct call *call, const struct event *event)
{
    struct record_fault fault;
    return record_decode(call->arena, &contact_table, list_join(call->arena, &event->before, "\n"),
                         &fault);
}

/* Such as C000042. A registrar may have chosen that id already, and then a random one is taken. */
static const char *generate_id(struct call *call, int64_t number)
{
    const char *id =
        text_join(call->arena, "C", text_number(call->arena, number, GENERATED_ID_DIGITS));
    while (record_exists(call, &contact_table.store, id))
        id = arena_copy(call->arena, secret_generate(call->arena), CONTACT_ID_MOST);
    return id;
}

bool contact_add(struct call *call, struct contact *contact)
{
    contact->unused_since = call->now;
    return contact_add_in_use(call, contact);
}

bool contact_add_in_use(struct call *call, struct contact *contact)
{
    struct event *event = event_start(call, OBJECT_CONTACT, contact->id, EVENT_CREATE, NULL);
    if (!contact->id)
        event->name = contact->id = generate_id(call, event->number);
    event->original = contact->original;
    contact->roid = roid_make(call->arena, OBJECT_CONTACT, event->number);
    contact->created = call->now;
    contact->created_by = actor_name(call);
    return event_save_object(call, event, contact);
}

bool contact_save(struct call *call, struct contact *contact, enum event_operation operation,
                  const char *detail)
{
    struct event *event = event_start(call, OBJECT_CONTACT, contact->id, operation, detail);
    contact->updated = call->now;
    contact->updated_by = actor_name(call);
    message_tell_sponsor(call, contact->registrar, event);
    return event_save_object(call, event, contact);
}

bool contact_remove(struct call *call, struct contact *contact, enum event_operation operation)
{
    struct event *event = event_start(call, OBJECT_CONTACT, contact->id, operation, NULL);
    message_tell_sponsor(call, contact->registrar, event);
    return event_delete_object(call, event, contact);
}

/* The mark only follows from the domains' changes, so it has no event. */
static void set_unused_since(struct call *call, const char *id, int64_t time)
{
    struct contact *contact = contact_load(call, id);
    if (!contact) {
        call_refuse(call, RESULT_UNREADABLE, "the record of the contact %s is missing", id);
        return;
    }
    contact->unused_since = time;
    record_save(call, &contact_table, contact);
}

void contact_note_user(struct call *call, const char *id)
{
    set_unused_since(call, id, 0);
}

void contact_note_leaver(struct call *call, const char *id)
{
    if (!page_first_key(call, domains_of_contact(call->arena, id)))
        set_unused_since(call, id, call->now);
}
