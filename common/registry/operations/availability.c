#include "common/registry/operations/availability.h"

#include "common/base/text.h"
#include "common/dns/bidi.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/dependant.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/block.h"
#include "common/registry/operations/label_rules.h"
#include "common/registry/operations/own_names.h"
#include "common/registry/operations/variant.h"
#include "common/registry/schema/page.h"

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

static bool refuse_as_taken(struct call *call, const struct domain *domain)
{
    if (actor_is_registrar(call, domain->registrar))
        return call_refuse(call, RESULT_TAKEN_BY_CALLER, "%s is already registered to you%s",
                           domain->name,
                           domain->stage == STAGE_REDEMPTION ? ", in its redemption period" : "");
    return call_refuse(call, RESULT_TAKEN, "%s is already registered to another registrar",
                       domain->name);
}

/* Refuses a name that is registered, or lies above or below one that is. */
static bool check_overlap(struct call *call, const char *name)
{
    const char *first = page_first_key(call, domains_within(call->arena, name));
    if (first && !text_equal(key_last_name(call->arena, first), name))
        return call_refuse(call, RESULT_TAKEN, "%s lies above a registered domain", name);
    if (first) {
        const struct domain *domain = domain_find(call, name);
        return domain && refuse_as_taken(call, domain);
    }
    const struct domain *above = domain_load_enclosing(call, name_parent(name));
    if (above)
        return call_refuse(call, RESULT_TAKEN, "%s lies below the registered domain %s", name,
                           above->name);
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

/* The name may have been read by the laxer rules for old names. */
static bool check_idna(struct call *call, const char *name)
{
    struct name_fault fault;
    if (!strstr(name, "xn--") || name_parse(call->arena, name, &fault))
        return true;
    return call_refuse(call, fault.encoding ? RESULT_BAD_ENCODING : RESULT_INVALID,
                       "%s is not a valid name: %s", name, fault.why);
}

static bool check_bidi_and_hyphens(struct call *call, const char *name)
{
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

/* Refuses a name whose holder would answer for a zone's name server or the operator's records. */
static bool check_reservations(struct call *call, const struct config_zone *zone, const char *name)
{
    const char *served = dependant_zone_of_domain(call, name);
    if (served)
        return call_refuse(call, RESULT_BLOCKED, "%s is reserved for the name servers of %s", name,
                           served);
    return own_names_allow_above(call, zone, name);
}

/* Refuses what no option can allow, because the zone could not be published with it. */
static bool check_room(struct call *call, const struct config_zone *zone, const char *name)
{
    return check_overlap(call, name) && own_names_allow(call, zone, name);
}

bool availability_check_place(struct call *call, const char *name)
{
    const struct config_zone *zone = find_zone(call, name);
    return zone && check_depth(call, zone, name) && check_overlap(call, name) &&
           block_allows(call, zone, name) && own_names_allow(call, zone, name);
}

/* The rules on a new name that are the same in every zone. */
static bool check_common_rules(struct call *call, const char *name)
{
    return availability_check_place(call, name) &&
           check_reservations(call, config_zone_of(call->config, name), name) &&
           check_idna(call, name) && check_bidi_and_hyphens(call, name);
}

/* The zone's label rules and variants. Any answer but AVAILABILITY_FREE refuses the call. */
static enum availability check_zone_rules(struct call *call, const char *name,
                                          const char *registrar)
{
    static const enum availability availabilities[] = {
        [LABEL_TOO_SHORT] = AVAILABILITY_TOO_SHORT,
        [LABEL_TOO_LONG] = AVAILABILITY_TOO_LONG,
        [LABEL_IDN_NOT_ALLOWED] = AVAILABILITY_IDN_NOT_ALLOWED,
        [LABEL_FITS_NO_TABLE] = AVAILABILITY_FITS_NO_TABLE,
    };
    const struct config_zone *zone = config_zone_of(call->config, name);
    enum label_verdict verdict = label_rules_check(call, zone, name);
    if (verdict != LABEL_ALLOWED)
        return availabilities[verdict];
    return variant_allows(call, zone, name, registrar) ? AVAILABILITY_FREE : AVAILABILITY_VARIANT;
}

bool availability_check_for_operator(struct call *call, const char *name, const char *registrar)
{
    const struct config_zone *zone = find_zone(call, name);
    return zone && check_depth(call, zone, name) && check_room(call, zone, name) &&
           check_idna(call, name) && check_bidi_and_hyphens(call, name) &&
           check_zone_rules(call, name, registrar) == AVAILABILITY_FREE;
}

bool availability_check_on_behalf(struct call *call, const char *name, const char *registrar)
{
    return check_common_rules(call, name) &&
           check_zone_rules(call, name, registrar) == AVAILABILITY_FREE;
}

bool availability_check_new(struct call *call, const char *name)
{
    return availability_check_on_behalf(call, name, call->actor.id);
}

bool availability_check_delegation(struct call *call, const char *name, bool keep_old_names)
{
    const struct config_zone *zone = find_zone(call, name);
    if (!zone || keep_old_names)
        return zone && check_room(call, zone, name);
    return availability_check_place(call, name) && check_idna(call, name) &&
           label_rules_check(call, zone, name) == LABEL_ALLOWED;
}

bool availability_check_import(struct call *call, const char *name, bool keep_old_names)
{
    return availability_check_delegation(call, name, keep_old_names) &&
           (keep_old_names || check_bidi_and_hyphens(call, name));
}

const char *availability_obstacle(struct call *call, const char *name)
{
    availability_check_new(call, name);
    bool in_the_way = call->result == RESULT_TAKEN || call->result == RESULT_TAKEN_BY_CALLER ||
                      call->result == RESULT_BLOCKED;
    return in_the_way ? call_withdraw_refusal(call) : NULL;
}

static enum availability availability_of_refusal(enum result result)
{
    switch (result) {
    case RESULT_TAKEN:
    case RESULT_TAKEN_BY_CALLER:
        return AVAILABILITY_IN_USE;
    case RESULT_BLOCKED:
        return AVAILABILITY_RESERVED;
    case RESULT_DENIED:
        return AVAILABILITY_ZONE_NOT_ALLOWED;
    default:
        return AVAILABILITY_INVALID;
    }
}

/* Takes back a refusal that only answers a question. A failure stands. */
static void forgive(struct call *call)
{
    if (!call_is_temporary(call->result))
        call_withdraw_refusal(call);
}

enum availability availability_for_registrar(struct call *call, const char *name)
{
    if (!config_zone_of(call->config, name))
        return AVAILABILITY_OUTSIDE_ZONES;
    enum availability availability = check_common_rules(call, name)
                                         ? check_zone_rules(call, name, call->actor.id)
                                         : availability_of_refusal(call->result);
    if (availability == AVAILABILITY_FREE && !registrar_require_zone(call, name))
        availability = availability_of_refusal(call->result);
    forgive(call);
    return availability;
}

bool availability_is_free(struct call *call, const char *name)
{
    if (!call_ok(call) || availability_check_new(call, name))
        return call_ok(call);
    forgive(call);
    return false;
}

bool availability_may_be_taken(struct call *call, const char *name)
{
    if (!call_ok(call))
        return false;
    bool open =
        check_common_rules(call, name) &&
        label_rules_check_settings(call, config_zone_of(call->config, name), name) == LABEL_ALLOWED;
    forgive(call);
    return open && call_ok(call);
}

const char *availability_find_free_parent(struct call *call, const char *name)
{
    const char *highest = NULL;
    if (!config_zone_of(call->config, name))
        return NULL;
    for (; !config_find_zone(call->config, name); name = name_parent(name))
        if (availability_may_be_taken(call, name))
            highest = name;
    return highest;
}

enum availability availability_for_public(struct call *call, const char *name)
{
    const struct config_zone *zone = config_zone_of(call->config, name_parent(name));
    if (!zone)
        return config_find_zone(call->config, name) ? AVAILABILITY_INVALID
                                                    : AVAILABILITY_OUTSIDE_ZONES;
    bool too_deep = name_label_count(name) - name_label_count(zone->name) > zone->labels.most;
    if (too_deep && !config_find_zone(call->config, name))
        return AVAILABILITY_INVALID;
    return availability_is_free(call, name) ? AVAILABILITY_FREE : AVAILABILITY_RESERVED;
}

const char *availability_explain_to_public(struct call *call, const char *name)
{
    if (!call_ok(call))
        return NULL;
    bool explained =
        check_common_rules(call, name) && check_zone_rules(call, name, NULL) != AVAILABILITY_FREE;
    const char *cause = explained ? arena_string(call->arena, call->reason) : NULL;
    forgive(call);
    return call_ok(call) ? cause : NULL;
}
