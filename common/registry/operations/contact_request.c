#include "common/registry/operations/contact_request.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/identity.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

/* As RFC 5733 has it. */
static const enum contact_field required_fields[] = {CONTACT_NAME, CONTACT_CITY, CONTACT_COUNTRY,
                                                     CONTACT_EMAIL};

/* The order counts, since the values are the lines of an address. */
static bool is_same_value(struct arena *arena, const struct list *one, const struct list *other)
{
    return text_equal(list_join(arena, one, "\n"), list_join(arena, other, "\n"));
}

/* The other form of the postal fields would no longer say the same. */
static void drop_international_form(struct person *person)
{
    for (size_t field = 0; field < CONTACT_POSTAL_FIELDS; field++)
        person->international[field] = (struct list){0};
    person->international_only = false;
}

/* Adds the name of each field that changes to `changed`. */
static bool apply_edit(struct call *call, struct person *person, const struct contact_edit *edit,
                       struct list *changed)
{
    const struct person before = *person;
    for (size_t field = 0; field < CONTACT_FIELDS; field++) {
        if (!edit->given[field] ||
            is_same_value(call->arena, &person->fields[field], &edit->values[field]))
            continue;
        person->fields[field] = edit->values[field];
        list_add(call->arena, changed, contact_field_words[field]);
        if (field < CONTACT_POSTAL_FIELDS)
            drop_international_form(person);
    }
    /* One person's consent to publish does not pass to the next. */
    int64_t disclosed = identity_carries_over(call->arena, &before, person) ? before.disclosed : 0;
    if (edit->disclosure_given)
        disclosed = edit->disclosed;
    if (disclosed != person->disclosed) {
        person->disclosed = disclosed;
        person->withheld &= ~disclosed;
        list_add(call->arena, changed, "disclosure");
    }
    for (size_t i = 0; i < COUNT(required_fields); i++)
        if (person->fields[required_fields[i]].count == 0)
            return call_refuse(call, RESULT_MISSING, "%s is missing",
                               contact_field_words[required_fields[i]]);
    return true;
}

static bool some_zone_has_contacts(const struct config *config)
{
    for (size_t i = 0; i < config->zone_count; i++)
        if (config->zones[i].contacts != CONFIG_CONTACTS_NONE)
            return true;
    return false;
}

const char *contact_request_create(struct call *call, const char *id,
                                   const struct contact_edit *edit)
{
    struct contact contact = {.id = id, .registrar = call->actor.id};
    struct list changed = {0};
    if (!actor_require_registrar(call))
        return NULL;
    if (!some_zone_has_contacts(call->config))
        call_refuse(call, RESULT_INVALID, "this registry keeps no contacts");
    else if (id && record_exists(call, &contact_table.store, id))
        call_refuse(call, RESULT_CONTACT_TAKEN, "there is a contact %s already", id);
    if (!call_ok(call) || !apply_edit(call, &contact.person, edit, &changed) ||
        !contact_add(call, &contact))
        return NULL;
    return contact.id;
}

/* A change to a contact would change who holds a domain that the operator has locked. */
static bool domains_permit_change(struct call *call, const char *id)
{
    const char *key = page_first_key(call, domains_of_contact_locked_by_operator(call->arena, id));
    const struct domain *locked = key ? domain_find(call, key_last_name(call->arena, key)) : NULL;
    return !locked || domain_permits(call, locked, OPERATION_UPDATE);
}

bool contact_request_edit(struct call *call, const char *id, const struct contact_edit *edit)
{
    struct contact *contact = contact_find_own(call, id);
    struct list changed = {0};
    if (!contact || !contact_permits(call, contact, OPERATION_UPDATE) ||
        !domains_permit_change(call, id) || !apply_edit(call, &contact->person, edit, &changed))
        return false;
    if (changed.count == 0)
        return true;
    contact->erased = 0;
    return contact_save(call, contact, EVENT_UPDATE, list_join(call->arena, &changed, ", "));
}

bool contact_request_delete(struct call *call, const char *id)
{
    struct contact *contact = contact_find_own(call, id);
    if (!contact || !contact_permits(call, contact, OPERATION_DELETE))
        return false;
    const char *user = page_first_key(call, domains_of_contact(call->arena, id));
    if (user)
        return call_refuse(call, RESULT_CONTACT_IN_USE, "the contact %s is in use by %s", id,
                           key_last_name(call->arena, user));
    return contact_remove(call, contact, EVENT_DELETE);
}

int64_t contact_request_cutoff(const struct call *call)
{
    int64_t days = call->config->contact_retention;
    return days ? call->now - days * DATE_DAY : 0;
}

bool contact_request_release(struct call *call, const char *id)
{
    struct contact *contact = actor_require_registry(call) ? contact_load(call, id) : NULL;
    if (!contact || !contact->unused_since || contact->unused_since > contact_request_cutoff(call))
        return false;
    return contact_remove(call, contact, EVENT_RELEASE);
}
