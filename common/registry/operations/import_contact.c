#include "common/registry/operations/import_contact.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/event.h"
#include "common/registry/objects/message.h"
#include "common/registry/objects/status.h"
#include "common/registry/operations/domain_contacts.h"
#include "common/registry/operations/import_status.h"
#include "common/registry/schema/page.h"

bool import_contact_same_person(struct arena *arena, const struct person *one,
                                const struct person *other)
{
    struct contact first = {.id = "any", .registrar = "any", .created = 1, .created_by = "any"};
    struct contact second = first;
    first.person = *one;
    second.person = *other;
    /* Only the SRS tells where an area code ends. */
    first.person.area_digits = second.person.area_digits = (struct area_codes){0};
    return !import_record_differs(arena, &contact_table, &first, &second);
}

static bool is_given(const struct person *person)
{
    for (size_t field = 0; field < CONTACT_FIELDS; field++)
        if (person->fields[field].count)
            return true;
    return false;
}

static void save(struct call *call, struct contact *contact, enum event_operation operation,
                 const char *detail)
{
    struct event *event = event_start(call, OBJECT_CONTACT, contact->id, operation, detail);
    if (!contact->roid)
        contact->roid = roid_make(call->arena, OBJECT_CONTACT, event->number);
    if (!(call->rules & RULE_CHANGES_IN_BULK))
        message_tell_sponsor(call, contact->registrar, event);
    event_save_object(call, event, contact);
}

static enum import_outcome add(struct import_step *step, struct contact *contact)
{
    struct call *call = step->call;
    contact->roid = import_step_roid(step, OBJECT_CONTACT, contact->id, NULL, contact->roid);
    contact->unused_since = call->now;
    if (!contact->created)
        contact->created = call->now;
    if (step->terms.dry_run) {
        import_record_is_valid(call, &contact_table, contact);
        return IMPORT_ADDED;
    }
    /* Like the contacts of a transfer, it comes as a part of its domains, with no message. */
    call->rules |= RULE_CHANGES_IN_BULK;
    save(call, contact, EVENT_CREATE, NULL);
    return IMPORT_ADDED;
}

static void merge_statuses(struct import_step *step, struct contact *ours,
                           const struct contact *theirs)
{
    struct arena *arena = step->call->arena;
    const char *words = import_status_describe(arena, status_of_contact(ours), ours->transfer_to);
    if (!import_step_takes(
            step, "the statuses", words,
            import_status_describe(arena, status_of_contact(theirs), theirs->transfer_to), !words))
        return;
    ours->bans = theirs->bans;
    ours->transfer_to = theirs->transfer_to;
    ours->transfer_requested = theirs->transfer_requested;
}

static void merge_history(struct import_step *step, struct contact *ours,
                          const struct contact *theirs)
{
    struct contact merged = *ours;
    merged.roid = import_step_roid(step, OBJECT_CONTACT, ours->id, ours->roid, theirs->roid);
    merged.created = theirs->created ? theirs->created : ours->created;
    merged.created_by = theirs->created_by;
    merged.updated = theirs->updated;
    merged.updated_by = theirs->updated_by;
    merged.transferred = theirs->transferred;
    merged.last_transfer = theirs->last_transfer;
    if (import_record_differs(step->call->arena, &contact_table, ours, &merged) &&
        import_step_takes_history(step, false))
        *ours = merged;
}

static void give_copy_to_user(struct call *call, struct store_row row, void *id)
{
    struct domain *domain = domain_find(call, key_last_name(call->arena, row.key));
    const struct contact *contact = contact_find(call, id);
    if (!domain || !contact || text_equal(domain->registrar, contact->registrar))
        return;
    const char *copy = domain_contacts_copy_one(call, id, domain->registrar);
    if (!copy)
        return;
    domain_contacts_replace(domain, id, copy);
    domain_save_as_given(call, domain,
                         domain_start_event(call, domain, EVENT_IMPORT_AGAIN,
                                            "a copy of a contact that has changed its sponsor"));
}

static bool is_as_imported(struct call *call, const struct contact *contact)
{
    return !import_event_is_own_change(
        import_last_event(call, OBJECT_CONTACT, contact->id, &contact->record));
}

/*
 * Ids are chosen freely, so two registries may have given one id to two people. The file's domains
 * must not get the person who is here, nor may that person's data be replaced.
 */
static bool is_someone_else(const struct import_step *step, const struct contact *ours,
                            const struct contact *theirs)
{
    struct arena *arena = step->call->arena;
    if (ours->erased || text_equal(ours->registrar, theirs->registrar) ||
        import_contact_same_person(arena, &ours->person, &theirs->person))
        return false;
    if (!step->terms.whole || !theirs->roid)
        return !step->as_imported;
    /* A later deposit may have deleted the contact, and given its id to a new one. */
    bool may_be_replaced = step->as_imported && roid_is_imported(ours->roid) &&
                           (step->terms.differential || step->terms.update);
    return !may_be_replaced &&
           !text_equal(roid_show(arena, step->call->config, ours->roid), theirs->roid);
}

static enum import_outcome merge(struct import_step *step, struct contact *ours,
                                 const struct contact *theirs)
{
    struct call *call = step->call;
    step->as_imported = is_as_imported(call, ours);
    if (is_someone_else(step, ours, theirs)) {
        call_refuse(call, RESULT_NOT_UNIQUE,
                    "the id %s belongs to another contact here, of the registrar %s; give the "
                    "file's contact another id",
                    ours->id, ours->registrar);
        return IMPORT_SKIPPED;
    }
    if (ours->erased)
        step->obstacle = "it has been erased";
    if (!import_contact_same_person(call->arena, &ours->person, &theirs->person) &&
        import_step_takes_hidden(step, "the personal data", false))
        ours->person = theirs->person;
    bool moves = false;
    if (step->terms.whole) {
        moves = import_step_takes(step, "the registrar", ours->registrar, theirs->registrar, false);
        if (moves) {
            ours->registrar = theirs->registrar;
            ours->auth = NULL;
        }
        merge_statuses(step, ours, theirs);
        merge_history(step, ours, theirs);
    }
    if (import_record_is_valid(call, &contact_table, ours) && import_step_writes(step)) {
        save(call, ours, EVENT_UPDATE, "by an import");
        /* A domain may use only its own sponsor's contacts. */
        if (moves)
            page_visit_all(call, domains_of_contact(call->arena, ours->id), give_copy_to_user,
                           arena_string(call->arena, ours->id));
    }
    return import_step_outcome(step);
}

enum import_outcome import_contact(struct import_step *step, const struct import_contact *object)
{
    struct contact theirs = object->values;
    if (!actor_require_operator(step->call))
        return IMPORT_SKIPPED;
    import_status_of_contact(step, &theirs, (unsigned)object->statuses);
    struct contact *ours = contact_load(step->call, theirs.id);
    return ours ? merge(step, ours, &theirs) : add(step, &theirs);
}

enum import_outcome import_contact_deletion(struct import_step *step, const char *id)
{
    struct call *call = step->call;
    struct contact *contact = actor_require_operator(call) ? contact_load(call, id) : NULL;
    if (!contact)
        return IMPORT_SKIPPED;
    step->as_imported = is_as_imported(call, contact);
    if (!import_step_may_delete(step))
        return IMPORT_DIFFERENT;
    /* A dry run has not yet taken it from the domains that the file changes. */
    if (step->terms.dry_run)
        return IMPORT_DELETED;
    if (!contact->unused_since)
        return IMPORT_SKIPPED;
    contact_remove(call, contact, EVENT_DELETE);
    return IMPORT_DELETED;
}

/* Returns whether the domain's contact is the one that the file names, or a copy of it. */
static bool stands_for(struct call *call, const char *ours, const char *theirs)
{
    if (text_equal(ours, theirs))
        return true;
    const struct contact *copy = contact_load(call, ours), *model = contact_load(call, theirs);
    return copy && model && text_equal(copy->original, model->original ? model->original : theirs);
}

static bool has_same_contacts(struct call *call, const struct list *ours,
                              const struct import_domain *object, enum contact_role role)
{
    const struct list *theirs = &object->values.contacts[role];
    if (is_given(&object->persons[role])) {
        const struct contact *contact =
            ours->count == 1 ? contact_find(call, ours->items[0]) : NULL;
        return contact &&
               import_contact_same_person(call->arena, &contact->person, &object->persons[role]);
    }
    if (ours->count != theirs->count)
        return false;
    for (size_t i = 0; i < ours->count; i++)
        if (!list_has(theirs, ours->items[i]) &&
            !stands_for(call, ours->items[i], theirs->items[i]))
            return false;
    return true;
}

unsigned import_contact_compare_roles(struct import_step *step, const struct domain *domain,
                                      const struct import_domain *object)
{
    struct call *call = step->call;
    unsigned roles = 0;
    for (enum contact_role role = 0; role < CONTACT_ROLES; role++) {
        const struct list *ours = &domain->contacts[role];
        bool known = step->terms.whole || object->values.contacts[role].count ||
                     is_given(&object->persons[role]);
        if (!known || has_same_contacts(call, ours, object, role))
            continue;
        const char *what = text_join(call->arena, "the ", contact_role_words[role], " contact");
        if (!domain->record.stored || import_step_takes_hidden(step, what, ours->count == 0))
            roles |= 1U << role;
    }
    return roles;
}

/* One person in several roles of a domain is one contact. */
static const char *add_person(struct call *call, const struct domain *domain,
                              const struct import_domain *object, enum contact_role role,
                              unsigned roles)
{
    const struct person *person = &object->persons[role];
    for (enum contact_role earlier = 0; earlier < role; earlier++)
        if ((roles & 1U << earlier) && is_given(&object->persons[earlier]) &&
            import_contact_same_person(call->arena, &object->persons[earlier], person))
            return domain->contacts[earlier].items[0];
    struct contact contact = {.registrar = domain->registrar, .person = *person, .automatic = true};
    contact_add_in_use(call, &contact);
    return contact.id;
}

static void copy_others_contacts(struct call *call, struct domain *domain)
{
    struct list ids = domain_contact_ids(call->arena, domain);
    for (size_t i = 0; i < ids.count; i++) {
        const struct contact *contact = contact_find(call, ids.items[i]);
        if (!contact || text_equal(contact->registrar, domain->registrar))
            continue;
        const char *copy = domain_contacts_copy_one(call, contact->id, domain->registrar);
        if (copy)
            domain_contacts_replace(domain, contact->id, copy);
    }
}

void import_contact_set_roles(struct import_step *step, struct domain *domain,
                              const struct import_domain *object, unsigned roles)
{
    struct call *call = step->call;
    for (enum contact_role role = 0; role < CONTACT_ROLES; role++) {
        if (!(roles & 1U << role))
            continue;
        domain->contacts[role] = object->values.contacts[role];
        if (!is_given(&object->persons[role]))
            continue;
        domain->contacts[role] = (struct list){0};
        list_add(call->arena, &domain->contacts[role],
                 add_person(call, domain, object, role, roles));
    }
    copy_others_contacts(call, domain);
}
