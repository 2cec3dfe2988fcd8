#include "common/registry/operations/registration.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/message.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/availability.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/cluster_request.h"
#include "common/registry/operations/delegation.h"
#include "common/registry/operations/glue.h"

#include <inttypes.h>

bool registration_check_expiry(struct call *call, int64_t date)
{
    int64_t today = date_of(call->now), months = call->config->maximum_period;
    int64_t latest = months ? date_add_months(today, months) : DATE_LAST;
    if (date <= today)
        return call_refuse(call, RESULT_BAD_DATE, "the expiry date must be after today, %s",
                           date_format(call->arena, today));
    if (date > latest)
        return call_refuse(call, RESULT_PERIOD_TOO_LONG,
                           "the expiry date is past maximum-period; the latest is %s",
                           date_format(call->arena, latest));
    return true;
}

struct domain *registration_start(struct call *call, const char *name, const char *registrar)
{
    struct domain *domain = arena_allocate(call->arena, sizeof *domain);
    int64_t today = date_of(call->now);
    *domain = (struct domain){.name = name,
                              .registrar = registrar,
                              .created = call->now,
                              .created_by = registrar,
                              .paid_until = today,
                              .expires = date_add_months(today, call->config->default_period)};
    return domain;
}

static bool attach_cluster(struct call *call, struct domain *domain, int64_t id)
{
    const struct cluster *cluster = cluster_find_own(call, id);
    domain->cluster = id;
    return cluster && glue_attach(call, domain, &cluster->entries);
}

static bool delegate(struct call *call, struct domain *domain, const struct registration *wanted)
{
    if (wanted->cluster)
        return attach_cluster(call, domain, wanted->cluster);
    if (wanted->name_servers.count)
        return delegation_set(call, domain, &wanted->name_servers);
    if (wanted->entries.count == 0)
        return true;
    if (!cluster_request_check_entries(call, &wanted->entries) ||
        !glue_check_entries(call, &wanted->entries, NULL) ||
        !glue_attach(call, domain, &wanted->entries))
        return false;
    domain->cluster = cluster_add_for_domain(
        call, (struct cluster){.registrar = domain->registrar, .entries = wanted->entries});
    return call_ok(call);
}

static struct domain *start_with_expiry(struct call *call, const struct registration *wanted,
                                        const char *registrar)
{
    struct domain *domain = registration_start(call, wanted->name, registrar);
    if (wanted->has_date)
        domain->expires = wanted->expires;
    else if (wanted->months)
        domain->expires = date_add_months(date_of(call->now), wanted->months);
    return domain;
}

struct domain *registration_create(struct call *call, const struct registration *wanted)
{
    if (!actor_require_registrar(call) || !availability_check_new(call, wanted->name) ||
        !registrar_require_zone(call, wanted->name))
        return NULL;
    struct domain *domain = start_with_expiry(call, wanted, call->actor.id);
    if (call->rules & RULE_EXPIRY_TIME_OF_DAY)
        domain->expiry_second = call->now - date_of(call->now);
    domain->inactive = wanted->inactive;
    domain->auth = wanted->auth_hash;
    if (!registration_check_expiry(call, domain->expires) || !delegate(call, domain, wanted) ||
        (wanted->details &&
         !domain_details_apply(call, domain, wanted->details, &(struct list){0})) ||
        (wanted->additions &&
         !domain_change_apply(call, domain, wanted->additions, &(struct list){0})) ||
        !domain_contacts_choose(call, domain, &wanted->contacts))
        return NULL;
    if (!billing_pay_for_time(call, domain, ITEM_REGISTRATION) ||
        !domain_save(call, domain, EVENT_CREATE, NULL))
        return NULL;
    return domain;
}

struct domain *registration_create_for(struct call *call, const char *registrar,
                                       const struct registration *wanted)
{
    if (!actor_require_operator(call) || !registrar_find(call, registrar) ||
        !availability_check_for_operator(call, wanted->name, registrar))
        return NULL;
    struct domain *domain = start_with_expiry(call, wanted, registrar);
    if (!registration_check_expiry(call, domain->expires))
        return NULL;
    delegation_set_entries(call, domain, &wanted->entries);
    if (!call_ok(call) || !domain_contacts_choose(call, domain, &wanted->contacts) ||
        !billing_pay_for_time(call, domain, ITEM_REGISTRATION))
        return NULL;
    struct event *event = domain_start_event(call, domain, EVENT_CREATE, NULL);
    message_tell_sponsor(call, registrar, event);
    return domain_save_event(call, domain, event) ? domain : NULL;
}

static bool move_expiry(struct call *call, struct domain *domain, int64_t date)
{
    /* A ban on renewals stops only a later date. Redemption stops any. */
    if ((date > domain->expires || domain->stage == STAGE_REDEMPTION) &&
        !domain_permits(call, domain, OPERATION_RENEW))
        return false;
    if (!registration_check_expiry(call, date))
        return false;
    if (date < domain->expires && !domain_permits(call, domain, OPERATION_UPDATE))
        return false;
    if (date == domain->expires)
        return true;
    domain_set_expiry(domain, date);
    domain->stage = STAGE_REGISTERED;
    domain->stage_ends = 0;
    return billing_pay_for_time(call, domain, ITEM_RENEWAL) &&
           domain_save(call, domain, EVENT_SET_EXPIRY,
                       text_join(call->arena, "to ", date_format(call->arena, date)));
}

bool registration_set_expiry(struct call *call, const char *name, int64_t date)
{
    struct domain *domain = domain_find_own(call, name);
    return domain && move_expiry(call, domain, date);
}

/* No status binds the operator, but only a restore ends a redemption. */
static struct domain *find_for_operator(struct call *call, const char *name)
{
    struct domain *domain = actor_require_operator(call) ? domain_find(call, name) : NULL;
    if (!domain || domain->stage != STAGE_REDEMPTION)
        return domain;
    call->refusing_status = STATUS_REDEMPTION_PERIOD;
    call_refuse(call, RESULT_LOCKED, "%s is in its redemption period, and must be restored first",
                name);
    return NULL;
}

struct domain *registration_renew_for(struct call *call, const char *name, int64_t months)
{
    struct domain *domain = find_for_operator(call, name);
    if (!domain)
        return NULL;
    int64_t date = date_add_months(domain->expires, months ? months : domain_term(call, domain));
    return move_expiry(call, domain, date) ? domain : NULL;
}

/* A deletion in a renewal's grace period must not take back time that is gone already. */
static void shorten_paid_time(struct call *call, struct domain *domain, int64_t date)
{
    struct list kept = {0};
    for (size_t i = 0; i < domain->refundable.count; i++) {
        struct refundable charge;
        const char *text = domain->refundable.items[i];
        if (refundable_parse(call->arena, text, &charge) &&
            (charge.registration || charge.to <= date))
            list_add(call->arena, &kept, text);
    }
    domain->refundable = kept;
    domain->paid_until = date;
}

struct domain *registration_redate(struct call *call, const char *name, int64_t date, bool force)
{
    struct domain *domain = find_for_operator(call, name);
    if (!domain || (!force && !registration_check_expiry(call, date)))
        return NULL;
    if (date < date_of(domain->created)) {
        call_refuse(call, RESULT_BAD_DATE, "%s was registered on %s, and cannot expire before that",
                    name, date_format(call->arena, domain->created));
        return NULL;
    }
    if (date == domain->expires)
        return domain;
    bool is_bought = date > domain->paid_until && !(call->rules & RULE_FREE_OF_CHARGE);
    if (date < domain->expires)
        shorten_paid_time(call, domain, date);
    else if (date > domain->paid_until && !is_bought)
        domain->paid_until = date;
    domain->expires = date;
    if (domain_expiry_time(domain) > call->now) {
        domain->stage = STAGE_REGISTERED;
        domain->stage_ends = 0;
    }
    if (is_bought && !billing_pay_for_time(call, domain, ITEM_RENEWAL))
        return NULL;
    const char *detail = text_join(call->arena, is_bought ? "to " : REGISTRATION_CORRECTED,
                                   date_format(call->arena, date));
    return domain_save(call, domain, EVENT_SET_EXPIRY, detail) ? domain : NULL;
}

bool registration_adjust_expiry(struct call *call, const char *name, int64_t date)
{
    struct domain *domain = find_for_operator(call, name);
    if (!domain || !registration_check_expiry(call, date))
        return false;
    domain->expires = domain->paid_until = date;
    domain->stage = STAGE_REGISTERED;
    domain->stage_ends = 0;
    return domain_save(call, domain, EVENT_SET_EXPIRY,
                       text_join(call->arena, "to ", date_format(call->arena, date)));
}

struct domain *registration_renew(struct call *call, const char *name, int64_t months,
                                  int64_t current_year)
{
    struct domain *domain = domain_find_own(call, name);
    if (!domain)
        return NULL;
    int64_t year = date_year(domain->expires);
    bool repeated = domain->first_renewed_from &&
                    current_year >= date_year(domain->first_renewed_from) &&
                    current_year + months / 12 <= year;
    if (current_year && current_year != year)
        call_refuse(call, repeated ? RESULT_RENEWED_ALREADY : RESULT_INVALID,
                    "%s expires in %" PRId64, name, year);
    else
        move_expiry(call, domain, date_add_months(domain->expires, months));
    return call_ok(call) ? domain : NULL;
}

struct domain *registration_renew_from(struct call *call, const char *name, int64_t months,
                                       struct local_date current)
{
    struct domain *domain = domain_find_for(call, name, OPERATION_RENEW);
    if (!domain)
        return NULL;
    if (current.date != domain->expires &&
        current.date != date_of(domain_expiry_time(domain) + current.offset)) {
        call_refuse(call, RESULT_NO_SUCH_VALUE, "%s expires on %s", name,
                    date_format(call->arena, domain->expires));
        return NULL;
    }
    int64_t date = date_add_months(domain->expires, months ? months : call->config->default_period);
    return move_expiry(call, domain, date) ? domain : NULL;
}

bool registration_set_cluster(struct call *call, const char *name, int64_t cluster)
{
    struct domain *domain = domain_find_for(call, name, OPERATION_UPDATE);
    if (!domain || !attach_cluster(call, domain, cluster))
        return false;
    if (cluster == domain->stored_cluster)
        return true;
    return domain_save(call, domain, EVENT_SET_CLUSTER,
                       arena_format(call->arena, "to %" PRId64, cluster));
}

bool registration_set_status(struct call *call, const char *name, int64_t inactive)
{
    struct domain *domain = domain_find_for(call, name, OPERATION_UPDATE);
    if (!domain)
        return false;
    if (domain->inactive == inactive)
        return true;
    domain->inactive = inactive;
    return domain_save(call, domain, EVENT_SET_STATUS,
                       text_join(call->arena, "to ", config_status_words[inactive]));
}

bool registration_set_auth(struct call *call, const char *name, const char *auth_hash)
{
    struct domain *domain = domain_find_for(call, name, OPERATION_UPDATE);
    if (!domain)
        return false;
    if (!domain->auth && !auth_hash)
        return true;
    domain->auth = auth_hash;
    return domain_save(call, domain, EVENT_SET_AUTH, NULL);
}
