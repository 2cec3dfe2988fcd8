#include "srrpd/srrp/commands.h"

#include "common/base/text.h"
#include "common/registry/operations/availability.h"
#include "common/registry/operations/cluster_request.h"
#include "common/registry/operations/dnssec.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/transfer.h"
#include "srrpd/srrp/attributes.h"
#include "srrpd/srrp/body.h"

static void create_domain(struct call *call, struct srrp_request *request)
{
    struct registration wanted = request->values.domain;
    if (!srrp_value(request, SRRP_STATUS))
        wanted.inactive = call->config->default_inactive;
    const struct domain *domain = registration_create(call, &wanted);
    if (domain)
        request->outcome.domain = view_domain(call, domain, 0);
}

static void create_cluster(struct call *call, struct srrp_request *request)
{
    request->outcome.cluster = cluster_request_create(call, &request->values.domain.entries);
}

static void set_expire(struct call *call, struct srrp_request *request)
{
    registration_set_expiry(call, request->values.domain.name, request->values.domain.expires);
}

static void set_cluster(struct call *call, struct srrp_request *request)
{
    registration_set_cluster(call, request->values.domain.name, request->values.domain.cluster);
}

static void set_status(struct call *call, struct srrp_request *request)
{
    registration_set_status(call, request->values.domain.name, request->values.domain.inactive);
}

static void set_nameservers(struct call *call, struct srrp_request *request)
{
    cluster_request_set_entries(call, request->values.domain.cluster,
                                &request->values.domain.entries);
}

static void set_password(struct call *call, struct srrp_request *request)
{
    registration_set_auth(call, request->values.domain.name, request->values.domain.auth_hash);
}

static void delete_domain(struct call *call, struct srrp_request *request)
{
    lifecycle_delete(call, request->values.domain.name);
}

static void delete_cluster(struct call *call, struct srrp_request *request)
{
    cluster_request_delete(call, request->values.domain.cluster);
}

static void query_domain(struct call *call, struct srrp_request *request)
{
    const struct list *wanted = &request->values.wanted;
    bool wants_history = wanted->count == 0 || list_has(wanted, "text");
    request->outcome.domain =
        lookup_own_domain(call, request->values.domain.name, wants_history ? VIEW_HISTORY : 0);
    if (request->outcome.domain && srrp_body_wants_prices(wanted))
        request->outcome.quote = quote_name(call, request->values.domain.name, false);
}

static void query_cluster(struct call *call, struct srrp_request *request)
{
    lookup_own_cluster(call, request->values.domain.cluster, &request->outcome.entries);
}

static void transfer_domain(struct call *call, struct srrp_request *request)
{
    transfer_by_auth(call, request->values.domain.name, srrp_value(request, SRRP_DOMAIN_AUTH),
                     NULL);
}

static void check_domain(struct call *call, struct srrp_request *request)
{
    request->outcome.obstacle = availability_obstacle(call, request->values.domain.name);
    if (call_ok(call))
        request->outcome.quote = quote_name(call, request->values.domain.name, true);
}

static void list_own(struct call *call, struct srrp_request *request)
{
    request->outcome.listing = listing_read(call, request->command->listing, request->values.after,
                                            (size_t)request->values.limit);
}

static void status_defaults(struct call *call, struct srrp_request *request)
{
    const struct config *config = call->config;
    request->outcome.defaults = (struct srrp_defaults){.inactive = config->default_inactive,
                                                       .period = config->default_period,
                                                       .maximum_period = config->maximum_period,
                                                       .transfer_default = config->transfer_default,
                                                       .transfer_timeout = config->transfer_timeout,
                                                       .minimum_ns = config->minimum_ns,
                                                       .maximum_ns = config->maximum_ns};
}

static void status_server(struct call *call, struct srrp_request *request)
{
    request->outcome.prices = price_request_quote(call);
}

static void status_account(struct call *call, struct srrp_request *request)
{
    lookup_own_account(call, &request->outcome.account);
}

static void set_dnssec(struct call *call, struct srrp_request *request)
{
    dnssec_set(call, request->values.domain.name, &request->values.ds);
}

static void restore_domain(struct call *call, struct srrp_request *request)
{
    const struct domain *domain = lifecycle_restore(call, request->values.domain.name);
    if (domain)
        request->outcome.domain = view_domain(call, domain, 0);
}

static void create_contact(struct call *call, struct srrp_request *request)
{
    request->outcome.contact_id =
        contact_request_create(call, request->values.contact_id, &request->values.contact);
}

static void set_contact(struct call *call, struct srrp_request *request)
{
    contact_request_edit(call, request->values.contact_id, &request->values.contact);
}

static void query_contact(struct call *call, struct srrp_request *request)
{
    lookup_own_contact(call, request->values.contact_id, &request->outcome.contact);
}

static void delete_contact(struct call *call, struct srrp_request *request)
{
    contact_request_delete(call, request->values.contact_id);
}

static void set_contacts(struct call *call, struct srrp_request *request)
{
    domain_contacts_set(call, request->values.domain.name, &request->values.domain.contacts);
}

#define DOMAIN SRRP_HAS(DOMAIN_NAME)
#define CLUSTER SRRP_HAS(CLUSTER_ID)
#define CONTACT SRRP_HAS(CONTACT_ID)
#define AUTH SRRP_HAS(DOMAIN_AUTH)
#define PRICE SRRP_HAS(PRICE)
#define SERVERS SRRP_HAS(NAME_SERVERS)
#define FIELDS (SRRP_HAS_FIELDS | SRRP_HAS(DISCLOSE))

/* Each takes the functions that execute and render the command, and its required attributes. */
#define WRITES(run, body, attributes)                                                              \
    .execute = (run), .render = (body), .mode = STORE_WRITE, .required = (attributes)
#define READS(run, body, attributes)                                                               \
    .execute = (run), .render = (body), .mode = STORE_READ, .required = (attributes)
#define LISTS(kind)                                                                                \
    READS(list_own, srrp_body_listing, 0), .optional = SRRP_HAS(AFTER) | SRRP_HAS(LIMIT),          \
                                           .listing = (kind)

static const struct srrp_command commands[] = {
    {"CREATE DOMAIN", WRITES(create_domain, srrp_body_terms, DOMAIN),
     .optional = AUTH | CLUSTER | SERVERS | SRRP_HAS(EXPIRE_DATE) | SRRP_HAS(STATUS) |
                 SRRP_HAS_ROLES | PRICE},
    {"CREATE CLUSTER", WRITES(create_cluster, srrp_body_new_cluster, 0), .optional = SERVERS},
    {"SET EXPIRE", WRITES(set_expire, NULL, DOMAIN | SRRP_HAS(EXPIRE_DATE)), .optional = PRICE},
    {"SET CLUSTER", WRITES(set_cluster, NULL, DOMAIN | CLUSTER)},
    {"SET STATUS", WRITES(set_status, NULL, DOMAIN | SRRP_HAS(STATUS))},
    {"SET NAMESERVERS", WRITES(set_nameservers, NULL, CLUSTER), .optional = SERVERS},
    {"SET PASSWORD", WRITES(set_password, NULL, DOMAIN | AUTH)},
    {"DELETE DOMAIN", WRITES(delete_domain, NULL, DOMAIN)},
    {"DELETE CLUSTER", WRITES(delete_cluster, NULL, CLUSTER)},
    {"QUERY DOMAIN", READS(query_domain, srrp_body_domain, DOMAIN),
     .optional = SRRP_HAS(GET_SPECIFIC)},
    {"QUERY CLUSTER", READS(query_cluster, srrp_body_cluster, CLUSTER)},
    {"TRANSFER DOMAIN", WRITES(transfer_domain, NULL, DOMAIN | AUTH), .optional = PRICE},
    {"STATUS DEFAULTS", READS(status_defaults, srrp_body_defaults, 0)},
    {"STATUS SERVER", READS(status_server, srrp_body_server, 0)},

    /* Extensions. */
    {"CHECK DOMAIN", READS(check_domain, srrp_body_availability, DOMAIN)},
    {"LIST DOMAINS", LISTS(LISTING_DOMAINS)},
    {"LIST CLUSTERS", LISTS(LISTING_CLUSTERS)},
    {"LIST CONTACTS", LISTS(LISTING_CONTACTS)},
    {"LIST MESSAGES", LISTS(LISTING_MESSAGES)},
    {"STATUS ACCOUNT", READS(status_account, srrp_body_account, 0)},
    {"SET DNSSEC", WRITES(set_dnssec, NULL, DOMAIN), .optional = SRRP_HAS(DS)},
    {"RESTORE DOMAIN", WRITES(restore_domain, srrp_body_terms, DOMAIN),
     .optional = PRICE | SRRP_HAS(RESTORE_PRICE)},
    {"CREATE CONTACT", WRITES(create_contact, srrp_body_new_contact, 0),
     .optional = CONTACT | FIELDS},
    {"SET CONTACT", WRITES(set_contact, NULL, CONTACT), .optional = FIELDS},
    {"QUERY CONTACT", READS(query_contact, srrp_body_contact, CONTACT)},
    {"DELETE CONTACT", WRITES(delete_contact, NULL, CONTACT)},
    {"SET CONTACTS", WRITES(set_contacts, NULL, DOMAIN), .optional = SRRP_HAS_ROLES},
};

const struct srrp_command *srrp_find_command(const char *words)
{
    for (size_t i = 0; i < COUNT(commands); i++)
        if (text_equal(commands[i].words, words))
            return &commands[i];
    return NULL;
}
