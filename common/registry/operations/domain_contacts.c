#include "common/registry/operations/domain_contacts.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/contact.h"

#define ROLE_LIMIT 10 /* contacts in one role */

static bool check_new_contact(struct call *call, const struct domain *domain,
                              const struct config_zone *zone, enum contact_role role,
                              const char *id)
{
    if (zone && zone->contacts == CONFIG_CONTACTS_NONE)
        return call_refuse(call, RESULT_INVALID,
                           "%s cannot be used: domains in the zone %s have no contacts", id,
                           name_show(zone->name));
    const struct contact *contact = contact_find(call, id);
    if (!contact)
        return false;
    if (!text_equal(contact->registrar, domain->registrar))
        return call_refuse(call, RESULT_DENIED, "the %s contact belongs to another registrar",
                           contact_role_words[role]);
    if (contact->erased)
        return call_refuse(call, RESULT_INVALID, "the contact %s has been erased", id);
    return true;
}

bool domain_contacts_check_count(struct call *call, const struct domain *domain,
                                 enum contact_role role, size_t count)
{
    return count <= ROLE_LIMIT || count <= domain->contacts[role].count ||
           call_refuse(call, RESULT_TOO_LARGE, "a domain has at most %d %s contacts", ROLE_LIMIT,
                       contact_role_words[role]);
}

bool domain_contacts_choose(struct call *call, struct domain *domain,
                            const struct contact_choice *choice)
{
    const struct config_zone *zone = config_zone_of(call->config, domain->name);
    bool must_keep_registrant =
        !domain->record.stored || domain->contacts[ROLE_REGISTRANT].count > 0;
    for (enum contact_role role = 0; role < CONTACT_ROLES; role++) {
        if (!choice->given[role])
            continue;
        const struct list *ids = &choice->ids[role];
        if (!domain_contacts_check_count(call, domain, role, ids->count))
            return false;
        for (size_t i = 0; i < ids->count; i++)
            if (!list_has(&domain->contacts[role], ids->items[i]) &&
                !check_new_contact(call, domain, zone, role, ids->items[i]))
                return false;
        domain->contacts[role] = *ids;
    }
    if (zone && zone->contacts == CONFIG_CONTACTS_REQUIRED && must_keep_registrant &&
        domain->contacts[ROLE_REGISTRANT].count == 0)
        return call_refuse(call, RESULT_MISSING, "a domain in the zone %s needs a registrant",
                           name_show(zone->name));
    return true;
}

bool domain_contacts_set(struct call *call, const char *name, const struct contact_choice *choice)
{
    struct domain *domain = domain_find_for(call, name, OPERATION_UPDATE);
    if (!domain)
        return false;
    struct list changed_roles = {0};
    for (size_t role = 0; role < CONTACT_ROLES; role++)
        if (choice->given[role] && !list_same(&domain->contacts[role], &choice->ids[role]))
            list_add(call->arena, &changed_roles, contact_role_words[role]);
    if (changed_roles.count == 0)
        return true;
    /* The detail names no contact, since a later sponsor reads it too. */
    return domain_contacts_choose(call, domain, choice) &&
           domain_save(call, domain, EVENT_SET_CONTACTS,
                       list_join(call->arena, &changed_roles, ", "));
}

const char *domain_contacts_copy_one(struct call *call, const char *id, const char *registrar)
{
    const struct contact *contact = contact_find(call, id);
    if (!contact)
        return NULL;
    struct contact copy = {.registrar = registrar,
                           .person = contact->person,
                           .erased = contact->erased,
                           .automatic = contact->automatic,
                           .original = contact->original ? contact->original : contact->id};
    return contact_add(call, &copy) ? copy.id : NULL;
}

void domain_contacts_replace(struct domain *domain, const char *old_id, const char *new_id)
{
    for (size_t role = 0; role < CONTACT_ROLES; role++)
        for (size_t i = 0; i < domain->contacts[role].count; i++)
            if (text_equal(domain->contacts[role].items[i], old_id))
                domain->contacts[role].items[i] = new_id;
}

void domain_contacts_copy(struct call *call, struct domain *domain, const char *registrar)
{
    struct list ids = domain_contact_ids(call->arena, domain);
    for (size_t i = 0; i < ids.count; i++) {
        const char *copy = domain_contacts_copy_one(call, ids.items[i], registrar);
        if (copy)
            domain_contacts_replace(domain, ids.items[i], copy);
    }
}
