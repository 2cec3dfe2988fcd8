#include "srrpd/srs/domain_filter.h"

#include "common/base/address.h"
#include "common/base/text.h"
#include "common/base/wildcard.h"
#include "common/registry/operations/old_name.h"

#include <string.h>

#define NAME_FILTER "DomainNameFilter"

/* Each is tried on every domain of a search. */
#define NAME_LIMIT 1000
#define PATTERN_LIMIT 50

static const char *without_last_dot(struct arena *arena, const char *pattern)
{
    size_t length = strlen(pattern);
    return length > 1 && pattern[length - 1] == '.' ? arena_copy(arena, pattern, length - 1)
                                                    : pattern;
}

bool domain_filter_read_names(struct reading reading, struct domain_search *search)
{
    struct call *call = reading.call;
    for (const struct xml_element *filter = xml_child(reading.action->element, NAME_FILTER);
         filter && call_ok(call); filter = xml_next_of_name(filter)) {
        const char *text = value_parse_line(call, NAME_FILTER, filter->text, VALUES_ID_LIMIT);
        if (text && wildcard_is_in(text))
            list_add(call->arena, &search->patterns, without_last_dot(call->arena, text));
        else if (text)
            list_add(call->arena, &search->names, old_name_parse_past(call, NAME_FILTER, text));
        values_blame_if_refused(reading, true, NAME_FILTER, filter->text);
        if (search->names.count > NAME_LIMIT || search->patterns.count > PATTERN_LIMIT)
            values_refuse(reading, NAME_FILTER, filter->text,
                          arena_format(call->arena,
                                       "may give up to %d names, and %d patterns with wildcards",
                                       NAME_LIMIT, PATTERN_LIMIT));
    }
    if (call_ok(call))
        list_sort_unique(&search->names);
    return call_ok(call);
}

/* An address has many spellings, and a name may be in Unicode. A pattern is taken as it is. */
static struct server_filter read_server(struct reading reading, const struct xml_element *element)
{
    static const char *const attributes[] = {"IP4Addr", "IP6Addr"};
    struct arena *arena = reading.call->arena;
    struct server_filter server = {.name = values_text(reading, element, "FQDN", VALUES_ID_LIMIT)};
    if (server.name)
        server.name = wildcard_is_in(server.name) ? without_last_dot(arena, server.name)
                                                  : values_name(reading, element, "FQDN");
    for (size_t i = 0; i < COUNT(attributes); i++) {
        const char *text = values_text(reading, element, attributes[i], VALUES_ID_LIMIT);
        const char *address = text ? address_parse(arena, text) : NULL;
        server.addresses[i] = address ? address : text;
    }
    return server;
}

static void read_servers(struct reading reading, struct domain_filter *filter)
{
    const struct xml_element *list = xml_child(reading.action->element, "NameServerFilter");
    for (const struct xml_element *element = xml_child(list, "ServerFilter"); element;
         element = xml_next_of_name(element)) {
        if (filter->server_count == PATTERN_LIMIT) {
            values_refuse(
                reading, "ServerFilter", NULL,
                arena_format(reading.call->arena, "may be given up to %d times", PATTERN_LIMIT));
            return;
        }
        filter->servers = arena_grow(reading.call->arena, filter->servers, filter->server_count,
                                     sizeof *filter->servers);
        filter->servers[filter->server_count++] = read_server(reading, element);
        filter->fields |= DOMAIN_NAME_SERVERS;
    }
}

/* Notes that the filter looks at the field if `given`. */
static void need(struct domain_filter *filter, bool given, unsigned field)
{
    if (given)
        filter->fields |= field;
}

struct domain_filter domain_filter_read(struct reading reading)
{
    static const char *const contact_filters[] = {[ROLE_REGISTRANT] = "RegistrantContactFilter",
                                                  [ROLE_ADMIN] = "AdminContactFilter",
                                                  [ROLE_TECH] = "TechnicalContactFilter"};
    const struct xml_element *query = reading.action->element;
    struct domain_filter filter = {.status = xml_attribute(query, "Status"),
                                   .delegate = values_choice(query, "Delegate")};
    filter.registrant_ref = values_text(reading, query, "RegistrantRef", VALUES_ID_LIMIT);
    filter.audit_text = values_child_text(reading, query, "AuditTextFilter", VALUES_ID_LIMIT);
    filter.action_id = values_child_text(reading, query, "ActionIdFilter", VALUES_ID_LIMIT);
    filter.registered = values_range(reading, query, "RegisteredDateRange");
    filter.locked = values_range(reading, query, "LockedDateRange");
    filter.cancelled = values_range(reading, query, "CancelledDateRange");
    filter.billed_until = values_range(reading, query, "BilledUntilDateRange");
    read_servers(reading, &filter);
    for (size_t role = 0; role < COUNT(contact_filters); role++) {
        filter.contacts[role] =
            contact_xml_read_filter(reading, xml_child(query, contact_filters[role]));
        need(&filter, !contact_xml_is_empty(&filter.contacts[role]),
             (unsigned)DOMAIN_REGISTRANT << role);
    }
    need(&filter, values_number(reading, query, "Term", 0, INT32_MAX, &filter.term), DOMAIN_TERM);
    need(&filter, filter.status, DOMAIN_STATUS);
    need(&filter, filter.delegate != CHOICE_NOT_GIVEN, DOMAIN_DELEGATE);
    need(&filter, filter.registrant_ref, DOMAIN_REGISTRANT_REF);
    need(&filter, filter.audit_text, DOMAIN_AUDIT_TEXT);
    need(&filter, filter.action_id, DOMAIN_ACTION_ID);
    need(&filter, filter.registered.given, DOMAIN_REGISTERED);
    need(&filter, filter.locked.given, DOMAIN_LOCKED);
    need(&filter, filter.cancelled.given, DOMAIN_CANCELLED);
    need(&filter, filter.billed_until.given, DOMAIN_BILLED_UNTIL);
    return filter;
}

static bool has_address(const struct list *addresses, const char *pattern, bool ipv6)
{
    for (size_t i = 0; pattern && i < addresses->count; i++)
        if ((strchr(addresses->items[i], ':') != NULL) == ipv6 &&
            wildcard_match(pattern, addresses->items[i]))
            return true;
    return !pattern;
}

static bool has_server(const struct domain_filter *filter, const struct domain_view *view)
{
    for (size_t i = 0; i < filter->server_count; i++) {
        const struct server_filter *wanted = &filter->servers[i];
        for (size_t k = 0; k < view->name_servers.count; k++)
            if (wildcard_match_name(wanted->name, view->name_servers.items[k]) &&
                has_address(&view->glue[k], wanted->addresses[0], false) &&
                has_address(&view->glue[k], wanted->addresses[1], true))
                return true;
    }
    return filter->server_count == 0;
}

static bool has_contacts(struct arena *arena, const struct domain_filter *filter,
                         const struct domain_view *view)
{
    for (enum contact_role role = 0; role < CONTACT_ROLES; role++) {
        if (contact_xml_is_empty(&filter->contacts[role]))
            continue;
        struct contact_parts parts = domain_xml_contact(arena, view, role);
        if (!contact_xml_match(&filter->contacts[role], &parts))
            return false;
    }
    return true;
}

/* A `time` of 0 is something that has not happened. */
static bool happened_in(struct date_range range, int64_t time)
{
    return !range.given || (time && date_in_range(range, time));
}

bool domain_filter_passes(struct arena *arena, const struct domain_filter *filter,
                          const struct domain_version *version)
{
    const struct domain_view *view = version->view;
    enum choice delegate = view->statuses & STATUS_CLIENT_HOLD ? CHOICE_NO : CHOICE_YES;
    if ((filter->fields & DOMAIN_TERM) && (!view->is_whole || view->term != filter->term))
        return false;
    if ((filter->fields & DOMAIN_DELEGATE) && delegate != filter->delegate)
        return false;
    return wildcard_match(filter->status, domain_xml_status(view)) &&
           wildcard_match(filter->registrant_ref, view->registrant_ref) &&
           wildcard_match(filter->audit_text, version->audit.text) &&
           wildcard_match(filter->action_id, version->audit.action_id) &&
           happened_in(filter->registered, view->dates.created) &&
           happened_in(filter->locked, view->locked) &&
           happened_in(filter->cancelled, view->cancelled) &&
           happened_in(filter->billed_until, view->expires) && has_server(filter, view) &&
           has_contacts(arena, filter, view);
}
