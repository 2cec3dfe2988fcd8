#include "common/registry/operations/registration.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/bidi.h"
#include "common/dns/name.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/block.h"
#include "common/registry/operations/delegation.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/history.h"
#include "common/registry/operations/own_names.h"

#include <inttypes.h>
#include <string.h>

static const struct config_zone *find_zone(struct call *call, const char *name)
{
    const struct config *config = call->config;
    const struct config_zone *zone = config_zone_of(config, name);
    if (!zone)
        call_refuse(call, RESULT_INVALID, "%s is not in a zone of this registry", name);
    for (size_t i = 0; zone && i < config->zone_count; i++)
        if (name_within(config->zones[i].name, name))
            call_refuse(call, RESULT_INVALID, "%s is, or holds, a zone of this registry", name);
    return call_ok(call) ? zone : NULL;
}

static bool check_overlap(struct call *call, const char *name)
{
    const char *below = record_first_key(call, &domain_table.store, name_to_key(call->arena, name));
    const struct domain *other =
        below && *below ? NULL : domain_load_enclosing(call, below ? name : name_parent(name));
    if (other && below && call->caller && registrar_may_act_for(call, other->registrar))
        return call_refuse(call, RESULT_TAKEN_BY_CALLER, "%s is already registered to you%s", name,
                           other->stage == STAGE_REDEMPTION ? ", in its redemption period" : "");
    if (other && below)
        return call_refuse(call, RESULT_TAKEN, "%s is already registered to another registrar",
                           name);
    if (other)
        return call_refuse(call, RESULT_TAKEN, "%s lies below the registered domain %s", name,
                           other->name);
    if (below)
        return call_refuse(call, RESULT_TAKEN, "%s lies above a registered domain", name);
    return call_ok(call);
}

static bool check_depth(struct call *call, const struct config_zone *zone, const char *name)
{
    int64_t depth = name_label_count(name) - name_label_count(zone->name);
    bool shallow = depth < zone->labels.least;
    if (!shallow && depth <= zone->labels.most)
        return true;
    return call_refuse(call, RESULT_INVALID,
                       "%s has %" PRId64 " label%s below the zone %s, which allows %s %" PRId64,
                       name, depth, depth == 1 ? "" : "s", name_show(zone->name),
                       shallow ? "no fewer than" : "no more than",
                       shallow ? zone->labels.least : zone->labels.most);
}

bool registration_check_place(struct call *call, const char *name)
{
    const struct config_zone *zone = find_zone(call, name);
    return zone && check_depth(call, zone, name) && check_overlap(call, name) &&
           block_allows(call, zone, name) && own_names_allow(call, zone, name);
}

/* A new name keeps more rules than one that is imported. */
static bool check_name(struct call *call, const char *name)
{
    if (!registration_check_place(call, name))
        return false;
    const char *served = glue_dependent_zone(call, name, true);
    if (served)
        return call_refuse(call, RESULT_BLOCKED, "%s is reserved for the name servers of %s", name,
                           served);
    if (!own_names_allow_above(call, config_zone_of(call->config, name), name))
        return false;
    const char *bidi = bidi_fault(call->arena, name);
    if (bidi)
        return call_refuse(call, RESULT_BAD_ENCODING, "%s %s", name, bidi);
    for (const char *label = name; !config_find_zone(call->config, label);
         label = name_parent(label))
        if (strcspn(label, ".") >= 4 && text_starts(label + 2, "--") && !text_starts(label, "xn"))
            return call_refuse(call, RESULT_INVALID,
                               "%s has hyphens as a label's third and fourth characters, which "
                               "IDNA2008 reserves",
                               name);
    return true;
}

const char *registration_obstacle(struct call *call, const char *name)
{
    check_name(call, name);
    bool in_the_way = call->result == RESULT_TAKEN || call->result == RESULT_TAKEN_BY_CALLER ||
                      call->result == RESULT_BLOCKED;
    return in_the_way ? call_withdraw_refusal(call) : NULL;
}

bool registration_is_free(struct call *call, const char *name)
{
    if (!call_ok(call) || check_name(call, name))
        return call_ok(call);
    if (!call_is_temporary(call->result))
        call_withdraw_refusal(call);
    return false;
}

const char *registration_find_free_parent(struct call *call, const char *name)
{
    const char *highest = NULL;
    if (!config_zone_of(call->config, name))
        return NULL;
    for (; !config_find_zone(call->config, name); name = name_parent(name))
        if (registration_is_free(call, name))
            highest = name;
    return highest;
}

bool registration_is_withheld(struct call *call, const char *name)
{
    const struct config_zone *zone = config_zone_of(call->config, name_parent(name));
    if (!zone)
        return false;
    bool too_deep = name_label_count(name) - name_label_count(zone->name) > zone->labels.most;
    if (too_deep && !config_find_zone(call->config, name))
        return false;
    return !registration_is_free(call, name);
}

bool registration_parse_date(struct call *call, const char *text, int64_t *date)
{
    enum date_reading reading = date_parse(text, date);
    if (reading == DATE_MALFORMED)
        return call_refuse(call, RESULT_INVALID, "the expiry date must be written as YYYY-MM-DD");
    if (reading == DATE_IMPOSSIBLE)
        return call_refuse(call, RESULT_BAD_DATE, "there is no such date as %s", text);
    return true;
}

static bool check_expiry(struct call *call, int64_t date)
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

static const char *hash_auth(struct call *call, const char *secret)
{
    return secret && *secret ? secret_hash(call->arena, secret) : NULL;
}

struct domain *registration_start(struct call *call, const char *name, const char *registrar)
{
    struct domain *domain = arena_allocate(call->arena, sizeof *domain);
    int64_t today = date_of(call->now), earlier = history_last_number(call, name);
    *domain = (struct domain){.name = name,
                              .registrar = registrar,
                              .created = call->now,
                              .created_by = registrar,
                              .paid_until = today,
                              .expires = date_add_months(today, call->config->default_period),
                              .first_change = earlier + 1,
                              .last_change = earlier};
    return domain;
}

static bool attach_cluster(struct call *call, struct domain *domain, int64_t id)
{
    const struct cluster *cluster = cluster_find_own(call, id);
    domain->cluster = id;
    return cluster && glue_attach(call, domain, &cluster->entries);
}

struct domain *registration_create(struct call *call, const struct registration *wanted)
{
    if (!check_name(call, wanted->name))
        return NULL;
    struct domain *domain = registration_start(call, wanted->name, call->caller->id);
    if (wanted->has_date)
        domain->expires = wanted->expires;
    else if (wanted->months)
        domain->expires = date_add_months(date_of(call->now), wanted->months);
    if (!check_expiry(call, domain->expires))
        return NULL;
    if (wanted->cluster)
        attach_cluster(call, domain, wanted->cluster);
    else if (wanted->name_servers.count)
        delegation_set(call, domain, &wanted->name_servers);
    else if (wanted->entries.count && cluster_check_entries(call, &wanted->entries) &&
             glue_check_entries(call, &wanted->entries, NULL) &&
             glue_attach(call, domain, &wanted->entries))
        domain->cluster = cluster_add(call, (struct cluster){.registrar = domain->registrar,
                                                             .entries = wanted->entries,
                                                             .in_use = true});
    domain->inactive = wanted->inactive;
    domain->auth = hash_auth(call, wanted->auth);
    bool made = call_ok(call) && billing_pay_for_time(call, domain, BILLING_REGISTRATION) &&
                domain_save(call, domain, "CREATE DOMAIN");
    return made ? domain : NULL;
}

static bool move_expiry(struct call *call, struct domain *domain, int64_t date)
{
    if (domain->stage == STAGE_REDEMPTION)
        return call_refuse(call, RESULT_NOT_RENEWABLE,
                           "%s is in its redemption period, and must be restored first",
                           domain->name);
    if (!domain_is_settled(call, domain) || !check_expiry(call, date) ||
        (date < domain->expires && !domain_may_change(call, domain)))
        return false;
    if (date == domain->expires)
        return true;
    domain_set_expiry(domain, date);
    domain->stage = STAGE_REGISTERED;
    domain->stage_ends = 0;
    return billing_pay_for_time(call, domain, BILLING_RENEWAL) &&
           domain_save(
               call, domain,
               text_join(call->arena, "SET EXPIRE (to ", date_format(call->arena, date), ")"));
}

bool registration_set_expiry(struct call *call, const char *name, int64_t date)
{
    struct domain *domain = domain_find_own(call, name);
    return domain && move_expiry(call, domain, date);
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

bool registration_set_cluster(struct call *call, const char *name, int64_t cluster)
{
    struct domain *domain = domain_find_changeable(call, name);
    if (!domain || !attach_cluster(call, domain, cluster))
        return false;
    return cluster == domain->stored_cluster ||
           domain_save(call, domain,
                       arena_format(call->arena, "SET CLUSTER (to %" PRId64 ")", cluster));
}

bool registration_set_status(struct call *call, const char *name, int64_t inactive)
{
    struct domain *domain = domain_find_changeable(call, name);
    if (!domain || domain->inactive == inactive)
        return domain;
    domain->inactive = inactive;
    return domain_save(
        call, domain,
        text_join(call->arena, "SET STATUS (to ", config_status_words[inactive], ")"));
}

bool registration_set_auth(struct call *call, const char *name, const char *secret)
{
    struct domain *domain = domain_find_changeable(call, name);
    if (!domain || (!domain->auth && !*secret))
        return domain;
    domain->auth = hash_auth(call, secret);
    return domain_save(call, domain, "SET PASSWORD");
}
