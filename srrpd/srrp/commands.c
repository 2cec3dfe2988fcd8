/* The table of commands, and those that write. A new command is a row and a function. */
#include "srrpd/srrp/srrp.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/operations/dnssec.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/registration.h"
#include "common/registry/operations/transfer.h"

static void reply_with_terms(struct srrp_request *request, const struct domain *domain)
{
    if (!domain)
        return;
    if (domain->cluster)
        srrp_reply_number(request, "cluster-id", domain->cluster);
    srrp_reply(request, "expire-date", date_format(request->call.arena, domain->expires));
    srrp_reply(request, "status", config_status_words[domain->inactive]);
}

static void create_domain(struct srrp_request *request)
{
    const char *date = srrp_value(request, SRRP_EXPIRE_DATE);
    struct registration wanted = {.name = request->domain,
                                  .cluster = request->cluster,
                                  .auth = srrp_value(request, SRRP_DOMAIN_AUTH),
                                  .has_date = date};
    if (srrp_read_status(request, &wanted.inactive) &&
        (!date || registration_parse_date(&request->call, date, &wanted.expires)) &&
        (wanted.cluster || srrp_read_name_servers(request, &wanted.entries)))
        reply_with_terms(request, registration_create(&request->call, &wanted));
}

static void create_cluster(struct srrp_request *request)
{
    struct list entries = {0};
    if (!srrp_read_name_servers(request, &entries))
        return;
    request->cluster = cluster_create(&request->call, &entries);
    srrp_reply_number(request, "cluster-id", request->cluster);
}

static void set_expire(struct srrp_request *request)
{
    int64_t date;
    if (registration_parse_date(&request->call, srrp_value(request, SRRP_EXPIRE_DATE), &date))
        registration_set_expiry(&request->call, request->domain, date);
}

static void set_cluster(struct srrp_request *request)
{
    registration_set_cluster(&request->call, request->domain, request->cluster);
}

static void set_status(struct srrp_request *request)
{
    int64_t inactive;
    if (srrp_read_status(request, &inactive))
        registration_set_status(&request->call, request->domain, inactive);
}

static void set_nameservers(struct srrp_request *request)
{
    struct list entries = {0};
    if (srrp_read_name_servers(request, &entries))
        cluster_set_entries(&request->call, request->cluster, &entries);
}

static void set_password(struct srrp_request *request)
{
    registration_set_auth(&request->call, request->domain, srrp_value(request, SRRP_DOMAIN_AUTH));
}

static void set_dnssec(struct srrp_request *request)
{
    dnssec_set(&request->call, request->domain, &request->values[SRRP_DS]);
}

static void delete_domain(struct srrp_request *request)
{
    lifecycle_delete(&request->call, request->domain);
}

static void delete_cluster(struct srrp_request *request)
{
    cluster_delete(&request->call, request->cluster);
}

static void transfer_domain(struct srrp_request *request)
{
    transfer_by_auth(&request->call, request->domain, srrp_value(request, SRRP_DOMAIN_AUTH));
}

static void restore_domain(struct srrp_request *request)
{
    reply_with_terms(request, lifecycle_restore(&request->call, request->domain));
}

#define DOMAIN SRRP_HAS(DOMAIN_NAME)
#define CLUSTER SRRP_HAS(CLUSTER_ID)
#define AUTH SRRP_HAS(DOMAIN_AUTH)
#define SERVERS SRRP_HAS(NAME_SERVERS)
#define PAGE (SRRP_HAS(AFTER) | SRRP_HAS(LIMIT))

static const struct srrp_command commands[] = {
    {"CREATE DOMAIN", create_domain, STORE_WRITE, DOMAIN,
     AUTH | CLUSTER | SERVERS | SRRP_HAS(EXPIRE_DATE) | SRRP_HAS(STATUS)},
    {"CREATE CLUSTER", create_cluster, STORE_WRITE, 0, SERVERS},
    {"SET EXPIRE", set_expire, STORE_WRITE, DOMAIN | SRRP_HAS(EXPIRE_DATE), 0},
    {"SET CLUSTER", set_cluster, STORE_WRITE, DOMAIN | CLUSTER, 0},
    {"SET STATUS", set_status, STORE_WRITE, DOMAIN | SRRP_HAS(STATUS), 0},
    {"SET NAMESERVERS", set_nameservers, STORE_WRITE, CLUSTER, SERVERS},
    {"SET PASSWORD", set_password, STORE_WRITE, DOMAIN | AUTH, 0},
    {"DELETE DOMAIN", delete_domain, STORE_WRITE, DOMAIN, 0},
    {"DELETE CLUSTER", delete_cluster, STORE_WRITE, CLUSTER, 0},
    {"QUERY DOMAIN", srrp_query_domain, STORE_READ, DOMAIN, SRRP_HAS(GET_SPECIFIC)},
    {"QUERY CLUSTER", srrp_query_cluster, STORE_READ, CLUSTER, 0},
    {"TRANSFER DOMAIN", transfer_domain, STORE_WRITE, DOMAIN | AUTH, 0},
    {"STATUS DEFAULTS", srrp_status_defaults, STORE_READ, 0, 0},
    {"STATUS SERVER", srrp_status_server, STORE_READ, 0, 0},

    /* Extensions. */
    {"CHECK DOMAIN", srrp_check_domain, STORE_READ, DOMAIN, 0},
    {"LIST DOMAINS", srrp_list_domains, STORE_READ, 0, PAGE},
    {"LIST CLUSTERS", srrp_list_clusters, STORE_READ, 0, PAGE},
    {"LIST MESSAGES", srrp_list_messages, STORE_READ, 0, PAGE},
    {"STATUS ACCOUNT", srrp_status_account, STORE_READ, 0, 0},
    {"SET DNSSEC", set_dnssec, STORE_WRITE, DOMAIN, SRRP_HAS(DS)},
    {"RESTORE DOMAIN", restore_domain, STORE_WRITE, DOMAIN, 0},
};

const struct srrp_command *srrp_find_command(const char *words)
{
    for (size_t i = 0; i < COUNT(commands); i++)
        if (text_equal(commands[i].words, words))
            return &commands[i];
    return NULL;
}
