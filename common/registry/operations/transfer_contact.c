#include "common/registry/operations/transfer_contact.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/event.h"
#include "common/registry/objects/message.h"
#include "common/registry/operations/domain_contacts.h"
#include "common/registry/operations/guess.h"
#include "common/registry/schema/page.h"

/* The reasons are logged, and an id may be made of a person's name. */
#define SUBJECT "the contact"

/* The entries of the domains that use the contact; one more than the limit if there are too many.
 */
static struct page read_users(struct call *call, const struct contact *contact)
{
    return page_read(call, domains_of_contact(call->arena, contact->id), NULL,
                     TRANSFER_CONTACT_DOMAIN_LIMIT + 1);
}

/*
 * Why the domains that use the contact keep it from moving; or NULL. It names no domain, since the
 * registrar that asks must not learn which ones have this contact.
 */
static const char *obstacle_of_users(struct call *call, const struct contact *contact)
{
    struct page users = read_users(call, contact);
    if (users.count > TRANSFER_CONTACT_DOMAIN_LIMIT)
        return arena_format(call->arena, "more than %d domains use", TRANSFER_CONTACT_DOMAIN_LIMIT);
    if (page_first_key(call, domains_of_contact_locked_by_operator(call->arena, contact->id)))
        return "a domain under the registry's lock or hold uses";
    for (size_t i = 0; i < users.count; i++) {
        const struct domain *domain =
            domain_find(call, key_last_name(call->arena, users.rows[i].key));
        if (domain && domain->stage == STAGE_REDEMPTION)
            return "a domain in redemption uses";
    }
    return NULL;
}

static bool users_permit_transfer(struct call *call, const struct contact *contact)
{
    const char *obstacle = obstacle_of_users(call, contact);
    if (obstacle)
        return call_refuse(call, RESULT_CONTACT_IN_USE, "a contact that %s cannot be transferred",
                           obstacle);
    return call_ok(call);
}

static bool save_step(struct call *call, struct contact *contact, enum event_operation operation,
                      const char *losing, const char *gaining)
{
    bool moves = operation == EVENT_TRANSFER;
    const char *detail = moves ? text_join(call->arena, "from registrar ", losing)
                               : text_join(call->arena, "to registrar ", gaining);
    struct event *event = event_start(call, OBJECT_CONTACT, contact->id, operation, detail);
    contact->updated = call->now;
    contact->updated_by = actor_name(call);
    transfer_step_tell(call, event, losing, gaining);
    message_tell_sponsor(call, losing, event);
    if (moves)
        message_tell_sponsor(call, gaining, event);
    return event_save_object(call, event, contact);
}

static bool check_request(struct call *call, const struct contact *contact, const char *secret)
{
    if (actor_is_registrar(call, contact->registrar))
        return call_refuse(call, RESULT_OWN_OBJECT, SUBJECT " is yours already");
    if (!guess_check_contact(call, contact, secret))
        return false;
    if (contact->transfer_to)
        return call_refuse(call, RESULT_TRANSFER_REQUESTED, "a transfer of " SUBJECT " is pending");
    return contact_permits(call, contact, OPERATION_TRANSFER) &&
           users_permit_transfer(call, contact);
}

const struct transfer_view *transfer_contact_request(struct call *call, const char *id,
                                                     const char *secret)
{
    struct contact *contact = actor_require_registrar(call) ? contact_find(call, id) : NULL;
    if (!contact || !check_request(call, contact, secret))
        return NULL;
    contact->transfer_to = call->actor.id;
    contact->transfer_requested = call->now;
    if (!save_step(call, contact, EVENT_TRANSFER_REQUEST, contact->registrar, call->actor.id))
        return NULL;
    return transfer_view_of_contact(call, contact);
}

/*
 * No ban of the sponsor's stops this, since the data that it shows stays the same. Returns the
 * contact anew, because its record has changed when the last domain left it; or NULL.
 */
static struct contact *leave_copy(struct call *call, struct contact *contact)
{
    struct page users = read_users(call, contact);
    if (users.count == 0)
        return contact;
    const char *copy = domain_contacts_copy_one(call, contact->id, contact->registrar);
    for (size_t i = 0; i < users.count && call_ok(call); i++) {
        struct domain *domain = domain_find(call, key_last_name(call->arena, users.rows[i].key));
        if (!domain)
            return NULL;
        domain_contacts_replace(domain, contact->id, copy);
        domain_save(call, domain, EVENT_SET_CONTACTS, "a copy in place of a transferred contact");
    }
    return contact_find(call, contact->id);
}

static void set_sponsor(const struct call *call, struct contact *contact, const char *gaining)
{
    contact->registrar = gaining;
    contact->transferred = call->now;
    if (contact->unused_since)
        contact->unused_since = call->now; /* so that contact-retention starts anew */
    contact->auth = NULL;
    contact->copied_to = NULL;
    contact->bans &= ~(int64_t)BANS_OF_CLIENT;
}

static const struct transfer_view *settle(struct call *call, struct contact *contact,
                                          enum transfer_status status)
{
    const char *losing = contact->registrar, *gaining = contact->transfer_to;
    if (transfer_is_approved(status)) {
        if (!transfer_step_require_gainer(call, gaining, NULL) ||
            !users_permit_transfer(call, contact))
            return NULL;
        contact = leave_copy(call, contact);
        if (!contact)
            return NULL;
        set_sponsor(call, contact, gaining);
        contact->automatic = false;
    }
    contact->last_transfer = (struct transfer_outcome){.status = status,
                                                       .losing = losing,
                                                       .gaining = gaining,
                                                       .requested = contact->transfer_requested,
                                                       .settled = call->now};
    contact->transfer_to = NULL;
    contact->transfer_requested = 0;
    if (!save_step(call, contact, transfer_step_operation(status), losing, gaining))
        return NULL;
    return transfer_view_of_contact(call, contact);
}

const struct transfer_view *transfer_contact_answer(struct call *call, const char *id,
                                                    enum transfer_answer answer)
{
    struct contact *contact = contact_find(call, id);
    if (!contact)
        return NULL;
    enum transfer_status status =
        transfer_step_judge(call, SUBJECT, contact->registrar, contact->transfer_to, answer);
    return status == TRANSFER_NONE ? NULL : settle(call, contact, status);
}

const struct transfer_view *transfer_contact_query(struct call *call, const char *id,
                                                   const char *secret)
{
    const struct contact *contact = contact_find(call, id);
    if (!contact)
        return NULL;
    const struct transfer_view *view = transfer_view_of_contact(call, contact);
    if (!transfer_step_is_party(call, contact->registrar, view)) {
        if (secret)
            guess_check_contact(call, contact, secret);
        else
            transfer_step_refuse_stranger(call, SUBJECT);
    }
    return transfer_step_require_view(call, SUBJECT, view);
}

enum transfer_status transfer_contact_foresee(struct call *call, const struct contact *contact)
{
    if (!contact->transfer_to || contact->transfer_requested > transfer_step_cutoff(call))
        return TRANSFER_NONE;
    bool approved = transfer_step_may_gain(call, contact->transfer_to, NULL) &&
                    !obstacle_of_users(call, contact);
    return approved ? TRANSFER_SERVER_APPROVED : TRANSFER_SERVER_CANCELLED;
}

bool transfer_contact_time_out(struct call *call, const char *id)
{
    struct contact *contact = actor_require_registry(call) ? contact_load(call, id) : NULL;
    enum transfer_status status = contact ? transfer_contact_foresee(call, contact) : TRANSFER_NONE;
    return status != TRANSFER_NONE && settle(call, contact, status);
}

bool transfer_contact_drop_pending(struct call *call, struct contact *contact)
{
    return !contact->transfer_to || settle(call, contact, TRANSFER_SERVER_CANCELLED);
}

bool transfer_contact_with_domain(struct call *call, struct contact *contact, const char *gaining)
{
    const char *losing = contact->registrar;
    if (!transfer_contact_drop_pending(call, contact))
        return false;
    set_sponsor(call, contact, gaining);
    contact->last_transfer = (struct transfer_outcome){.status = TRANSFER_SERVER_APPROVED,
                                                       .losing = losing,
                                                       .gaining = gaining,
                                                       .requested = call->now,
                                                       .settled = call->now};
    return save_step(call, contact, EVENT_TRANSFER, losing, gaining);
}
