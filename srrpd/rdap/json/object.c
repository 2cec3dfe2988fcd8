#include "srrpd/rdap/json/object.h"

#include "common/base/text.h"
#include "srrpd/rdap/json/contacts.h"
#include "srrpd/rdap/json/entity.h"
#include "srrpd/rdap/json/members.h"

#include <stdlib.h>
#include <string.h>

#define NUMBERS_IN_DNSSEC_RECORD 3

static void write_domain_links(struct json *json, const struct query *query,
                               const struct domain_view *domain)
{
    json_begin_array_member(json, "links");
    members_write_self_link(json, query, QUERY_DOMAIN, domain->name);
    if (domain->sponsor.rdap_url) {
        const char *path = query_path_of(query->arena, QUERY_DOMAIN, domain->name);
        members_write_link(json,
                           (struct link){query->asked_url, "related",
                                         text_join(query->arena, domain->sponsor.rdap_url, path),
                                         RDAP_MEDIA_TYPE});
    }
    json_end_array(json);
}

static void write_addresses(struct json *json, const struct list *addresses)
{
    if (addresses->count == 0)
        return;
    struct list ipv4 = {0}, ipv6 = {0};
    for (size_t i = 0; i < addresses->count; i++)
        list_add(json->out->arena, strchr(addresses->items[i], ':') ? &ipv6 : &ipv4,
                 addresses->items[i]);
    json_begin_object_member(json, "ipAddresses");
    if (ipv4.count > 0) {
        json_name(json, "v4");
        json_strings(json, &ipv4);
    }
    if (ipv6.count > 0) {
        json_name(json, "v6");
        json_strings(json, &ipv6);
    }
    json_end_object(json);
}

static void write_name_servers(struct json *json, const struct domain_view *domain)
{
    const struct list *names = &domain->name_servers;
    json_begin_array_member(json, "nameservers");
    for (size_t i = 0; i < names->count; i++) {
        json_begin_object(json);
        json_member(json, "objectClassName", "nameserver");
        members_write_name(json, names->items[i]);
        if (domain->glue)
            write_addresses(json, &domain->glue[i]);
        json_end_object(json);
    }
    json_end_array(json);
}

/* A DS or DNSKEY record is three numbers and a text, and `fields` names all four. */
static void write_records(struct json *json, const char *member, const struct list *records,
                          const char *const *fields)
{
    if (records->count == 0)
        return;
    json_begin_array_member(json, member);
    for (size_t i = 0; i < records->count; i++) {
        const char *rest = records->items[i];
        json_begin_object(json);
        for (size_t field = 0; field < NUMBERS_IN_DNSSEC_RECORD; field++) {
            char *end;
            json_name(json, fields[field]);
            json_number(json, strtol(rest, &end, 10));
            rest = end;
        }
        json_member(json, fields[NUMBERS_IN_DNSSEC_RECORD], rest + strspn(rest, " "));
        json_end_object(json);
    }
    json_end_array(json);
}

static void write_dnssec(struct json *json, const struct query *query,
                         const struct domain_view *domain)
{
    json_begin_object_member(json, "secureDNS");
    json_name(json, "delegationSigned");
    json_boolean(json, domain->ds.count > 0);
    write_records(json, "dsData", &domain->ds,
                  (const char *const[]){"keyTag", "algorithm", "digestType", "digest"});
    /* WHOIS shows no keys, but ICANN's profile asks for all DNSSEC data that the registry holds. */
    if (query->config->gtld_profile)
        write_records(json, "keyData", &domain->keys,
                      (const char *const[]){"flags", "protocol", "algorithm", "publicKey"});
    json_end_object(json);
}

void object_write_domain(struct json *json, const struct query *query,
                         const struct domain_view *domain)
{
    json_member(json, "objectClassName", "domain");
    json_member(json, "handle", domain->roid);
    members_write_name(json, domain->name);
    members_write_statuses(json, domain->statuses);
    write_domain_links(json, query, domain);
    write_name_servers(json, domain);
    write_dnssec(json, query, domain);
    json_begin_array_member(json, "entities");
    entity_write_sponsor(json, query, domain->registrar, &domain->sponsor);
    contacts_write_entities(json, domain);
    json_end_array(json);
    contacts_write_redactions(json, domain);
}

void object_write_domain_events(struct json *json, const struct domain_view *domain)
{
    members_write_event(json, "registration", domain->dates.created);
    members_write_event(json, "expiration", domain->expiry_time);
    members_write_event(json, "last changed", domain->dates.updated);
    members_write_event(json, "transfer", domain->dates.transferred);
}

void object_write_host(struct json *json, const struct query *query, const struct host_view *host)
{
    json_member(json, "objectClassName", "nameserver");
    json_member(json, "handle", host->roid);
    members_write_name(json, host->name);
    members_write_statuses(json, host->statuses);
    write_addresses(json, &host->addresses);
    json_begin_array_member(json, "links");
    members_write_self_link(json, query, QUERY_HOST, host->name);
    json_end_array(json);
    /* A search leaves the registrar out, which would make a long list five times as large. */
    if (host->registrar && query->kind != QUERY_ADDRESS) {
        json_begin_array_member(json, "entities");
        entity_write_sponsor(json, query, host->registrar, &host->sponsor);
        json_end_array(json);
    }
}
