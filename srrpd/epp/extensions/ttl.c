#include "srrpd/epp/extensions/ttl.h"

#include "common/base/text.h"
#include "srrpd/epp/values.h"

static const char *const type_words[] = {"NS", "DS", "DNAME", "A", "AAAA", "custom", NULL};

static const struct xml_rule ttl_rule = {
    XML_TEXT, XML_ATTRIBUTES({"for", true, type_words, 0}, {.name = "custom"})};
static const struct xml_rule change_rule = {XML_SEQUENCE,
                                            XML_CHILDREN(EPP_ONE_OR_MORE("ttl:ttl", ttl_rule))};
static const struct xml_rule info_rule = {XML_SEQUENCE, XML_ATTRIBUTES({.name = "policy"})};

struct info {
    bool policy;
};

static bool read_ttl(struct epp_request *request, const struct ttl_types *types,
                     const struct xml_element *element)
{
    struct ttl_change *change = &request->ttls;
    int choice = text_choice(xml_attribute(element, "for"), record_type_words);
    if (choice < 0 || xml_attribute(element, "custom"))
        return epp_refuse(request, 2306, element,
                          "only a domain's NS and DS, and a host's A and AAAA, have a TTL here");
    enum record_type type = (enum record_type)choice;
    if (!ttl_check_type(request->call, types, type))
        return epp_blame(request, element);
    if (change->given[type])
        return epp_refuse(request, 2001, element, "there can be only one for %s",
                          record_type_words[type]);
    change->given[type] = true;
    change->seconds[type] = TTL_DEFAULT;
    return !*epp_token(request, element) ||
           epp_read_number(request, element, 0, TTL_MAXIMUM, &change->seconds[type]);
}

static void read_change(struct epp_request *request, const struct xml_element *change, void *data)
{
    (void)data;
    bool is_host = epp_namespace_of_name(request->element->name) == EPP_HOST;
    const struct xml_element *element = change->first_child;
    while (element && read_ttl(request, is_host ? &ttl_host_types : &ttl_domain_types, element))
        element = element->next;
}

static void read_info(struct epp_request *request, const struct xml_element *element, void *data)
{
    struct info *info = data;
    epp_read_boolean(request, element, "policy", &info->policy);
}

static void write_policy(struct xml_writer *writer, const struct config_zone *zone)
{
    struct config_span range = ttl_range(zone);
    xml_set_number(writer, "min", range.least);
    xml_set_number(writer, "default", zone->ttl);
    xml_set_number(writer, "max", range.most);
}

/* An element is empty if the default holds. With no elements, the schema allows no <ttl:infData>.
 */
static void write_ttls(struct epp_request *request, const struct info *info, const char *name,
                       const struct list *ttls, const struct ttl_types *types)
{
    const struct config_zone *zone = config_zone_of(request->call->config, name);
    struct xml_writer *writer = NULL;
    if (!ttl_can_be_chosen(zone))
        return;
    for (enum record_type type = types->first; type <= types->last; type++) {
        bool is_chosen = ttl_find(ttls, type) != TTL_DEFAULT;
        if (!is_chosen && !info->policy)
            continue;
        if (!writer)
            writer = epp_add_part(request, "ttl:infData");
        xml_open(writer, "ttl:ttl");
        xml_set(writer, "for", record_type_words[type]);
        if (info->policy)
            write_policy(writer, zone);
        if (is_chosen)
            xml_add_text(writer,
                         text_number(request->call->arena, ttl_in_force(zone, ttls, type), 1));
        xml_close(writer, "ttl:ttl");
    }
}

static void write_domain(struct epp_request *request, void *data)
{
    write_ttls(request, data, request->domain->name, &request->domain->ttls, &ttl_domain_types);
}

static void write_host(struct epp_request *request, void *data)
{
    write_ttls(request, data, request->host->name, &request->host->ttls, &ttl_host_types);
}

static const struct epp_refusal refusals[] = {{RESULT_OUT_OF_RANGE, 0, "ttl:ttl"}, {0}};

#define INFO                                                                                       \
    .element = "ttl:info", .rule = &info_rule, .data_size = sizeof(struct info), .read = read_info
#define CHANGE(name)                                                                               \
    .element = (name), .rule = &change_rule, .read = read_change, .refusals = refusals

const struct epp_extension epp_ttl_extensions[] = {
    {.command = "domain info", INFO, .write = write_domain},
    {.command = "domain create", CHANGE("ttl:create")},
    {.command = "domain update", CHANGE("ttl:update")},
    {.command = "host info", INFO, .write = write_host},
    {.command = "host create", CHANGE("ttl:create")},
    {.command = "host update", CHANGE("ttl:update")},
    {0},
};
