/* The table of commands. Each reads its values, makes one call on the registry, and renders. */
#include "srrpd/rrp/rrp.h"

#include "common/base/text.h"
#include "common/registry/operations/delegation.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/name_server.h"
#include "common/registry/operations/registration.h"
#include "common/registry/operations/transfer.h"

#include <string.h>
#include <strings.h>

#define EXPIRY "registration expiration date"

/* Gives a value's stored form, or refuses the call. */
typedef const char *value_reader(struct call *call, const char *what, const char *text);

static bool read_domain(struct rrp_request *request)
{
    return (request->name =
                call_parse_name(&request->call, "DomainName", rrp_value(request, RRP_DOMAIN_NAME)));
}

static bool read_host(struct rrp_request *request)
{
    return (request->name = cluster_parse_host_name(&request->call, "NameServer",
                                                    rrp_value(request, RRP_NAME_SERVER)));
}

static const char *read_status(struct call *call, const char *what, const char *text)
{
    int status = text_choice(text, delegation_status_words);
    if (status < 0)
        call_refuse(call, RESULT_INVALID, "%s is not one of the six statuses", what);
    return status < 0 ? NULL : delegation_status_words[status];
}

/* In MOD a value is `new`, `old=` or `old=new`. */
static bool read_edits(struct rrp_request *request, enum rrp_parameter parameter, const char *what,
                       value_reader *read, struct edits *edits)
{
    struct call *call = &request->call;
    const struct list *values = &request->values[parameter];
    bool modifying = text_equal(request->verb->name, "MOD");
    for (size_t i = 0; i < values->count && call_ok(call); i++) {
        char *first = arena_string(call->arena, values->items[i]);
        char *second = modifying ? strchr(first, '=') : NULL;
        if (second)
            *second++ = '\0';
        const char *value = read(call, what, text_trim(first));
        if (second)
            edit_add(call->arena, edits, value,
                     *second ? read(call, what, text_trim(second)) : NULL);
        else
            edit_add(call->arena, edits, NULL, value);
    }
    return call_ok(call);
}

/* Leaves `number` as it is if the option is not there. */
static bool read_number(struct rrp_request *request, enum rrp_parameter parameter, const char *what,
                        int64_t least, int64_t most, int64_t *number)
{
    const char *text = rrp_value(request, parameter);
    if (!text || text_parse_number(text, least, most, number))
        return true;
    return rrp_refuse(request, text_made_of(text, TEXT_DIGITS, WIRE_LINE_LIMIT) ? 541 : 505,
                      "%s must be a number from %d to %d", what, (int)least, (int)most);
}

static bool read_months(struct rrp_request *request, int64_t *months)
{
    int64_t years = 0;
    bool valid = read_number(request, RRP_PERIOD, "-Period", 1, 99, &years);
    *months = years ? years * 12 : request->call.config->default_period;
    return valid;
}

static void add_domain(struct rrp_request *request)
{
    struct call *call = &request->call;
    struct registration wanted = {.inactive = call->config->default_inactive};
    struct edits servers = {0};
    if (!read_domain(request) || !read_months(request, &wanted.months) ||
        !read_edits(request, RRP_NAME_SERVER, "NameServer", cluster_parse_host_name, &servers) ||
        !edit_apply(call, &servers, &wanted.name_servers))
        return;
    wanted.name = request->name;
    const struct domain *domain = registration_create(call, &wanted);
    if (!domain)
        return;
    rrp_reply_time(request, EXPIRY, domain->expires);
    rrp_reply_list(request, "status", delegation_statuses(call->arena, domain));
}

static void add_host(struct rrp_request *request)
{
    struct edits addresses = {0};
    if (read_host(request) &&
        read_edits(request, RRP_IP_ADDRESS, "IPAddress", call_parse_address, &addresses))
        host_add(&request->call, request->name, &addresses);
}

static void check_domain(struct rrp_request *request)
{
    const char *obstacle =
        read_domain(request) ? registration_obstacle(&request->call, request->name) : NULL;
    if (call_ok(&request->call))
        request->code = obstacle ? 211 : 210;
}

static void check_host(struct rrp_request *request)
{
    const struct host *host =
        read_host(request) ? glue_load_host(&request->call, request->name) : NULL;
    if (call_ok(&request->call))
        request->code = host ? 213 : 212;
    if (host)
        rrp_reply_list(request, "ipAddress", host->addresses);
}

static void delete_domain(struct rrp_request *request)
{
    if (read_domain(request))
        lifecycle_delete(&request->call, request->name);
}

static void delete_host(struct rrp_request *request)
{
    if (read_host(request))
        host_delete(&request->call, request->name);
}

static void describe(struct rrp_request *request)
{
    const char *target = rrp_value(request, RRP_TARGET);
    if (target && strcasecmp(target, "Protocol") != 0)
        rrp_refuse(request, 506, "-Target must be Protocol");
    rrp_reply(request, "Protocol", "RRP " RRP_VERSION);
}

static void modify_domain(struct rrp_request *request)
{
    struct edits servers = {0}, statuses = {0};
    if (read_domain(request) &&
        read_edits(request, RRP_NAME_SERVER, "NameServer", cluster_parse_host_name, &servers) &&
        read_edits(request, RRP_STATUS, "Status", read_status, &statuses))
        delegation_edit(&request->call, request->name, &servers, &statuses);
}

static void modify_host(struct rrp_request *request)
{
    struct call *call = &request->call;
    const char *new_name = rrp_value(request, RRP_NEW_NAME_SERVER);
    struct edits addresses = {0};
    if (read_host(request) &&
        (!new_name || (new_name = cluster_parse_host_name(call, "NewNameServer", new_name))) &&
        read_edits(request, RRP_IP_ADDRESS, "IPAddress", call_parse_address, &addresses))
        host_edit(call, request->name, new_name, &addresses);
}

static void renew(struct rrp_request *request)
{
    int64_t months, year = 0;
    if (!rrp_value(request, RRP_PERIOD) != !rrp_value(request, RRP_CURRENT_EXPIRATION_YEAR)) {
        rrp_refuse(request, 504, "-Period and -CurrentExpirationYear go together");
        return;
    }
    if (!read_domain(request) || !read_months(request, &months) ||
        !read_number(request, RRP_CURRENT_EXPIRATION_YEAR, "-CurrentExpirationYear", 1000, 9999,
                     &year))
        return;
    const struct domain *domain = registration_renew(&request->call, request->name, months, year);
    if (domain)
        rrp_reply_time(request, EXPIRY, domain->expires);
}

static void reply_with_sponsor(struct rrp_request *request, const char *registrar,
                               int64_t transferred)
{
    rrp_reply(request, "registrar", registrar);
    if (transferred)
        rrp_reply_time(request, "registrar transfer date", transferred);
}

/* What has never been changed was last updated when it was made. */
static void reply_with_authors(struct rrp_request *request, int64_t created, const char *created_by,
                               int64_t updated, const char *updated_by)
{
    rrp_reply_time(request, "created date", created);
    rrp_reply(request, "created by", created_by);
    rrp_reply_time(request, "updated date", updated_by ? updated : created);
    rrp_reply(request, "updated by", updated_by ? updated_by : created_by);
}

static void domain_status(struct rrp_request *request)
{
    struct call *call = &request->call;
    const struct domain *domain =
        read_domain(request) ? domain_find_own(call, request->name) : NULL;
    if (!domain)
        return;
    rrp_reply_list(request, "nameserver", cluster_names_of(call, domain));
    rrp_reply_time(request, EXPIRY, domain->expires);
    reply_with_sponsor(request, domain->registrar, domain->transferred);
    rrp_reply_list(request, "status", delegation_statuses(call->arena, domain));
    reply_with_authors(request, domain->created, domain->created_by, domain->updated,
                       domain->updated_by);
}

static void host_status(struct rrp_request *request)
{
    struct host_view view;
    if (!read_host(request) || !host_find_own(&request->call, request->name, &view))
        return;
    const struct host *host = view.host;
    rrp_reply_list(request, "ipaddress", host->addresses);
    reply_with_sponsor(request, view.sponsor, view.transferred);
    reply_with_authors(request, host->created, host->created_by, host->updated, host->updated_by);
}

static void transfer(struct rrp_request *request)
{
    static const char *const answers[] = {"No", "Yes", NULL};
    const char *approve = rrp_value(request, RRP_APPROVE);
    if (!read_domain(request))
        return;
    if (!approve)
        transfer_request(&request->call, request->name);
    else if (text_choice(approve, answers) < 0)
        rrp_refuse(request, 506, "-Approve must be Yes or No");
    else
        transfer_answer(&request->call, request->name, text_choice(approve, answers));
}

#define DOMAIN RRP_HAS(DOMAIN_NAME)
#define HOST RRP_HAS(NAME_SERVER)
#define ADDRESSES RRP_HAS(IP_ADDRESS)

static const struct rrp_command commands[] = {
    {"ADD", "Domain", add_domain, STORE_WRITE, DOMAIN, RRP_HAS(PERIOD), HOST},
    {"ADD", "NameServer", add_host, STORE_WRITE, HOST, 0, ADDRESSES},
    {"CHECK", "Domain", check_domain, STORE_READ, DOMAIN, 0, 0},
    {"CHECK", "NameServer", check_host, STORE_READ, HOST, 0, 0},
    {"DEL", "Domain", delete_domain, STORE_WRITE, DOMAIN, 0, 0},
    {"DEL", "NameServer", delete_host, STORE_WRITE, HOST, 0, 0},
    {"DESCRIBE", NULL, describe, STORE_READ, 0, RRP_HAS(TARGET), 0},
    {"MOD", "Domain", modify_domain, STORE_WRITE, DOMAIN, 0, HOST | RRP_HAS(STATUS)},
    {"MOD", "NameServer", modify_host, STORE_WRITE, HOST, RRP_HAS(NEW_NAME_SERVER), ADDRESSES},
    {"QUIT", NULL, NULL, STORE_READ, 0, 0, 0},
    {"RENEW", "Domain", renew, STORE_WRITE, DOMAIN,
     RRP_HAS(PERIOD) | RRP_HAS(CURRENT_EXPIRATION_YEAR), 0},
    {"SESSION", NULL, rrp_session, STORE_READ, RRP_HAS(ID) | RRP_HAS(PASSWORD),
     RRP_HAS(NEW_PASSWORD), 0},
    {"STATUS", "Domain", domain_status, STORE_READ, DOMAIN, 0, 0},
    {"STATUS", "NameServer", host_status, STORE_READ, HOST, 0, 0},
    {"TRANSFER", "Domain", transfer, STORE_WRITE, DOMAIN, RRP_HAS(APPROVE), 0},
};

const struct rrp_command *rrp_find_command(const char *verb, const char *entity)
{
    for (size_t i = 0; i < COUNT(commands); i++)
        if (text_equal(commands[i].verb, verb) &&
            (!entity || strcasecmp(commands[i].entity, entity) == 0))
            return &commands[i];
    return NULL;
}
