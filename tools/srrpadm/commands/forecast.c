#include "tools/srrpadm/commands/forecast.h"

#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/schedule.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/contact_request.h"
#include "common/registry/operations/transfer_contact.h"
#include "common/registry/operations/transfer_request.h"

#include <inttypes.h>

static const char *describe_transfer(struct call *call, enum transfer_status status,
                                     const char *subject, const char *gaining,
                                     struct duty_totals *totals)
{
    if (status == TRANSFER_NONE)
        return NULL;
    totals->transfers++;
    return arena_format(call->arena, "would %s the transfer of %s to %s",
                        transfer_is_approved(status) ? "approve" : "cancel", subject, gaining);
}

static const char *foresee_transfer(struct call *call, const char *key, struct duty_totals *totals)
{
    struct domain *domain = domain_load(call, key_last_name(call->arena, key));
    if (!domain)
        return NULL;
    return describe_transfer(call, transfer_request_foresee(call, domain), domain->name,
                             domain->transfer_to, totals);
}

static const char *foresee_contact_transfer(struct call *call, const char *key,
                                            struct duty_totals *totals)
{
    const struct contact *contact = contact_load(call, key_last_word(key));
    if (!contact)
        return NULL;
    return describe_transfer(call, transfer_contact_foresee(call, contact),
                             text_join(call->arena, "the contact ", contact->id),
                             contact->transfer_to, totals);
}

static const char *describe_renewal(struct call *call, const struct domain *domain)
{
    struct arena *arena = call->arena;
    int64_t date = lifecycle_expiry_after_restore(call, domain);
    return arena_format(arena, "would renew %s to %s, and charge %s %s", domain->name,
                        date_format(arena, date), domain->registrar,
                        money_format(arena, billing_quote(call, domain, ITEM_AUTO_RENEWAL, date)));
}

static const char *describe_step(struct call *call, const struct domain *domain,
                                 struct lifecycle_plan plan)
{
    static const char *const obstacles[] = {
        [OBSTACLE_POLICY] = "on-expiry is keep",
        [OBSTACLE_NO_ZONE] = "its zone is not in the configuration",
        [OBSTACLE_LOCK] = "the registry has a lock or a hold on it",
        [OBSTACLE_DEPENDANTS] = "others use its name servers",
    };
    struct arena *arena = call->arena;
    switch (plan.step) {
    case LIFECYCLE_KEPT:
        return text_join(arena, "would keep ", domain->name, ": ", obstacles[plan.obstacle]);
    case LIFECYCLE_RENEWED:
        return describe_renewal(call, domain);
    case LIFECYCLE_LAPSED:
        return text_join(arena, "would let ", domain->name, " lapse");
    case LIFECYCLE_REDEMPTION:
        return text_join(arena, "would put ", domain->name, " in redemption");
    case LIFECYCLE_RELEASED:
        return text_join(arena, "would release ", domain->name);
    default:
        return NULL;
    }
}

/* A real run has settled the domain's transfer by then, which may have renewed it. */
static const char *foresee_step(struct call *call, const char *key, struct duty_totals *totals)
{
    struct domain *domain = domain_load(call, key_last_name(call->arena, key));
    if (!domain)
        return NULL;
    transfer_request_foresee(call, domain);
    struct lifecycle_plan plan = lifecycle_foresee(call, domain);
    totals->steps[plan.step]++;
    return describe_step(call, domain, plan);
}

static const char *foresee_removal(struct call *call, const char *key, struct duty_totals *totals)
{
    struct contact *contact = contact_load(call, key_last_word(key));
    if (contact && transfer_contact_foresee(call, contact) == TRANSFER_SERVER_CANCELLED)
        contact->transfer_to = NULL;
    if (!contact || !contact_request_is_due(call, contact))
        return NULL;
    totals->contacts++;
    return text_join(call->arena, "would remove the unused contact ", contact->id);
}

static void print_due_schedules(struct call *call, void *argument)
{
    struct admin *admin = argument;
    struct schedules open = schedule_load_open(call);
    for (size_t i = 0; i < open.count; i++)
        if (schedule_is_due(call, open.items[i]))
            buffer_format(&admin->out, "would run schedule %" PRId64 ": %s\n",
                          open.items[i]->number, job_words[open.items[i]->job]);
}

bool forecast_print(struct admin *admin, struct duty_totals *totals)
{
    return duties_foresee(admin, DUTY_TRANSFERS, foresee_transfer, totals) &&
           duties_foresee(admin, DUTY_CONTACT_TRANSFERS, foresee_contact_transfer, totals) &&
           duties_foresee(admin, DUTY_DOMAINS, foresee_step, totals) &&
           duties_foresee(admin, DUTY_CONTACTS, foresee_removal, totals) &&
           admin_call(admin, STORE_READ, print_due_schedules, admin);
}
