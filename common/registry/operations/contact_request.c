#include "common/registry/operations/contact_request.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/call/value.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/domain.h"
#include "common/registry/operations/ban_edit.h"
#include "common/registry/operations/guess.h"
#include "common/registry/operations/secret_edit.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

/* An automatic or imported contact may never have had all required fields, and only must not lose
 * one. */
static bool check_required(struct call *call, const struct contact *contact,
                           const struct person *before)
{
    const struct person *person = &contact->person;
    bool needs_all = !contact->automatic && (!contact->record.stored || contact->erased);
    bool has_both_forms =
        person_form(person, POSTAL_LOCAL) && person_form(person, POSTAL_INTERNATIONAL);
    for (enum contact_field field = 0; field < CONTACT_FIELDS; field++) {
        if (!contact_value_is_required(field))
            continue;
        const char *word = contact_field_words[field];
        bool is_set = person->fields[field].count > 0;
        if (!is_set && (needs_all || before->fields[field].count > 0))
            return call_refuse(call, RESULT_MISSING, "%s is missing", word);
        if (is_set && has_both_forms && field < CONTACT_POSTAL_FIELDS &&
            person->international[field].count == 0)
            return call_refuse(call, RESULT_MISSING, "%s is missing from the int form", word);
    }
    return true;
}

/* An erased contact has none of the required fields, and needs them only to get data again. */
static bool apply_edit(struct call *call, struct contact *contact, const struct contact_edit *edit,
                       struct list *changed)
{
    const struct person before = contact->person;
    *changed = contact_edit_apply(call->arena, edit, &contact->person);
    if (contact->record.stored && changed->count == 0)
        return true;
    bool is_complete = check_required(call, contact, &before);
    contact->erased = 0;
    return is_complete;
}

static bool some_zone_has_contacts(const struct config *config)
{
    for (size_t i = 0; i < config->zone_count; i++)
        if (config->zones[i].contacts != CONFIG_CONTACTS_NONE)
            return true;
    return false;
}

bool contact_request_is_taken(struct call *call, const char *id)
{
    return record_exists(call, &contact_table.store, id);
}

bool contact_request_view(struct call *call, const char *id, const char *secret,
                          struct contact_view *view)
{
    const struct contact *contact = secret ? contact_find(call, id) : contact_find_own(call, id);
    if (!contact || (secret && !guess_check_contact(call, contact, secret)))
        return false;
    if (actor_speaks_for(call, contact->registrar))
        *view = view_contact(call, contact);
    else
        *view = view_contact_by_secret(call, contact);
    return call_ok(call);
}

const char *contact_request_create(struct call *call, const char *id,
                                   const struct contact_edit *edit)
{
    struct contact contact = {
        .id = id, .registrar = call->actor.id, .auth = value_hash_auth(call, edit->secret)};
    struct list changed = {0};
    if (!actor_require_registrar(call))
        return NULL;
    if (!some_zone_has_contacts(call->config))
        call_refuse(call, RESULT_INVALID, "this registry keeps no contacts");
    else if (id && contact_request_is_taken(call, id))
        call_refuse(call, RESULT_CONTACT_TAKEN, "there is a contact %s already", id);
    if (!call_ok(call) || !apply_edit(call, &contact, edit, &changed) ||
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
    if (!contact)
        return false;
    int64_t old_bans = contact->bans;
    if (!ban_edit_contact(call, contact, &edit->statuses) || !domains_permit_change(call, id) ||
        !apply_edit(call, contact, edit, &changed) ||
        !secret_edit_apply(call, edit->secret, &contact->auth, &changed))
        return false;
    if (contact->bans != old_bans)
        list_add(call->arena, &changed, ban_edit_describe(call->arena, contact->bans));
    return changed.count == 0 ||
           contact_save(call, contact, EVENT_UPDATE, list_join(call->arena, &changed, ", "));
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

bool contact_request_is_due(const struct call *call, const struct contact *contact)
{
    return !contact->transfer_to && contact->unused_since &&
           contact->unused_since <= contact_request_cutoff(call);
}

bool contact_request_release(struct call *call, const char *id)
{
    struct contact *contact = actor_require_registry(call) ? contact_load(call, id) : NULL;
    if (!contact || !contact_request_is_due(call, contact))
        return false;
    return contact_remove(call, contact, EVENT_RELEASE);
}
