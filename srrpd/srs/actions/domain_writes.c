/* DomainCreate, DomainUpdate and BilledUntilAdjustment. */
#include "common/base/text.h"
#include "common/registry/operations/domain_request.h"
#include "common/registry/operations/registration.h"
#include "srrpd/srs/actions/actions.h"
#include "srrpd/srs/domain_filter.h"
#include "srrpd/srs/domain_values.h"

#define MATCH_LIMIT 1000

/* The registry's refusals do not say which field they are about. */
static void blame_for_result(struct call *call, struct action *action,
                             const struct domain_details *details)
{
    bool too_few = call->result == RESULT_NAME_SERVER_COUNT &&
                   (int64_t)details->entries.count < call->config->minimum_ns;
    if (too_few)
        action->error_id = "INVALID_FIELD";
    if (too_few || call->result == RESULT_RESTRICTED_ADDRESS)
        action_blame(action, "NameServers", NULL);
    else if (call->result == RESULT_MISSING)
        action_blame(action, "Name", NULL);
    else if (call->result == RESULT_DS_ALGORITHM)
        action_blame(action, "DS", NULL);
}

static struct domain_version read_back(struct call *call, const char *name)
{
    return domain_version_present(call, name, domain_xml_parts(DOMAIN_FULL_RESULT));
}

static void write_domain(struct call *call, struct action *action,
                         const struct domain_version *version, unsigned fields, const char *udai)
{
    domain_xml_write(call->arena, action->xml, version,
                     (struct domain_form){fields, action->version, udai});
    action->progress.rows++;
}

static bool check_unicode_name(struct reading reading, const char *name)
{
    const char *attribute = "DomainNameUnicode",
               *text = xml_attribute(reading.action->element, attribute);
    return !text || !*text ||
           text_equal(values_name(reading, reading.action->element, attribute), name) ||
           values_refuse(reading, attribute, text, "is not the name that DomainName has");
}

static void create(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    const char *name = values_domain_name(reading);
    struct domain_details details = domain_values_read(reading);
    if (call_ok(call) && details.term == 0)
        values_refuse(reading, "Term", "0", "must be at least 1 for a new domain");
    if (!call_ok(call) || !check_unicode_name(reading, name))
        return;

    const char *udai = domain_request_create(call, name, &details);
    if (!udai) {
        blame_for_result(call, action, &details);
        return;
    }
    struct domain_version version = read_back(call, name);
    write_domain(call, action, &version, DOMAIN_FULL_RESULT, udai);
}

/* The domains that fit the patterns are found first, in steps, and then changed in one transaction.
 */
struct matching {
    struct search_place place;
    const char **names; /* room for one past MATCH_LIMIT */
    size_t count;
};

static enum search_answer note_match(const char *name, void *argument)
{
    struct action *action = argument;
    struct matching *matching = action->state;
    if (!matching->names)
        matching->names =
            arena_allocate(action->arena, (MATCH_LIMIT + 1) * sizeof *matching->names);
    matching->names[matching->count++] = arena_string(action->arena, name);
    return matching->count > MATCH_LIMIT ? SEARCH_STOP : SEARCH_SKIP;
}

static void update_domain(struct call *call, struct action *action, const char *name,
                          const struct domain_update *update)
{
    bool wants_all = values_choice(action->element, "FullResult") != CHOICE_NO;
    struct domain_version before = wants_all ? (struct domain_version){0} : read_back(call, name);
    const char *udai;
    if (!domain_request_update(call, name, update, &udai)) {
        blame_for_result(call, action, &update->details);
        return;
    }
    struct domain_version after = read_back(call, name);
    if (!after.view) {
        after.from = call->now;
        after.audit = (struct audit){action->author, call->client_transaction, call->audit_text};
    }
    unsigned fields = DOMAIN_FULL_RESULT;
    if (!wants_all)
        fields &= DOMAIN_AUDIT | domain_xml_differences(call->arena, &before, &after);
    write_domain(call, action, &after, fields, udai);
}

static void update_matches(struct call *call, struct action *action, const struct list *exact_names,
                           const struct domain_update *update)
{
    const struct matching *matching = action->state;
    const struct actor actor = call->actor;
    struct list names = {0};
    for (size_t i = 0; i < exact_names->count; i++)
        list_add(call->arena, &names, exact_names->items[i]);
    for (size_t i = 0; i < matching->count; i++)
        list_add(call->arena, &names, matching->names[i]);
    list_sort_unique(&names);
    if (names.count > MATCH_LIMIT)
        call_refuse(call, RESULT_TOO_LARGE,
                    "the filters match more than %d domains, the most that one update may change",
                    MATCH_LIMIT);

    for (size_t i = 0; i < names.count && call_ok(call); i++) {
        const char *name = names.items[i];
        action_blame(action, "UDAI", NULL);
        if (domain_request_applies_to(call, name, list_find_sorted(exact_names, name) != NULL,
                                      update)) {
            action_blame(action, "DomainNameFilter", name);
            update_domain(call, action, name, update);
        }
        call->actor = actor;
    }
}

static struct domain_update read_update(struct reading reading)
{
    const struct xml_element *element = reading.action->element;
    const char *udai = values_udai(reading);
    return (struct domain_update){.details = domain_values_read(reading),
                                  .udai = udai && *udai ? udai : NULL,
                                  .renew = values_choice(element, "Renew") == CHOICE_YES,
                                  .new_udai = values_choice(element, "NewUDAI") == CHOICE_YES,
                                  .release = values_choice(element, "Release") == CHOICE_YES,
                                  .cancel = values_choice(element, "Cancel"),
                                  .lock = values_choice(element, "Lock"),
                                  .no_auto_renew = values_choice(element, "NoAutoRenew")};
}

static void update(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    struct matching *matching = action->state;
    struct domain_search given = {0};
    if (!domain_filter_read_names(reading, &given))
        return;
    bool has_one_name = given.names.count == 1 && given.patterns.count == 0;
    if (has_one_name)
        action->object = arena_string(action->arena, given.names.items[0]);
    struct domain_update update = read_update(reading);
    if (!call_ok(call) || !domain_request_check_update(call, &update, has_one_name))
        return;

    struct domain_search search = {
        .patterns = given.patterns, .argument = action, .take_domain = note_match};
    action->progress.again =
        given.patterns.count > 0 && domain_search_step(call, &search, &matching->place);
    if (!action->progress.again)
        update_matches(call, action, &given.names, &update);
}

static void adjust_billed_until(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    const char *name = values_domain_name(reading);
    int64_t time;
    if (!name || !values_time(reading, action->element, "NewBilledUntilDate", &time) ||
        !registration_adjust_expiry(call, name, date_of(time)))
        return;
    struct domain_version version = read_back(call, name);
    write_domain(call, action, &version, DOMAIN_FULL_RESULT, NULL);
}

static const struct action_error domain_errors[] = {
    {RESULT_NOT_UNIQUE, "NAME_SERVER_DUPLICATION"},
    {RESULT_PERIOD_TOO_LONG, "RENEWAL_EXCEEDS_MAX"},
    {RESULT_BAD_DATE, "BILLED_UNTIL_IN_PAST"},
    {0},
};

static const struct action_error adjustment_errors[] = {
    {RESULT_PERIOD_TOO_LONG, "BILLED_UNTIL_TOO_FAR_IN_FUTURE"},
    {RESULT_BAD_DATE, "BILLED_UNTIL_IN_PAST"},
    {0},
};

const struct action_kind domain_write_actions[] = {
    {.name = "DomainCreate",
     .roles = SRS_ROLE_CREATE_DOMAIN,
     .effect = ACTION_WRITES,
     .run = create,
     .errors = domain_errors},
    {.name = "DomainUpdate",
     .roles = SRS_ROLE_UPDATE_DOMAIN,
     .effect = ACTION_WRITES,
     .run = update,
     .state_size = sizeof(struct matching),
     .errors = domain_errors},
    {.name = "BilledUntilAdjustment",
     .roles = SRS_ROLE_REGISTRY,
     .effect = ACTION_WRITES,
     .run = adjust_billed_until,
     .errors = adjustment_errors},
    {0},
};
