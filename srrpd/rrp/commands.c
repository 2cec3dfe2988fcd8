#include "srrpd/rrp/commands.h"

#include "common/base/text.h"
#include "common/registry/operations/agreement.h"
#include "common/registry/operations/availability.h"
#include "common/registry/operations/delegation.h"
#include "common/registry/operations/host_request.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/registrar_request.h"
#include "common/registry/operations/registration.h"
#include "common/registry/operations/transfer_request.h"
#include "srrpd/rrp/body.h"

#include <strings.h>

static void add_domain(struct call *call, struct rrp_request *request)
{
    struct registration wanted = {.name = request->values.name,
                                  .inactive = call->config->default_inactive,
                                  .months = request->values.months,
                                  .name_servers = request->values.new_name_servers};
    const struct domain *domain = registration_create(call, &wanted);
    if (domain)
        request->outcome.domain = view_domain(call, domain, 0);
}

static void add_host(struct call *call, struct rrp_request *request)
{
    host_request_add(call, request->values.name, &request->values.addresses);
}

/* RRP cannot agree to a name's own price, so ADD would be refused for such a name. */
static void check_domain(struct call *call, struct rrp_request *request)
{
    const char *name = request->values.name;
    bool is_available =
        !availability_obstacle(call, name) && !agreement_is_needed_to_register(call, name);
    request->outcome.code = is_available ? 210 : 211;
}

static void check_host(struct call *call, struct rrp_request *request)
{
    request->outcome.host = lookup_host(call, request->values.name, 0);
    request->outcome.code = request->outcome.host ? 213 : 212;
}

static void delete_domain(struct call *call, struct rrp_request *request)
{
    lifecycle_delete(call, request->values.name);
}

static void delete_host(struct call *call, struct rrp_request *request)
{
    host_request_delete(call, request->values.name);
}

static void modify_domain(struct call *call, struct rrp_request *request)
{
    const struct rrp_values *values = &request->values;
    delegation_edit(call, values->name, &values->name_servers, &values->statuses, rrp_statuses);
}

static void modify_host(struct call *call, struct rrp_request *request)
{
    host_request_edit(call, request->values.name, request->values.new_name,
                      &request->values.addresses);
}

static void renew(struct call *call, struct rrp_request *request)
{
    const struct rrp_values *values = &request->values;
    int64_t months = values->months ? values->months : call->config->default_period;
    const struct domain *domain =
        registration_renew(call, values->name, months, values->current_year);
    if (domain)
        request->outcome.domain = view_domain(call, domain, 0);
}

static void change_password(struct call *call, struct rrp_request *request)
{
    const char *chosen = rrp_value(request, RRP_NEW_PASSWORD);
    if (chosen)
        registrar_request_choose_auth(call, &request->login, chosen);
}

static void domain_status(struct call *call, struct rrp_request *request)
{
    request->outcome.domain = lookup_own_domain(call, request->values.name, VIEW_DELEGATION);
}

static void host_status(struct call *call, struct rrp_request *request)
{
    request->outcome.host = lookup_own_host(call, request->values.name, 0);
}

static void transfer(struct call *call, struct rrp_request *request)
{
    if (rrp_value(request, RRP_APPROVE))
        transfer_request_answer(call, request->values.name,
                                request->values.approved ? ANSWER_APPROVE : ANSWER_NO);
    else
        transfer_request(call, request->values.name);
}

#define DOMAIN RRP_HAS(DOMAIN_NAME)
#define HOST RRP_HAS(NAME_SERVER)
#define ADDRESSES RRP_HAS(IP_ADDRESS)

/* The last three columns are the required, the optional and the repeating parameters. */
static const struct rrp_command commands[] = {
    {"ADD", "Domain", add_domain, rrp_body_new_domain, STORE_WRITE, DOMAIN, RRP_HAS(PERIOD), HOST},
    {"ADD", "NameServer", add_host, NULL, STORE_WRITE, HOST, 0, ADDRESSES},
    {"CHECK", "Domain", check_domain, NULL, STORE_READ, DOMAIN, 0, 0},
    {"CHECK", "NameServer", check_host, rrp_body_addresses, STORE_READ, HOST, 0, 0},
    {"DEL", "Domain", delete_domain, NULL, STORE_WRITE, DOMAIN, 0, 0},
    {"DEL", "NameServer", delete_host, NULL, STORE_WRITE, HOST, 0, 0},
    {"DESCRIBE", NULL, NULL, rrp_body_protocol, STORE_READ, 0, RRP_HAS(TARGET), 0},
    {"MOD", "Domain", modify_domain, NULL, STORE_WRITE, DOMAIN, 0, HOST | RRP_HAS(STATUS)},
    {"MOD", "NameServer", modify_host, NULL, STORE_WRITE, HOST, RRP_HAS(NEW_NAME_SERVER),
     ADDRESSES},
    {"QUIT", NULL, NULL, NULL, STORE_READ, 0, 0, 0},
    {"RENEW", "Domain", renew, rrp_body_expiry, STORE_WRITE, DOMAIN,
     RRP_HAS(PERIOD) | RRP_HAS(CURRENT_EXPIRATION_YEAR), 0},
    {"SESSION", NULL, change_password, NULL, STORE_READ, RRP_HAS(ID) | RRP_HAS(PASSWORD),
     RRP_HAS(NEW_PASSWORD), 0},
    {"STATUS", "Domain", domain_status, rrp_body_domain, STORE_READ, DOMAIN, 0, 0},
    {"STATUS", "NameServer", host_status, rrp_body_host, STORE_READ, HOST, 0, 0},
    {"TRANSFER", "Domain", transfer, NULL, STORE_WRITE, DOMAIN, RRP_HAS(APPROVE), 0},
};

const struct rrp_command *rrp_find_command(const char *verb, const char *entity)
{
    for (size_t i = 0; i < COUNT(commands); i++)
        if (text_equal(commands[i].verb, verb) &&
            (!entity || strcasecmp(commands[i].entity, entity) == 0))
            return &commands[i];
    return NULL;
}
