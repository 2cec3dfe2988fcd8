#include "common/registry/operations/registrar_profile.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/openpgp/openpgp.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/event.h"
#include "common/registry/objects/message.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/objects/version.h"
#include "common/registry/operations/registrar_request.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#include <inttypes.h>
#include <string.h>

static struct person contact_of(struct arena *arena, const struct registrar *registrar,
                                enum registrar_contact which)
{
    if (which != REGISTRAR_PUBLIC_CONTACT)
        return registrar_parse_contact(arena, which == REGISTRAR_SRS_CONTACT
                                                  ? &registrar->srs_contact
                                                  : &registrar->tech_contact);
    struct person person = {.area_digits = registrar->details.area_digits};
    memcpy(person.fields, registrar->details.contact, sizeof person.fields);
    return person;
}

static void edit_contact(struct arena *arena, struct registrar *registrar,
                         enum registrar_contact which, const struct inline_contact *contact)
{
    struct person person =
        contact->is_empty ? (struct person){0} : contact_of(arena, registrar, which);
    contact_edit_apply(arena, &contact->edit, &person);
    if (which == REGISTRAR_PUBLIC_CONTACT) {
        memcpy(registrar->details.contact, person.fields, sizeof person.fields);
        registrar->details.area_digits = person.area_digits;
    } else if (which == REGISTRAR_SRS_CONTACT) {
        registrar->srs_contact = registrar_format_contact(arena, &person);
    } else {
        registrar->tech_contact = registrar_format_contact(arena, &person);
    }
}

static void edit_text(const char **member, const char *text)
{
    if (text)
        *member = *text ? text : NULL;
}

static struct list allowed_zones(struct call *call, const struct registrar *registrar)
{
    struct list zones = {0};
    for (size_t i = 0; i < call->config->zone_count; i++) {
        const char *name = name_show(call->config->zones[i].name);
        if (!registrar->zones_limited || list_has(&registrar->zones, name))
            list_add(call->arena, &zones, name);
    }
    return zones;
}

/*
 * A client of the SRS may send back the list that it was shown. That must need no role, and must
 * not tie a registrar that may use any zone to today's. srrpadm can do that.
 */
static bool edit_zones(struct call *call, struct registrar *registrar,
                       const struct registrar_edit *edit)
{
    struct list zones = {0}, before = allowed_zones(call, registrar);
    for (size_t i = 0; i < edit->zones.count; i++) {
        const char *name = name_show(edit->zones.items[i]);
        if (!config_find_zone(call->config, edit->zones.items[i]))
            return call_refuse(call, RESULT_INVALID, "%s is not a zone of this registry", name);
        list_add_new(call->arena, &zones, name);
    }
    bool is_repeated =
        registrar->record.stored && actor_login_id(call) && list_same(&zones, &before);
    if (is_repeated)
        return true;
    registrar->zones_limited = !edit->any_zone;
    registrar->zones = zones;
    return actor_require_roles(call, SRS_ROLE_SUPERVISOR);
}

static bool edit_keys(struct call *call, struct registrar *registrar, const struct list *keys)
{
    struct list fingerprints = {0};
    if (keys->count > REGISTRAR_KEY_LIMIT)
        return call_refuse(call, RESULT_BAD_KEY, "a registrar has at most %d keys",
                           REGISTRAR_KEY_LIMIT);
    /* Of two copies, one might be revoked and the other not. */
    for (size_t i = 0; i < keys->count; i++) {
        const char *fingerprint = openpgp_fingerprint(call->arena, keys->items[i]);
        if (!list_add_new(call->arena, &fingerprints, fingerprint))
            return call_refuse(call, RESULT_BAD_KEY,
                               "the key %s is given twice, and the two differ", fingerprint);
    }
    registrar->openpgp_keys = *keys;
    return true;
}

bool registrar_profile_edit(struct call *call, struct registrar *registrar,
                            const struct registrar_edit *edit)
{
    const struct registrar before = *registrar;
    edit_text(&registrar->details.name, edit->name);
    edit_text(&registrar->details.url, edit->url);
    edit_text(&registrar->account_ref, edit->account_ref);
    for (enum registrar_contact which = 0; which < REGISTRAR_CONTACTS; which++)
        if (edit->contacts[which].given)
            edit_contact(call->arena, registrar, which, &edit->contacts[which]);
    if (edit->roles_given) {
        registrar->roles_chosen = !edit->default_roles;
        registrar->roles = edit->roles;
    }
    if (registrar_roles(registrar) != registrar_roles(&before) ||
        !text_equal(registrar->account_ref, before.account_ref))
        actor_require_roles(call, SRS_ROLE_SUPERVISOR);
    return call_ok(call) && (!edit->zones_given || edit_zones(call, registrar, edit)) &&
           (!edit->keys_given || edit_keys(call, registrar, &edit->openpgp_keys));
}

bool registrar_profile_create(struct call *call, int64_t number, const struct registrar_edit *edit)
{
    const char *id = text_number(call->arena, number, 1);
    if (registrar_with_number(call, number) || registrar_load(call, id))
        return call_refuse(call, RESULT_REGISTRAR_TAKEN, "there is a registrar %s already", id);
    struct registrar *registrar = registrar_request_start(call, id, NULL);
    return registrar && registrar_profile_edit(call, registrar, edit) &&
           registrar_request_save(call, registrar);
}

bool registrar_profile_update(struct call *call, const struct registrar_edit *edit)
{
    if (!actor_require_registrar(call) ||
        (call->actor.agent && !actor_require_roles(call, SRS_ROLE_SUPERVISOR)))
        return false;
    struct registrar *registrar = call->actor.registrar;
    if (!registrar_profile_edit(call, registrar, edit))
        return false;
    if (!record_is_changed(call->arena, &registrar_table, registrar))
        return true;
    struct event *event = event_start(call, OBJECT_REGISTRAR, registrar->id, EVENT_UPDATE, NULL);
    message_tell_sponsor(call, registrar->id, event);
    return event_save_object(call, event, registrar);
}

int64_t registrar_profile_next_number(struct call *call, int64_t number)
{
    struct range range = range_whole(&registrars_by_number.store);
    if (!actor_require_roles(call, SRS_ROLE_REGISTRY))
        return 0;
    struct page page =
        page_read(call, range, range_key_of_number(call->arena, range, number + 1), 1);
    return page.count ? key_first_number(page.rows[0].key) : 0;
}

static struct registrar_view *view_of(struct call *call, const struct registrar *registrar)
{
    struct registrar_view *view = arena_allocate(call->arena, sizeof *view);
    *view = (struct registrar_view){.name = registrar->details.name ? registrar->details.name
                                                                    : registrar->id,
                                    .account_ref = registrar->account_ref,
                                    .url = registrar->details.url,
                                    .number = registrar->details.number,
                                    .openpgp_keys = registrar->openpgp_keys,
                                    .zones = allowed_zones(call, registrar),
                                    .roles = registrar_roles(registrar)};
    for (enum registrar_contact which = 0; which < REGISTRAR_CONTACTS; which++)
        view->contacts[which] = contact_of(call->arena, registrar, which);
    return view;
}

struct registrar_view *registrar_profile_view(struct call *call, int64_t number, int64_t version)
{
    const char *id = registrar_with_number(call, number);
    if ((!id || !actor_is_registrar(call, id)) && !actor_require_roles(call, SRS_ROLE_REGISTRY))
        return NULL;
    const struct registrar *registrar =
        id ? version_load(call, OBJECT_REGISTRAR, id, VERSION_PRESENT) : NULL;
    if (!registrar)
        return NULL;

    const struct event *start =
        version == REGISTRAR_FIRST_VERSION
            ? version_event_after(call, OBJECT_REGISTRAR, id, 0)
            : version_event_with_number(call, version ? version : registrar->record.last_event);
    const struct event *end =
        start ? version_event_after(call, OBJECT_REGISTRAR, id, start->number) : NULL;
    const struct registrar *earlier =
        end ? version_load(call, OBJECT_REGISTRAR, id, start->number) : NULL;
    if (!earlier && registrar->removed)
        return NULL;
    struct registrar_view *view = view_of(call, earlier ? earlier : registrar);
    if (start) {
        view->audit = domain_version_audit_of(call, start);
        view->from = start->time;
    }
    if (end) {
        view->until = end->time;
        view->next = end->number;
    }
    return view;
}
