#include "common/registry/operations/erasure.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/event.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"

struct eraser {
    struct arena *arena; /* outlasts a visit */
    struct list
        marks; /* the names and e-mail addresses that the person is known by, in lower case */
    struct list originals; /* the first contact of each line of copies that the id has been in */
    const char *id;
    struct erasure *outcome;
    bool every_version; /* of the contact whose events are being visited */
    bool found;         /* one of those versions was the person's */
};

static const enum contact_field marking_fields[] = {CONTACT_NAME, CONTACT_EMAIL};

static struct list marks_of(struct arena *arena, const struct person *person)
{
    struct list marks = {0};
    for (size_t i = 0; i < COUNT(marking_fields); i++)
        if (person->fields[marking_fields[i]].count)
            list_add(arena, &marks,
                     text_lower(arena_string(arena, person->fields[marking_fields[i]].items[0])));
    return marks;
}

static bool is_the_person(struct call *call, const struct eraser *eraser,
                          const struct contact *contact)
{
    struct list marks = marks_of(call->arena, &contact->person);
    for (size_t i = 0; i < marks.count; i++)
        if (list_has(&eraser->marks, marks.items[i]))
            return true;
    return false;
}

/* The contact as it was before the event; or NULL. */
static struct contact *version_before(struct call *call, const struct event *event)
{
    struct record_fault fault;
    return record_decode(call->arena, &contact_table, list_join(call->arena, &event->before, "\n"),
                         &fault);
}

static void learn_marks(struct eraser *eraser, const struct contact *contact)
{
    struct list marks = marks_of(eraser->arena, &contact->person);
    for (size_t i = 0; i < marks.count; i++)
        list_add_new(eraser->arena, &eraser->marks, marks.items[i]);
}

static void learn_from_event(struct call *call, struct store_row row, void *argument)
{
    struct eraser *eraser = argument;
    const struct event *event = record_of_row(call, &event_table, row);
    if (!event)
        return;
    const struct contact *version = version_before(call, event);
    if (version)
        learn_marks(eraser, version);
    if (event->operation == EVENT_CREATE)
        list_add_new(eraser->arena, &eraser->originals,
                     arena_string(eraser->arena, event->original ? event->original : event->name));
}

static void blank(const struct call *call, struct contact *contact)
{
    contact->person = (struct person){0};
    if (!contact->erased)
        contact->erased = call->now;
}

static void erase_version(struct call *call, struct store_row row, void *argument)
{
    struct eraser *eraser = argument;
    struct event *event = record_of_row(call, &event_table, row);
    if (!event || event->before.count == 0)
        return;
    struct contact *version = version_before(call, event);
    if (version && !eraser->every_version && !is_the_person(call, eraser, version))
        return;
    eraser->found = true;
    /* A version that cannot be read may hold anything, so all of it goes. */
    event->before = (struct list){0};
    if (version) {
        struct record_fault fault;
        blank(call, version);
        event->before = list_split(
            call->arena, record_encode(call->arena, &contact_table, version, &fault), "\n");
    }
    record_save(call, &event_table, event);
}

/* Returns whether any version was erased. */
static bool erase_versions(struct call *call, struct eraser *eraser, const char *id,
                           bool every_version)
{
    eraser->every_version = every_version;
    eraser->found = false;
    page_visit_all(call, events_of(call->arena, OBJECT_CONTACT, id), erase_version, eraser);
    return eraser->found;
}

/* `contact` is NULL if it has been deleted. */
static void erase_record(struct call *call, struct eraser *eraser, const char *id,
                         struct contact *contact)
{
    if (contact) {
        /* Saved blank first, or the erasure's own event would keep the data as the version before.
         */
        blank(call, contact);
        record_save(call, &contact_table, contact);
        contact_save(call, contact, EVENT_ERASE, NULL);
    } else {
        event_delete_object(call, event_start(call, OBJECT_CONTACT, id, EVENT_ERASE, NULL),
                            &(struct contact){.id = id});
    }
    list_add(eraser->arena, &eraser->outcome->erased, arena_string(eraser->arena, id));
}

static void erase_relative(struct call *call, struct eraser *eraser, const char *id)
{
    if (text_equal(id, eraser->id))
        return;
    struct contact *contact = contact_load(call, id);
    if (contact && is_the_person(call, eraser, contact)) {
        erase_versions(call, eraser, id, true);
        erase_record(call, eraser, id, contact);
        return;
    }
    bool found = erase_versions(call, eraser, id, false);
    if (!contact && found)
        erase_record(call, eraser, id, NULL);
    else if (contact && !contact->erased)
        list_add(eraser->arena, &eraser->outcome->kept, arena_string(eraser->arena, id));
}

static void erase_copy(struct call *call, struct store_row row, void *eraser)
{
    const struct event *creation = record_load(
        call, &event_table, record_key_of_entry(call->arena, &events_by_original, row.key));
    if (creation)
        erase_relative(call, eraser, creation->name);
}

bool erasure_erase_contact(struct call *call, const char *id, struct erasure *outcome)
{
    struct eraser eraser = {.arena = call->arena, .id = id, .outcome = outcome};
    *outcome = (struct erasure){0};
    if (!actor_require_operator(call))
        return false;
    struct contact *contact = contact_load(call, id);
    if (contact)
        learn_marks(&eraser, contact);
    page_visit_all(call, events_of(call->arena, OBJECT_CONTACT, id), learn_from_event, &eraser);
    if (!contact && eraser.originals.count == 0)
        return call_refuse(call, RESULT_NO_CONTACT, "there has never been a contact %s", id);
    erase_versions(call, &eraser, id, true);
    erase_record(call, &eraser, id, contact);
    for (size_t i = 0; i < eraser.originals.count; i++) {
        erase_relative(call, &eraser, eraser.originals.items[i]);
        page_visit_all(call, events_copying(call->arena, eraser.originals.items[i]), erase_copy,
                       &eraser);
    }
    return call_ok(call);
}
