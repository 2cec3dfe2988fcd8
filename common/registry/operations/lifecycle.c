#include "common/registry/operations/lifecycle.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/history.h"
#include "common/registry/operations/transfer.h"

/* A domain and 100 dependants. One with more is kept, without a look at each. */
#define GROUP_LIMIT 101

static bool release(struct call *call, struct domain *domain, const char *what)
{
    transfer_drop_pending(call, domain, what);
    glue_delete_hosts(call, domain);
    return domain_remove(call, domain, what);
}

/* `days` is 0 for a stage that has no set end. */
static bool enter_stage(struct call *call, struct domain *domain, int64_t stage, int64_t days,
                        const char *what)
{
    domain->stage = stage;
    domain->stage_ends = days ? call->now + days * DATE_DAY : 0;
    if (stage == STAGE_REDEMPTION) {
        domain->redemption_began = call->now;
        transfer_drop_pending(call, domain, what);
    }
    if (days)
        what = text_join(call->arena, what, " (", stage_words[stage], " until ",
                         date_format_time(call->arena, domain->stage_ends), ")");
    return domain_save(call, domain, what);
}

static bool has_no_dependant(struct call *call, const struct domain *domain)
{
    const char *dependant = glue_dependant_of_domain(call, domain->name);
    return !dependant ||
           call_refuse(call, RESULT_SERVES_OTHERS, "%s is delegated to a name server within %s",
                       dependant, domain->name);
}

bool lifecycle_delete(struct call *call, const char *name)
{
    struct domain *domain = domain_find_changeable(call, name);
    if (!domain || !has_no_dependant(call, domain) || !glue_may_delete_hosts(call, domain))
        return false;
    bool in_add_grace = billing_refund_grace(call, domain);
    if (in_add_grace || call->config->redemption_period == 0)
        return release(call, domain, "DELETE DOMAIN");
    return enter_stage(call, domain, STAGE_REDEMPTION, call->config->redemption_period,
                       "DELETE DOMAIN");
}

bool lifecycle_remove(struct call *call, const char *name, bool force)
{
    struct domain *domain = domain_find(call, name);
    if (!domain || (!force && !has_no_dependant(call, domain)))
        return false;
    glue_warn_dependants(call, domain, "DELETE DOMAIN (your domains use its name servers)");
    billing_refund_grace(call, domain);
    return release(call, domain, "DELETE DOMAIN");
}

/* Adds as many default periods as take the expiry date past today. */
static bool renew_past_today(struct call *call, struct domain *domain, enum billing_event event)
{
    int64_t period = call->config->default_period;
    if (domain->expires <= call->now) {
        int64_t behind = date_months_between(domain->expires, date_of(call->now));
        domain_set_expiry(domain, date_add_months(domain->expires, (behind / period + 1) * period));
    }
    domain->stage = STAGE_REGISTERED;
    domain->stage_ends = 0;
    return billing_pay_for_time(call, domain, event);
}

static bool save_renewed(struct call *call, struct domain *domain, const char *what)
{
    return domain_save(
        call, domain,
        text_join(call->arena, what, " (to ", date_format(call->arena, domain->expires), ")"));
}

struct domain *lifecycle_restore(struct call *call, const char *name)
{
    struct domain *domain = domain_find_own(call, name);
    if (!domain)
        return NULL;
    if (domain->stage != STAGE_REDEMPTION) {
        call_refuse(call, RESULT_INVALID, "%s is not in its redemption period", name);
        return NULL;
    }
    domain->stage = STAGE_REGISTERED;
    domain->redemption_began = 0;
    /* The registrar's own lock cannot be lifted in redemption, so it must not stand in the way. */
    struct domain binding = *domain;
    binding.registrar_lock = false;
    const struct config_zone *zone =
        domain_may_change(call, &binding) ? billing_zone(call, domain) : NULL;
    bool restored = zone && billing_charge(call, domain, zone->restore_price, "restore") &&
                    renew_past_today(call, domain, BILLING_RESTORE) &&
                    save_renewed(call, domain, "RESTORE DOMAIN");
    if (restored)
        cluster_note_user(call, domain);
    return restored ? domain : NULL;
}

/* Whether `other` will be at least as near to its release as `domain`, once both have moved on. */
static bool keeps_pace(const struct call *call, const struct domain *other,
                       const struct domain *domain)
{
    if (other->registry_lock || other->registry_hold || !config_zone_of(call->config, other->name))
        return false;
    if (other->stage >= STAGE_LAPSED && other->stage > domain->stage)
        return true;
    bool level = other->stage == domain->stage || domain->stage < STAGE_LAPSED;
    return level && domain_deadline(other) <= call->now;
}

/*
 * Releasing it would hand the DNS of its dependants, and of theirs, to whoever registers it next.
 * Those that are going too do not count, or two domains that serve each other would never expire.
 */
static bool is_needed(struct call *call, const struct domain *domain)
{
    struct list group = {0};
    list_add(call->arena, &group, domain->name);
    for (size_t i = 0; i < group.count; i++) {
        const struct domain *member = i ? domain_find(call, group.items[i]) : domain;
        if (!member || !keeps_pace(call, member, domain) ||
            glue_dependent_zone(call, member->name, true) ||
            !glue_list_dependants(call, member, &group, GROUP_LIMIT))
            return true;
    }
    return false;
}

/* The next stage towards release whose period is not 0. */
static enum lifecycle_step decline(struct call *call, struct domain *domain)
{
    const struct config *config = call->config;
    if (domain->registry_lock || domain->registry_hold)
        return LIFECYCLE_KEPT;
    if (is_needed(call, domain)) {
        if (domain->stage == STAGE_REGISTERED)
            enter_stage(call, domain, STAGE_DELETE_NOTIFY, 0,
                        "EXPIRE DOMAIN (kept while others use its name servers)");
        return LIFECYCLE_KEPT;
    }
    if (domain->stage < STAGE_LAPSED && config->lapse_period) {
        enter_stage(call, domain, STAGE_LAPSED, config->lapse_period, "EXPIRE DOMAIN");
        return LIFECYCLE_LAPSED;
    }
    if (domain->stage < STAGE_REDEMPTION && config->redemption_period) {
        enter_stage(call, domain, STAGE_REDEMPTION, config->redemption_period, "EXPIRE DOMAIN");
        return LIFECYCLE_REDEMPTION;
    }
    release(call, domain, "RELEASE DOMAIN");
    return LIFECYCLE_RELEASED;
}

enum lifecycle_step lifecycle_advance(struct call *call, struct domain *domain)
{
    int64_t policy = call->config->on_expiry;
    if (call->now < domain_deadline(domain))
        return LIFECYCLE_NOTHING;
    /* A zone that is missing from the configuration may be a slip, and must cost no one a name. */
    if (!config_zone_of(call->config, domain->name))
        return LIFECYCLE_KEPT;
    if (domain->stage == STAGE_REDEMPTION || policy == CONFIG_EXPIRY_LAPSE)
        return decline(call, domain);
    if (policy == CONFIG_EXPIRY_KEEP)
        return LIFECYCLE_KEPT;
    if (renew_past_today(call, domain, BILLING_AUTO_RENEWAL))
        save_renewed(call, domain, HISTORY_AUTO_RENEWAL);
    return LIFECYCLE_RENEWED;
}
