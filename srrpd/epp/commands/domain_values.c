#include "srrpd/epp/commands/domain_values.h"

#include "common/base/text.h"
#include "common/xml/schema_value.h"
#include "srrpd/epp/values.h"

static const char *const contact_types[] = {"admin", "billing", "tech", NULL};

static const struct xml_rule host_attribute = {
    XML_SEQUENCE, XML_CHILDREN(EPP_ONE("domain:hostName", epp_text_rule),
                               EPP_ANY_NUMBER("domain:hostAddr", epp_address_rule))};
const struct xml_rule epp_name_servers_rule = {
    XML_SEQUENCE, XML_CHILDREN(EPP_ANY_NUMBER("domain:hostObj", epp_text_rule),
                               EPP_ANY_NUMBER("domain:hostAttr", host_attribute))};
const struct xml_rule epp_domain_contact_rule = {XML_TEXT,
                                                 XML_ATTRIBUTES({"type", false, contact_types, 0})};

static bool uses_attributes(const struct epp_request *request)
{
    return request->call->config->epp_host_form == CONFIG_HOST_ATTRIBUTES;
}

static struct name_server read_name_server(struct epp_request *request,
                                           const struct xml_element *element)
{
    const char *form = uses_attributes(request) ? "domain:hostAttr" : "domain:hostObj";
    if (!text_equal(element->name, form))
        epp_refuse(request, 2306, element, "this registry takes name servers only as <%s>", form);
    const struct xml_element *name = xml_child(element, "domain:hostName");
    struct name_server server = {.name = epp_read_host_name(request, name ? name : element)};
    for (const struct xml_element *at = xml_child(element, "domain:hostAddr");
         at && call_ok(request->call); at = xml_next_of_name(at)) {
        const char *address = epp_read_address(request, at);
        if (address && !list_add_new(request->call->arena, &server.addresses, address))
            epp_refuse(request, 2306, at, "%s is given twice", address);
    }
    return server;
}

static void read_name_servers(struct epp_request *request, const struct xml_element *parent,
                              bool are_added, struct name_server_change *change)
{
    struct arena *arena = request->call->arena;
    const struct xml_element *group = xml_child(parent, "domain:ns");
    change->are_attributes = uses_attributes(request);
    for (const struct xml_element *at = group ? group->first_child : NULL; at; at = at->next) {
        struct name_server server = read_name_server(request, at);
        if (!call_ok(request->call))
            return;
        if (are_added)
            list_add(arena, &change->added, cluster_format_entry(arena, &server));
        else
            list_add(arena, &change->removed, server.name);
    }
}

static void read_contacts(struct epp_request *request, const struct xml_element *parent,
                          bool are_added, struct domain_change *change)
{
    struct arena *arena = request->call->arena;
    for (const struct xml_element *at = xml_child(parent, "domain:contact"); at;
         at = xml_next_of_name(at)) {
        const char *type = xml_attribute(at, "type");
        int role = type ? text_choice(type, contact_role_words) : -1;
        if (role < 0)
            epp_refuse(request, 2003, at, "it needs the attribute type: admin, billing or tech");
        else if (are_added)
            edit_add(arena, &change->contacts[role], NULL,
                     epp_read_contact_in_role(request, at, (enum contact_role)role));
        else
            edit_add(arena, &change->contacts[role], epp_read_contact_id(request, at), NULL);
    }
}

void epp_read_domain_additions(struct epp_request *request, const struct xml_element *parent,
                               struct domain_change *change)
{
    read_name_servers(request, parent, true, &change->name_servers);
    read_contacts(request, parent, true, change);
}

void epp_read_domain_removals(struct epp_request *request, const struct xml_element *parent,
                              struct domain_change *change)
{
    read_name_servers(request, parent, false, &change->name_servers);
    read_contacts(request, parent, false, change);
}

void epp_read_registrant_and_secret(struct epp_request *request, const struct xml_element *parent,
                                    struct domain_change *change)
{
    const struct xml_element *registrant = xml_child(parent, "domain:registrant");
    bool is_empty = text_equal(epp_token(request, registrant), "");
    change->registrant =
        is_empty ? "" : epp_read_contact_in_role(request, registrant, ROLE_REGISTRANT);
    change->secret = epp_read_new_secret(request, xml_child(parent, "domain:authInfo"));
}

struct local_date epp_read_day(struct epp_request *request, const struct xml_element *element)
{
    struct xml_time time = {0};
    if (!xml_parse_time(request->call->arena, epp_token(request, element), &time))
        epp_refuse(request, 2005, element,
                   "it must be a real date, written like 2030-01-31 or 2030-01-31T12:00:00Z");
    return (struct local_date){time.date, time.offset};
}
