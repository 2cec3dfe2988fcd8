#include "srrpd/srs/domain_values.h"

#include "common/base/text.h"
#include "common/registry/operations/dnssec.h"
#include "common/registry/operations/old_name.h"
#include "common/registry/schema/cluster_table.h"
#include "srrpd/srs/contact_xml.h"

#include <string.h>

/* The highest maximum-ns. It binds also where that setting is 0. */
#define SERVER_LIMIT 100

static void read_address(struct reading reading, const struct xml_element *element,
                         const char *attribute, struct list *addresses)
{
    struct call *call = reading.call;
    const char *text = values_text(reading, element, attribute, VALUES_ID_LIMIT);
    if (!text || !*text || !call_ok(call))
        return;
    const char *address = value_parse_address(call, attribute, text);
    if (!values_blame_if_refused(reading, true, attribute, text))
        return;
    if ((strchr(address, ':') != NULL) != text_equal(attribute, "IP6Addr"))
        values_refuse(reading, attribute, text, "has an address of the other family");
    list_add(call->arena, addresses, address);
}

static struct list read_entries(struct reading reading, const struct xml_element *servers)
{
    struct call *call = reading.call;
    struct list entries = {0};
    for (const struct xml_element *element = xml_child(servers, "Server"); element && call_ok(call);
         element = xml_next_of_name(element)) {
        const char *text = values_text(reading, element, "FQDN", VALUES_TEXT_LIMIT);
        struct name_server server = {.name = text ? old_name_parse_host(call, "FQDN", text) : NULL};
        if (!values_blame_if_refused(reading, true, "FQDN", xml_attribute(element, "FQDN")))
            break;
        read_address(reading, element, "IP4Addr", &server.addresses);
        read_address(reading, element, "IP6Addr", &server.addresses);
        list_add(call->arena, &entries, cluster_format_entry(call->arena, &server));
        if (entries.count > SERVER_LIMIT)
            call_refuse(call, RESULT_NAME_SERVER_COUNT, "too many name servers: more than %d",
                        SERVER_LIMIT);
    }
    return entries;
}

static struct list read_ds(struct reading reading, const struct xml_element *dnssec)
{
    struct call *call = reading.call;
    struct list texts = {0}, records = {0};
    for (const struct xml_element *element = xml_child(dnssec, "DS"); element && call_ok(call);
         element = xml_next_of_name(element)) {
        int64_t tag = 0, algorithm = 0, type = 0;
        values_number(reading, element, "KeyTag", 0, UINT16_MAX, &tag);
        values_number(reading, element, "Algorithm", 0, UINT8_MAX, &algorithm);
        values_number(reading, element, "DigestType", 0, UINT8_MAX, &type);
        const char *digest = values_child_text(reading, element, "Digest", VALUES_TEXT_LIMIT);
        list_add(call->arena, &texts,
                 arena_format(call->arena, "%d %d %d %s", (int)tag, (int)algorithm, (int)type,
                              digest ? digest : ""));
    }
    if (call_ok(call) && !dnssec_parse_records(call, &texts, &records))
        action_blame(reading.action, "DS", NULL);
    return records;
}

struct domain_details domain_values_read(struct reading reading)
{
    const struct xml_element *element = reading.action->element;
    const struct xml_element *servers = xml_child(element, "NameServers"),
                             *dnssec = xml_child(element, "DNSSEC");
    struct domain_details details = {.delegate = values_choice(element, "Delegate"),
                                     .entries_given = servers != NULL,
                                     .ds_given = dnssec != NULL};
    details.registrant_ref = values_text(reading, element, "RegistrantRef", VALUES_ID_LIMIT);
    details.term_given = values_number(reading, element, "Term", 0, INT32_MAX, &details.term);
    details.contacts[ROLE_REGISTRANT] = contact_xml_read(reading, "RegistrantContact");
    details.contacts[ROLE_ADMIN] = contact_xml_read(reading, "AdminContact");
    details.contacts[ROLE_TECH] = contact_xml_read(reading, "TechnicalContact");
    details.entries = read_entries(reading, servers);
    details.ds = read_ds(reading, dnssec);
    return details;
}
