/* Whois, UDAIValidQry and DomainDetailsQry. */
#include "common/base/address.h"
#include "common/registry/operations/availability.h"
#include "common/registry/operations/transfer.h"
#include "srrpd/srs/actions/actions.h"
#include "srrpd/srs/domain_filter.h"

static void whois(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    const char *source = values_text(reading, action->element, "SourceIP", VALUES_ID_LIMIT);
    if (source && *source && !(action->source = address_parse(action->arena, source)))
        values_refuse(reading, "SourceIP", source, "is not an IPv4 or IPv6 address");
    const char *name = values_domain_name(reading);
    if (!name)
        return;

    unsigned fields = values_choice(action->element, "FullResult") == CHOICE_NO
                          ? DOMAIN_STATUS
                          : DOMAIN_EVERY_FIELD;
    struct domain_version version = domain_version_public(call, name, domain_xml_parts(fields));
    if (!version.view && !availability_check_new(call, name))
        return;
    domain_xml_write(call->arena, action->xml, &version,
                     (struct domain_form){.fields = fields, .version = action->version});
    action->progress.rows = 1;
}

static void test_udai(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    const char *udai = values_udai(reading), *name = values_domain_name(reading);
    if (!name)
        return;
    xml_open(action->xml, "UDAIValid");
    xml_set_number(action->xml, "Valid", transfer_test_auth(call, name, udai));
    xml_close(action->xml, "UDAIValid");
    action->progress.rows = 1;
}

struct query {
    struct reading reading;
    struct domain_filter filter;
    unsigned fields;
};

static bool passes(const struct domain_version *version, void *argument)
{
    const struct query *query = argument;
    return domain_filter_passes(query->reading.call->arena, &query->filter, version);
}

/* A page is counted in domains, and Rows in versions. */
static enum search_answer take_domain(const char *name, void *argument)
{
    (void)name;
    struct action *action = ((const struct query *)argument)->reading.action;
    enum row_fate fate = action_take_row(action);
    if (fate != ROW_WRITE)
        return fate == ROW_SKIP ? SEARCH_SKIP : SEARCH_STOP;
    /* take_version counts the rows. */
    action->progress.rows--;
    return SEARCH_TAKE;
}

static void take_version(const struct domain_version *version, void *argument)
{
    const struct query *query = argument;
    struct action *action = query->reading.action;
    domain_xml_write(query->reading.call->arena, action->xml, version,
                     (struct domain_form){.fields = query->fields, .version = action->version});
    action->progress.rows++;
}

static void query_details(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    const struct xml_element *element = action->element, *list = xml_child(element, "FieldList");
    struct query query = {reading, domain_filter_read(reading),
                          list ? domain_xml_read_fields(list) : DOMAIN_STATUS};
    struct domain_search search = {.argument = &query,
                                   .passes = query.filter.fields ? passes : NULL,
                                   .take_domain = take_domain,
                                   .take_version = take_version};
    search.shown = values_range(reading, element, "ResultDateRange");
    search.tested = values_range(reading, element, "SearchDateRange");
    search.changed = values_range(reading, element, "ChangedInDateRange");
    if (!search.shown.given && values_choice(element, "ShowHistory") == CHOICE_YES)
        search.shown = (struct date_range){.given = true, .to = DATE_LAST};
    if (search.shown.given)
        query.fields |= DOMAIN_AUDIT_TIME;
    search.parts = domain_xml_parts(query.fields | query.filter.fields);
    if (call_ok(call) && action_read_paging(call, action) &&
        domain_filter_read_names(reading, &search))
        action->progress.again = domain_search_step(call, &search, action->state);
}

const struct action_kind domain_query_actions[] = {
    {.name = "Whois", .roles = SRS_ROLE_WHOIS, .run = whois},
    {.name = "UDAIValidQry",
     .roles = SRS_ROLE_QUERY,
     .effect = ACTION_COUNTS_GUESSES,
     .run = test_udai},
    {.name = "DomainDetailsQry",
     .roles = SRS_ROLE_QUERY,
     .run = query_details,
     .state_size = sizeof(struct search_place)},
    {0},
};
