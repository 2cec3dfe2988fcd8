#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/schema/cluster_table.h"
#include "tools/srrpadm/import/deposit/dnssec.h"
#include "tools/srrpadm/import/deposit/objects.h"
#include "tools/srrpadm/import/deposit/statuses.h"
#include "tools/srrpadm/import/deposit/values.h"

#define POSSIBLE_STATUSES (~(unsigned)STATUS_LINKED)

static const struct deposit_part host_attribute_parts[] = {
    DEPOSIT_VALUE("domain:hostName"), {"domain:hostAddr", .attribute = "ip", .repeats = true}, {0}};
static const struct deposit_part name_server_parts[] = {
    {"domain:hostObj", .repeats = true},
    {"domain:hostAttr", host_attribute_parts, .repeats = true},
    {0}};
static const struct deposit_part transfer_parts[] = {
    DEPOSIT_TRANSFER_PARTS("rdeDomain:"), DEPOSIT_VALUE("rdeDomain:exDate"), {0}};
static const struct deposit_part domain_parts[] = {
    DEPOSIT_VALUE("rdeDomain:name"),
    DEPOSIT_COMMON_PARTS("rdeDomain:"),
    DEPOSIT_VALUE("rdeDomain:exDate"),
    {"rdeDomain:ns", .parts = name_server_parts},
    DEPOSIT_VALUE("rdeDomain:registrant"),
    {"rdeDomain:contact", .attribute = "type", .repeats = true},
    {"rdeDomain:secDNS", .parts = deposit_dnssec_parts},
    DEPOSIT_VALUE("rdeDomain:uName"), /* it follows from the name */
    {"rdeDomain:rgpStatus", .attribute = "s", .repeats = true},
    DEPOSIT_VALUE("rdeDomain:trDate"),
    {"rdeDomain:trnData", .parts = transfer_parts},
    {0}};
static const struct deposit_part reserved_name_parts[] = {
    DEPOSIT_VALUE("rdeNNDN:aName"),
    DEPOSIT_VALUE("rdeNNDN:uName"),
    {"rdeNNDN:nameState", .attribute = "mirroringNS"},
    {0}};

/* Reads the object's key. One outside the deposit's zone is a fault. */
static const char *read_name_in_zone(struct deposit_object *object, const char *element_name)
{
    const struct xml_element *element = deposit_require(object, object->element, element_name);
    object->key = deposit_read_name(object, element);
    if (!object->key || name_within(object->key, object->zone))
        return object->key;
    deposit_fault(object, element,
                  "it is not in %s, the deposit's zone; if the deposit is of %s, give --zone %s",
                  name_show(object->zone), name_show(name_parent(object->key)),
                  name_show(name_parent(object->key)));
    return NULL;
}

static struct name_server read_name_server(const struct deposit_object *object,
                                           const struct xml_element *element)
{
    struct name_server server = {0};
    if (text_equal(element->name, "domain:hostObj")) {
        server.name = deposit_read_host_name(object, element);
    } else if (text_equal(element->name, "domain:hostAttr")) {
        server.name = deposit_read_host_name(object, deposit_require(object, element, "hostName"));
        server.addresses = deposit_read_addresses(object, deposit_child(element, "hostAddr"));
    }
    return server;
}

static struct list read_name_servers(const struct deposit_object *object)
{
    const struct xml_element *group = deposit_child(object->element, "ns");
    struct list entries = {0};
    for (const struct xml_element *at = group ? group->first_child : NULL; at; at = at->next) {
        struct name_server server = read_name_server(object, at);
        if (server.name)
            list_add_new(object->arena, &entries, cluster_format_entry(object->arena, &server));
    }
    return entries;
}

static void add_contact(const struct deposit_object *object, const struct xml_element *element,
                        struct list *ids)
{
    const char *id = deposit_read_contact_id(object, element);
    if (id)
        list_add_new(object->arena, ids, id);
}

static void read_contacts(const struct deposit_object *object, struct domain *domain)
{
    add_contact(object, deposit_child(object->element, "registrant"),
                &domain->contacts[ROLE_REGISTRANT]);
    for (const struct xml_element *at = deposit_child(object->element, "contact"); at;
         at = xml_next_of_name(at)) {
        const char *type = xml_attribute(at, "type");
        int role = type ? text_choice(type, contact_role_words) : -1;
        if (role > ROLE_REGISTRANT)
            add_contact(object, at, &domain->contacts[role]);
        else
            deposit_warn(object, at,
                         "a contact is left out, since its type is not admin, billing or tech");
    }
}

static void read_expiry(const struct deposit_object *object, struct domain *domain)
{
    const struct xml_element *element = deposit_child(object->element, "exDate");
    const char *text = deposit_token(object->arena, element);
    int64_t time = 0;
    if (!text && deposit_is_news(object->import, "no expiry"))
        deposit_warn(
            object, object->element,
            "it has no <rdeDomain:exDate>; each such new domain gets default-period from today");
    if (text && !deposit_parse_time(object->arena, text, &time)) {
        deposit_fault(object, element, "<%s> %s is not a time such as 2030-01-31T12:00:00Z",
                      element->name, deposit_quote(object->arena, text));
        return;
    }
    domain->expires = date_of(time);
    domain->expiry_second = time - domain->expires;
}

/* The nearest whole number, since another registry may count months in its own time zone. */
static int64_t months_added(const struct domain *domain, int64_t new_expiry)
{
    if (!domain->expires || new_expiry <= domain_expiry_time(domain))
        return 0;
    int64_t latest = date_of(new_expiry) + 14 * DATE_DAY;
    return date_months_between(domain->expires, latest < DATE_LAST ? latest : DATE_LAST);
}

static void read_transfer(const struct deposit_object *object, struct domain *domain)
{
    struct deposit_transfer transfer = deposit_read_transfer(object, domain->registrar);
    domain->transferred = deposit_read_time(object, deposit_child(object->element, "trDate"));
    domain->transfer_to = transfer.to;
    domain->transfer_requested = transfer.requested;
    domain->transfer_terms.months = months_added(domain, transfer.expires);
    domain->last_transfer = transfer.last;
}

static void read_statuses(const struct deposit_object *object, struct import_domain *domain)
{
    struct deposit_statuses statuses = deposit_read_statuses(object, POSSIBLE_STATUSES);
    domain->statuses = statuses.bits;
    domain->values.transfer_terms.has_auth =
        domain->values.transfer_to && !statuses.transfer_lacks_secret;
    domain->values.registry_lock = statuses.lock_reason;
    domain->values.registry_hold = statuses.hold_reason;
}

void deposit_take_domain(struct deposit_object *object)
{
    const char *name = read_name_in_zone(object, "name");
    deposit_check_shape(object, domain_parts);
    struct deposit_origin origin = deposit_read_origin(object);
    struct import_domain domain = {.values = {.name = name, DEPOSIT_ORIGIN(origin)}};
    read_contacts(object, &domain.values);
    domain.name_servers = read_name_servers(object);
    read_expiry(object, &domain.values);
    deposit_read_dnssec(object, &domain.values);
    read_transfer(object, &domain.values);
    read_statuses(object, &domain);
    if (name && origin.registrar)
        stage_add_domain(object->import->stage, object->element->line, &domain);
}

void deposit_take_reserved_name(struct deposit_object *object)
{
    const char *name = read_name_in_zone(object, "aName");
    deposit_check_shape(object, reserved_name_parts);
    const struct xml_element *state = deposit_child(object->element, "nameState");
    if (text_equal(deposit_token(object->arena, state), "mirrored"))
        deposit_warn(object, state, "it mirrors a domain; here it is blocked, and not in the zone");
    if (name)
        stage_add_block(object->import->stage, object->element->line, name);
}
