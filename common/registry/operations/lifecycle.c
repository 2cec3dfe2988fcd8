#include "common/registry/operations/lifecycle.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/dependant.h"
#include "common/registry/objects/host.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/transfer.h"
#include "common/registry/schema/page.h"

/* A domain and 100 dependants. One with more is kept, without a look at each. */
#define GROUP_LIMIT 101

static bool release(struct call *call, struct domain *domain, struct event *event)
{
    transfer_drop_pending(call, domain, event);
    domain_remove(call, domain, event);
    glue_delete_hosts(call, domain);
    return call_ok(call);
}

/* Any domains that still use its name servers are on their way out too, but may yet be renewed. */
static bool release_when_due(struct call *call, struct domain *domain)
{
    struct event *event = domain_start_event(call, domain, EVENT_RELEASE, NULL);
    dependant_warn_all(call, event);
    return release(call, domain, event);
}

/* Starts the lapse or the redemption period, which lasts `days`. */
static bool enter_stage(struct call *call, struct domain *domain, enum stage stage, int64_t days,
                        enum event_operation operation)
{
    domain->stage = stage;
    domain->stage_ends = call->now + days * DATE_DAY;
    const char *detail = text_join(call->arena, stage_words[stage], " until ",
                                   date_format_time(call->arena, domain->stage_ends));
    struct event *event = domain_start_event(call, domain, operation, detail);
    if (stage == STAGE_REDEMPTION)
        transfer_drop_pending(call, domain, event);
    return domain_save_event(call, domain, event);
}

static bool has_no_dependant(struct call *call, const struct domain *domain)
{
    const char *dependant = dependant_of_domain(call, domain->name);
    return !dependant ||
           call_refuse(call, RESULT_SERVES_OTHERS, "%s is delegated to a name server within %s",
                       dependant, domain->name);
}

static void refuse_for_host(struct call *call, struct store_row row, void *argument)
{
    (void)argument;
    const char *name = key_last_name(call->arena, row.key);
    if (host_load_registered(call, name))
        call_refuse(call, RESULT_HAS_HOSTS, "its host %s must be deleted or renamed first", name);
}

/* With host attributes a registrar has no command that deletes a host, so they go with the domain.
 */
static bool check_no_hosts(struct call *call, const struct domain *domain)
{
    if ((call->rules & RULE_NO_DELETION_WITH_HOSTS) &&
        call->config->epp_host_form == CONFIG_HOST_OBJECTS)
        page_visit_all(call, hosts_within(call->arena, domain->name), refuse_for_host, NULL);
    return call_ok(call);
}

bool lifecycle_delete(struct call *call, const char *name)
{
    struct domain *domain = domain_find_for(call, name, OPERATION_DELETE);
    if (!domain || !has_no_dependant(call, domain) || !check_no_hosts(call, domain) ||
        !glue_may_delete_hosts(call, domain))
        return false;
    bool in_add_grace = billing_refund_grace(call, domain);
    if (in_add_grace || call->config->redemption_period == 0)
        return release(call, domain, domain_start_event(call, domain, EVENT_DELETE, NULL));
    return enter_stage(call, domain, STAGE_REDEMPTION, call->config->redemption_period,
                       EVENT_DELETE);
}

bool lifecycle_remove(struct call *call, const char *name, bool force)
{
    struct domain *domain = actor_require_operator(call) ? domain_find(call, name) : NULL;
    if (!domain || (!force && !has_no_dependant(call, domain)))
        return false;
    struct event *event = domain_start_event(call, domain, EVENT_DELETE, NULL);
    dependant_warn_all(call, event);
    billing_refund_grace(call, domain);
    return release(call, domain, event);
}

int64_t lifecycle_expiry_after_restore(const struct call *call, const struct domain *domain)
{
    int64_t overdue = call->now - domain_expiry_time(domain);
    if (overdue < 0)
        return domain->expires;
    int64_t period = domain_term(call, domain);
    int64_t behind = date_months_between(domain->expires, date_of(domain->expires + overdue));
    return date_add_months(domain->expires, (behind / period + 1) * period);
}

/* Adds as many terms as take the expiry into the future. */
static bool renew_past_today(struct call *call, struct domain *domain, enum ledger_item item)
{
    domain_set_expiry(domain, lifecycle_expiry_after_restore(call, domain));
    domain->stage = STAGE_REGISTERED;
    domain->stage_ends = 0;
    return billing_pay_for_time(call, domain, item);
}

static bool save_renewed(struct call *call, struct domain *domain, enum event_operation operation)
{
    return domain_save(call, domain, operation,
                       text_join(call->arena, "to ", date_format(call->arena, domain->expires)));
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
    domain->restored = call->now;
    if (!domain_permits(call, domain, OPERATION_RESTORE) ||
        !billing_pay_for_restore(call, domain) ||
        !renew_past_today(call, domain, ITEM_RENEWAL_ON_RESTORE) ||
        !save_renewed(call, domain, EVENT_RESTORE))
        return NULL;
    if (domain->cluster)
        cluster_note_user(call, domain->cluster);
    return domain;
}

bool lifecycle_report_restore(struct call *call, const char *name)
{
    const struct domain *domain = domain_find_own(call, name);
    if (!domain)
        return false;
    if (domain->stage == STAGE_REDEMPTION)
        return lifecycle_restore(call, name) != NULL;
    return domain->restored ||
           call_refuse(call, RESULT_INVALID,
                       "%s is not in its redemption period, and has not been restored", name);
}

/*
 * Returns whether `other` is on its way out too, and will be released no later than `domain`: it
 * is at a later stage already, or it is at the same stage and its next step is due as well.
 */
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
 * Returns whether other domains still need this one's name servers. Releasing it would hand their
 * DNS, and that of their own dependants, to whoever registers it next. Dependants that are on their
 * way out too do not count, or two expired domains that serve each other would never be released.
 */
static bool is_needed(struct call *call, const struct domain *domain)
{
    struct list group = {0};
    list_add(call->arena, &group, domain->name);
    for (size_t i = 0; i < group.count; i++) {
        const struct domain *member = i == 0 ? domain : domain_find(call, group.items[i]);
        if (!member || !keeps_pace(call, member, domain) ||
            dependant_zone_of_domain(call, member->name) ||
            !dependant_list(call, member, &group, GROUP_LIMIT))
            return true;
    }
    return false;
}

static struct lifecycle_plan kept_for(enum lifecycle_obstacle obstacle)
{
    return (struct lifecycle_plan){LIFECYCLE_KEPT, obstacle};
}

/* The next stage towards the domain's release whose period is not 0. */
static struct lifecycle_plan plan_decline(struct call *call, const struct domain *domain)
{
    if (domain->registry_lock || domain->registry_hold)
        return kept_for(OBSTACLE_LOCK);
    if (is_needed(call, domain))
        return kept_for(OBSTACLE_DEPENDANTS);
    if (domain->stage < STAGE_LAPSED && call->config->lapse_period)
        return (struct lifecycle_plan){.step = LIFECYCLE_LAPSED};
    if (domain->stage < STAGE_REDEMPTION && call->config->redemption_period)
        return (struct lifecycle_plan){.step = LIFECYCLE_REDEMPTION};
    return (struct lifecycle_plan){.step = LIFECYCLE_RELEASED};
}

bool lifecycle_uncancel(struct call *call, const char *name)
{
    struct domain *domain = domain_find_own(call, name);
    if (!domain || domain->stage < STAGE_LAPSED)
        return call_ok(call);
    if (domain->stage == STAGE_REDEMPTION)
        return lifecycle_restore(call, name) != NULL;
    return domain_permits(call, domain, OPERATION_RENEW) &&
           renew_past_today(call, domain, ITEM_RENEWAL) &&
           save_renewed(call, domain, EVENT_SET_EXPIRY);
}

bool lifecycle_release(struct call *call, const char *name)
{
    struct domain *domain = domain_find_own(call, name);
    if (!domain)
        return false;
    if (domain->stage < STAGE_LAPSED)
        return call_refuse(call, RESULT_NOT_CANCELLED, "%s is active, and must be cancelled first",
                           name);
    bool in_last_stage = domain->stage == STAGE_REDEMPTION || call->config->redemption_period == 0;
    /* A restore is forbidden by the operator's lock and hold alone, and so is a release. */
    if (!domain_permits(call, domain, OPERATION_RESTORE))
        return false;
    if (!in_last_stage || call->now < domain_deadline(domain))
        return true;
    if (is_needed(call, domain))
        return call_refuse(call, RESULT_SERVES_OTHERS,
                           "other domains are delegated to name servers within %s", name);
    return release_when_due(call, domain);
}

static int64_t expiry_policy(const struct call *call, const struct domain *domain)
{
    if (domain->stage == STAGE_REDEMPTION || domain->zero_term || domain->no_auto_renew)
        return CONFIG_EXPIRY_LAPSE;
    return call->config->on_expiry;
}

bool lifecycle_would_renew(const struct call *call, const struct domain *domain)
{
    return expiry_policy(call, domain) == CONFIG_EXPIRY_RENEW;
}

struct lifecycle_plan lifecycle_foresee(struct call *call, const struct domain *domain)
{
    int64_t policy = expiry_policy(call, domain);
    if (call->now < domain_deadline(domain))
        return (struct lifecycle_plan){.step = LIFECYCLE_NOTHING};
    /* A zone that is missing from the configuration may be a slip, and must cost no one a name. */
    if (!config_zone_of(call->config, domain->name))
        return kept_for(OBSTACLE_NO_ZONE);
    if (policy == CONFIG_EXPIRY_LAPSE)
        return plan_decline(call, domain);
    if (policy == CONFIG_EXPIRY_KEEP)
        return kept_for(OBSTACLE_POLICY);
    return (struct lifecycle_plan){.step = LIFECYCLE_RENEWED};
}

enum lifecycle_step lifecycle_advance(struct call *call, struct domain *domain)
{
    const struct config *config = call->config;
    if (!actor_require_registry(call))
        return LIFECYCLE_NOTHING;
    struct lifecycle_plan plan = lifecycle_foresee(call, domain);
    if (plan.step == LIFECYCLE_RENEWED) {
        if (renew_past_today(call, domain, ITEM_AUTO_RENEWAL))
            save_renewed(call, domain, EVENT_AUTO_RENEW);
    } else if (plan.step == LIFECYCLE_LAPSED) {
        enter_stage(call, domain, STAGE_LAPSED, config->lapse_period, EVENT_EXPIRE);
    } else if (plan.step == LIFECYCLE_REDEMPTION) {
        enter_stage(call, domain, STAGE_REDEMPTION, config->redemption_period, EVENT_EXPIRE);
    } else if (plan.step == LIFECYCLE_RELEASED) {
        release_when_due(call, domain);
    } else if (plan.obstacle == OBSTACLE_DEPENDANTS && domain->stage == STAGE_REGISTERED) {
        domain->stage = STAGE_DELETE_NOTIFY;
        domain_save(call, domain, EVENT_EXPIRE, "kept while others use its name servers");
    }
    return plan.step;
}
