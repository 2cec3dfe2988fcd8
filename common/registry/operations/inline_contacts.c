#include "common/registry/operations/inline_contacts.h"

#include "common/base/text.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/permit.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/registrar_table.h"

static struct list list_of(struct arena *arena, const char *id)
{
    struct list ids = {0};
    if (id)
        list_add(arena, &ids, id);
    return ids;
}

/* Returns the new contact's id. `model` is the contact that it is a changed copy of, or NULL. */
static const char *add_contact(struct call *call, const struct domain *domain, struct person person,
                               const struct contact *model)
{
    struct contact contact = {.registrar = domain->registrar, .person = person, .automatic = true};
    /* By this an erasure finds the person in both. */
    if (model)
        contact.original = model->original ? model->original : model->id;
    contact_add(call, &contact);
    return contact.id;
}

/* Returns whether a change to the contact would be seen in this role of this domain alone. */
static bool is_private(struct call *call, const struct domain *domain, enum contact_role role,
                       const struct contact *contact)
{
    if (!contact->automatic)
        return false;
    for (enum contact_role other = 0; other < CONTACT_ROLES; other++)
        if (other != role && list_has(&domain->contacts[other], contact->id))
            return false;
    return !page_read(call, domains_of_contact(call->arena, contact->id), NULL, 1).next;
}

/* Returns whether the domain's first contact in the role has changed. */
static bool edit_role(struct call *call, struct domain *domain, enum contact_role role,
                      const struct contact_edit *edit)
{
    struct list *ids = &domain->contacts[role];
    struct contact *old = ids->count ? contact_find(call, ids->items[0]) : NULL;
    struct person person = old ? old->person : (struct person){0};
    struct list changed = contact_edit_apply(call->arena, edit, &person);
    if (old && changed.count == 0)
        return false;
    if (person.fields[CONTACT_NAME].count == 0)
        return call_refuse(call, RESULT_MISSING, "the %s contact needs a name",
                           contact_role_words[role]);

    if (!old) {
        *ids = list_of(call->arena, add_contact(call, domain, person, NULL));
    } else if (!is_private(call, domain, role, old)) {
        ids->items[0] = add_contact(call, domain, person, old);
    } else if (contact_permits(call, old, OPERATION_UPDATE)) {
        old->person = person;
        old->erased = 0;
        contact_save(call, old, EVENT_SET_CONTACTS, list_join(call->arena, &changed, ", "));
    }
    return true;
}

static bool is_same_person(struct arena *arena, const struct person *one,
                           const struct person *other)
{
    struct list first = registrar_format_contact(arena, one),
                second = registrar_format_contact(arena, other);
    return list_same(&first, &second);
}

static struct list default_tech_contact(struct call *call, const struct domain *domain)
{
    const struct list *lines = &call->actor.registrar->tech_contact,
                      *ids = &domain->contacts[ROLE_TECH];
    if (lines->count == 0)
        return (struct list){0};
    struct person person = registrar_parse_contact(call->arena, lines);
    const struct contact *old = ids->count == 1 ? contact_find(call, ids->items[0]) : NULL;
    if (old && is_same_person(call->arena, &old->person, &person))
        return *ids;
    return list_of(call->arena, add_contact(call, domain, person, NULL));
}

/* Returns whether the role has changed. */
static bool reset_role(struct call *call, struct domain *domain, enum contact_role role)
{
    const struct list *registrant = &domain->contacts[ROLE_REGISTRANT];
    struct list ids = {0};
    if (role == ROLE_REGISTRANT)
        return call_refuse(call, RESULT_MISSING, "the registrant contact needs a name");
    if (role == ROLE_ADMIN && registrant->count)
        ids = list_of(call->arena, registrant->items[0]);
    if (role == ROLE_TECH)
        ids = default_tech_contact(call, domain);
    bool changed = !list_same(&ids, &domain->contacts[role]);
    domain->contacts[role] = ids;
    return changed;
}

bool inline_contacts_apply(struct call *call, struct domain *domain,
                           const struct inline_contact *contacts, struct list *changed)
{
    const struct config_zone *zone = config_zone_of(call->config, domain->name);
    /* The SRS cannot register a name without giving a registrant, so that is no fault here. */
    if (zone && zone->contacts == CONFIG_CONTACTS_NONE)
        return true;
    for (enum contact_role role = 0; role < CONTACT_ROLES && call_ok(call); role++) {
        const struct inline_contact *contact = &contacts[role];
        if (!contact->given && domain->record.stored)
            continue;
        bool has_parts = contact->given && !contact->is_empty;
        if (has_parts ? edit_role(call, domain, role, &contact->edit)
                      : reset_role(call, domain, role))
            list_add(call->arena, changed, contact_role_words[role]);
    }
    return call_ok(call);
}
