#include "common/registry/operations/erasure.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/event.h"
#include "common/registry/objects/identity.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"

struct eraser {
    const struct erasure_request *request;
    struct erasure *outcome;
    struct arena *arena;      /* outlasts a visit */
    struct identity identity; /* of the person who is erased */
    const char *whole_roid; /* the contact that the operator named, which goes whoever was in it */
};

/* One state of a contact: the present one, or the one that an event replaced. */
struct version {
    struct contact *contact; /* NULL if it cannot be read */
    struct event *event;     /* NULL for the present one */
};

/* All that an id has stood for. A deleted contact's id can be taken again, with a new ROID. */
struct versions {
    struct version *items; /* oldest first */
    size_t count;
    struct contact *present; /* NULL if the contact has been deleted */
    struct list originals;   /* the first contact of each line of copies that the id has been in */
};

static void add_version(struct call *call, struct versions *versions, struct version version)
{
    versions->items = arena_grow(call->arena, versions->items, versions->count, sizeof version);
    versions->items[versions->count++] = version;
}

static struct versions load_versions(struct call *call, const char *id)
{
    struct versions versions = {.present = contact_load(call, id)};
    struct page page = {0};
    do {
        page = page_read(call, events_of(call->arena, OBJECT_CONTACT, id), page.next, PAGE_ROWS);
        for (size_t i = 0; i < page.count; i++) {
            struct event *event = record_of_row(call, &event_table, page.rows[i]);
            if (event && event->operation == EVENT_CREATE)
                list_add_new(call->arena, &versions.originals,
                             event->original ? event->original : id);
            if (event && event->before.count > 0)
                add_version(call, &versions, (struct version){contact_before(call, event), event});
        }
    } while (page.next);
    if (versions.present)
        add_version(call, &versions, (struct version){.contact = versions.present});
    return versions;
}

/* Whether two versions that follow each other are of one contact, and of one person in it. */
static bool is_same_person(struct call *call, const struct contact *earlier,
                           const struct contact *later)
{
    return earlier && later && text_equal(earlier->roid, later->roid) &&
           identity_carries_over(call->arena, &earlier->person, &later->person);
}

/* Learns the person of one version from it, and from that person's versions on either side. */
static void learn_person(struct call *call, struct eraser *eraser, const struct versions *versions,
                         size_t place)
{
    const struct version *items = versions->items;
    size_t first = place, last = place;
    while (first > 0 && is_same_person(call, items[first - 1].contact, items[first].contact))
        first--;
    while (last + 1 < versions->count &&
           is_same_person(call, items[last].contact, items[last + 1].contact))
        last++;
    for (size_t i = first; i <= last; i++)
        identity_learn(call->arena, &eraser->identity, &items[i].contact->person);
}

static bool choose_person(struct call *call, struct eraser *eraser, const struct versions *versions)
{
    const struct erasure_request *request = eraser->request;
    for (size_t place = versions->count; place-- > 0;) {
        const struct contact *contact = versions->items[place].contact;
        if (!contact ||
            (request->email && !identity_has_email(call->arena, &contact->person, request->email)))
            continue;
        learn_person(call, eraser, versions, place);
        if (!request->email)
            eraser->whole_roid = contact->roid;
        return true;
    }
    if (versions->count == 0)
        return call_refuse(call, RESULT_NO_CONTACT, "there has never been a contact %s",
                           request->id);
    return !request->email ||
           call_refuse(call, RESULT_NO_CONTACT,
                       "no version of the contact %s has that e-mail address", request->id);
}

static void blank(const struct call *call, struct contact *contact)
{
    contact->person = (struct person){0};
    contact->auth = NULL;
    if (!contact->erased)
        contact->erased = call->now;
}

static void blank_earlier_version(struct call *call, struct version version)
{
    version.event->before = (struct list){0};
    if (version.contact) {
        struct record_fault fault;
        blank(call, version.contact);
        version.event->before = list_split(
            call->arena, record_encode(call->arena, &contact_table, version.contact, &fault), "\n");
    }
    record_save(call, &event_table, version.event);
}

/* `present` is NULL if the contact has been deleted. */
static void blank_contact(struct call *call, const char *id, struct contact *present)
{
    if (!present) {
        event_delete_object(call, event_start(call, OBJECT_CONTACT, id, EVENT_ERASE, NULL),
                            &(struct contact){.id = id});
        return;
    }
    /* It is saved blank first, or the erasure's own event would keep the data. */
    blank(call, present);
    record_save(call, &contact_table, present);
    contact_save(call, present, EVENT_ERASE, NULL);
}

/* `whole_roid` names a contact of which every version goes, or is NULL. */
static bool must_go(struct call *call, const struct eraser *eraser, const struct contact *version,
                    const char *whole_roid)
{
    /* A version that cannot be read may hold anything. */
    if (!version || (whole_roid && text_equal(version->roid, whole_roid)))
        return true;
    return identity_shared_fields(call->arena, &eraser->identity, &version->person).count > 0;
}

static void note_if_kept(struct call *call, struct eraser *eraser, const struct contact *present)
{
    struct list fields = identity_shared_fields(call->arena, &eraser->identity, &present->person);
    if (fields.count > 0)
        list_add(eraser->arena, &eraser->outcome->kept,
                 text_join(eraser->arena, present->id, " ", list_join(call->arena, &fields, ", ")));
}

/*
 * An earlier version goes if it has any of the person's data. A contact that is in service goes
 * only if it is surely this person, since blanking it takes a holder from that registrar's domains.
 */
static void erase_id(struct call *call, struct eraser *eraser, const char *id,
                     const struct versions *versions)
{
    struct contact *present = versions->present;
    bool present_goes =
        present && ((eraser->whole_roid && text_equal(present->roid, eraser->whole_roid)) ||
                    identity_matches(call->arena, &eraser->identity, &present->person));
    const char *whole_roid = present_goes ? present->roid : eraser->whole_roid;
    bool some_version_goes = false;
    for (size_t i = 0; i < versions->count; i++) {
        struct version version = versions->items[i];
        if (!version.event || !must_go(call, eraser, version.contact, whole_roid))
            continue;
        some_version_goes = true;
        if (!eraser->request->dry_run)
            blank_earlier_version(call, version);
    }
    if (present_goes || (!present && some_version_goes)) {
        list_add(eraser->arena, &eraser->outcome->erased, arena_string(eraser->arena, id));
        if (!eraser->request->dry_run)
            blank_contact(call, id, present);
        return;
    }
    if (some_version_goes)
        list_add(eraser->arena, &eraser->outcome->erased_versions, arena_string(eraser->arena, id));
    if (present)
        note_if_kept(call, eraser, present);
}

static void erase_relative(struct call *call, struct eraser *eraser, const char *id)
{
    if (text_equal(id, eraser->request->id))
        return;
    struct versions versions = load_versions(call, id);
    erase_id(call, eraser, id, &versions);
}

static void erase_copy(struct call *call, struct store_row row, void *eraser)
{
    const struct event *creation = record_load(
        call, &event_table, record_key_of_entry(call->arena, &events_by_original, row.key));
    if (creation)
        erase_relative(call, eraser, creation->name);
}

bool erasure_erase_contact(struct call *call, const struct erasure_request *request,
                           struct erasure *outcome)
{
    struct eraser eraser = {.request = request, .outcome = outcome, .arena = call->arena};
    *outcome = (struct erasure){0};
    if (!actor_require_operator(call))
        return false;
    struct versions versions = load_versions(call, request->id);
    if (!choose_person(call, &eraser, &versions))
        return false;
    erase_id(call, &eraser, request->id, &versions);
    for (size_t i = 0; i < versions.originals.count; i++) {
        const char *original = versions.originals.items[i];
        erase_relative(call, &eraser, original);
        page_visit_all(call, events_copying(call->arena, original), erase_copy, &eraser);
    }
    return call_ok(call);
}
