#include "srrpd/epp/commands/domain.h"

#include "common/base/text.h"
#include "common/registry/operations/availability.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/lookup.h"
#include "srrpd/epp/check.h"
#include "srrpd/epp/commands/domain_data.h"
#include "srrpd/epp/commands/domain_values.h"
#include "srrpd/epp/extensions/rgp.h"
#include "srrpd/epp/values.h"

#define INVALID_NAME "Not a valid domain name"

struct domain_data {
    struct epp_auth auth; /* of an info */
    bool hide_name_servers, hide_hosts;
    struct domain_change change;
    struct local_date current_expiry;
    int64_t created, expiry_time; /* as a create or a renew has left them */
};

static const char *const hosts_words[] = {"all", "del", "none", "sub", NULL};
static const char *const status_values[] = {"clientDeleteProhibited",
                                            "clientHold",
                                            "clientRenewProhibited",
                                            "clientTransferProhibited",
                                            "clientUpdateProhibited",
                                            "inactive",
                                            "ok",
                                            "pendingCreate",
                                            "pendingDelete",
                                            "pendingRenew",
                                            "pendingTransfer",
                                            "pendingUpdate",
                                            "serverDeleteProhibited",
                                            "serverHold",
                                            "serverRenewProhibited",
                                            "serverTransferProhibited",
                                            "serverUpdateProhibited",
                                            NULL};

#define NAME EPP_ONE("domain:name", epp_text_rule)
#define PERIOD EPP_OPTIONAL("domain:period", epp_period_rule)
#define NAME_SERVERS EPP_OPTIONAL("domain:ns", epp_name_servers_rule)
#define REGISTRANT EPP_OPTIONAL("domain:registrant", epp_text_rule)
#define CONTACTS EPP_ANY_NUMBER("domain:contact", epp_domain_contact_rule)
#define AUTH_INFO EPP_OPTIONAL("domain:authInfo", epp_domain_auth_rule)

static const struct xml_rule check_rule = {
    XML_SEQUENCE, XML_CHILDREN(EPP_ONE_OR_MORE("domain:name", epp_text_rule))};
static const struct xml_rule info_name = {XML_TEXT,
                                          XML_ATTRIBUTES({"hosts", false, hosts_words, 0})};
static const struct xml_rule info_rule = {
    XML_SEQUENCE, XML_CHILDREN(EPP_ONE("domain:name", info_name), AUTH_INFO)};
static const struct xml_rule create_rule = {
    XML_SEQUENCE, XML_CHILDREN(NAME, PERIOD, NAME_SERVERS, REGISTRANT, CONTACTS, AUTH_INFO)};
static const struct xml_rule status = {
    XML_TEXT, XML_ATTRIBUTES({"s", true, status_values, 0}, {.name = "lang"})};
static const struct xml_rule add_or_rem = {
    XML_SEQUENCE, XML_CHILDREN(NAME_SERVERS, CONTACTS, EPP_ANY_NUMBER("domain:status", status))};
static const struct xml_rule chg = {
    XML_SEQUENCE,
    XML_CHILDREN(REGISTRANT, EPP_OPTIONAL("domain:authInfo", epp_domain_auth_change_rule))};
static const struct xml_rule update_rule = {
    XML_SEQUENCE,
    XML_CHILDREN(NAME, EPP_OPTIONAL("domain:add", add_or_rem),
                 EPP_OPTIONAL("domain:rem", add_or_rem), EPP_OPTIONAL("domain:chg", chg))};
static const struct xml_rule renew_rule = {
    XML_SEQUENCE, XML_CHILDREN(NAME, EPP_ONE("domain:curExpDate", epp_text_rule), PERIOD)};
static const struct xml_rule delete_rule = {XML_SEQUENCE, XML_CHILDREN(NAME)};

static const struct xml_element *child(const struct epp_request *request, const char *name)
{
    return xml_child(request->element, name);
}

static void read_name(struct epp_request *request)
{
    request->name = epp_read_name(request, child(request, "domain:name"));
}

static void read_check(struct epp_request *request)
{
    static const struct epp_check_form form = {epp_parse_name, INVALID_NAME, 1, 255};
    epp_read_check(request, &form);
}

static void check(struct call *call, struct epp_request *request)
{
    static const char *const reasons[] = {
        [AVAILABILITY_FREE] = NULL,
        [AVAILABILITY_IN_USE] = "In use",
        [AVAILABILITY_RESERVED] = "Reserved or blocked",
        [AVAILABILITY_INVALID] = INVALID_NAME,
        [AVAILABILITY_OUTSIDE_ZONES] = "Not in a zone of this registry",
        [AVAILABILITY_ZONE_NOT_ALLOWED] = "Zone not open to this registrar",
        [AVAILABILITY_TOO_SHORT] = "Label too short for this zone",
        [AVAILABILITY_TOO_LONG] = "Label too long for this zone",
        [AVAILABILITY_IDN_NOT_ALLOWED] = "IDNs not allowed in this zone",
        [AVAILABILITY_FITS_NO_TABLE] = "Fits no IDN table of this zone",
        [AVAILABILITY_VARIANT] = "Variant of a registered name",
    };
    for (size_t i = 0; i < request->checked_count && call_ok(call); i++) {
        struct epp_checked *checked = &request->checked[i];
        if (checked->name)
            checked->reason = reasons[availability_for_registrar(call, checked->name)];
    }
}

static void read_info(struct epp_request *request)
{
    struct domain_data *data = request->data;
    const char *hosts = xml_attribute(child(request, "domain:name"), "hosts");
    read_name(request);
    data->hide_name_servers = text_equal(hosts, "sub") || text_equal(hosts, "none");
    data->hide_hosts = text_equal(hosts, "del") || text_equal(hosts, "none") ||
                       !epp_is_offered(request->call->config, EPP_HOST);
    data->auth = epp_read_auth(request, child(request, "domain:authInfo"));
    /* A wrong guess is stored. */
    request->may_write = data->auth.secret != NULL;
}

static void info(struct call *call, struct epp_request *request)
{
    const struct domain_data *data = request->data;
    unsigned parts =
        epp_domain_view_parts(call->config) | (data->hide_hosts ? 0 : VIEW_SUBORDINATE_HOSTS);
    request->domain =
        lookup_domain_with_secret(call, request->name, parts, data->auth.secret, data->auth.roid);
}

static void write_info(struct epp_request *request)
{
    const struct domain_data *data = request->data;
    struct domain_view shown = *request->domain;
    if (data->hide_name_servers)
        shown.name_servers = (struct list){0};
    epp_write_domain_info(request, &shown);
}

/* The extensions are read after the command, so their part of the change is added late. */
static const struct domain_change *whole_change(struct epp_request *request)
{
    struct domain_data *data = request->data;
    data->change.dnssec = request->dnssec;
    data->change.ttls = request->ttls;
    return &data->change;
}

static void note_dates(struct domain_data *data, const struct domain *domain)
{
    if (!domain)
        return;
    data->created = domain->created;
    data->expiry_time = domain_expiry_time(domain);
}

static void read_create(struct epp_request *request)
{
    struct domain_data *data = request->data;
    read_name(request);
    request->months = epp_read_period(request, child(request, "domain:period"));
    epp_read_domain_additions(request, request->element, &data->change);
    epp_read_registrant_and_secret(request, request->element, &data->change);
}

static void create(struct call *call, struct epp_request *request)
{
    const struct domain_change *additions = whole_change(request);
    struct registration wanted = {.name = request->name,
                                  .auth_hash = value_hash_auth(call, additions->secret),
                                  .inactive = call->config->default_inactive,
                                  .months = request->months,
                                  .additions = additions};
    note_dates(request->data, registration_create(call, &wanted));
}

static void write_create(struct epp_request *request)
{
    const struct domain_data *data = request->data;
    struct xml_writer *writer = epp_add_part(request, "domain:creData");
    xml_add_element(writer, "domain:name", request->name);
    epp_write_time(writer, "domain:crDate", data->created);
    epp_write_time(writer, "domain:exDate", data->expiry_time);
}

static void read_update(struct epp_request *request)
{
    struct domain_data *data = request->data;
    const struct xml_element *added = child(request, "domain:add");
    const struct xml_element *removed = child(request, "domain:rem");
    const struct xml_element *changed = child(request, "domain:chg");
    read_name(request);
    if (!added && !removed && !changed && !request->extension)
        epp_refuse(request, 2003, request->element, "it needs <add>, <rem>, <chg> or an extension");
    epp_read_domain_additions(request, added, &data->change);
    epp_read_domain_removals(request, removed, &data->change);
    data->change.statuses = epp_read_status_edits(request, added, removed, "domain:status");
    epp_read_registrant_and_secret(request, changed, &data->change);
}

static void update(struct call *call, struct epp_request *request)
{
    domain_change_update(call, request->name, whole_change(request));
}

static void read_renew(struct epp_request *request)
{
    struct domain_data *data = request->data;
    read_name(request);
    data->current_expiry = epp_read_day(request, child(request, "domain:curExpDate"));
    request->months = epp_read_period(request, child(request, "domain:period"));
}

static void renew(struct call *call, struct epp_request *request)
{
    struct domain_data *data = request->data;
    note_dates(data,
               registration_renew_from(call, request->name, request->months, data->current_expiry));
}

static void write_renew(struct epp_request *request)
{
    const struct domain_data *data = request->data;
    struct xml_writer *writer = epp_add_part(request, "domain:renData");
    xml_add_element(writer, "domain:name", request->name);
    epp_write_time(writer, "domain:exDate", data->expiry_time);
}

/* A name that is still there has entered redemption, so its deletion is pending. */
static void delete_domain(struct call *call, struct epp_request *request)
{
    if (lifecycle_delete(call, request->name))
        request->success_code = lookup_domain(call, request->name, 0) ? 1001 : 1000;
}

/* The element to blame for each refusal of a create or an update. */
static const struct epp_refusal change_refusals[] = {
    {RESULT_PERIOD_TOO_LONG, 0, "domain:period"},
    {RESULT_NAME_SERVER_COUNT, 0, "domain:ns"},
    {RESULT_NO_HOST, 0, "domain:hostObj"},
    {RESULT_NO_GLUE, 2306, "domain:hostObj"},
    {RESULT_NO_GLUE, 0, "domain:hostName"},
    {RESULT_RESTRICTED_ADDRESS, 0, "domain:hostAddr"},
    {RESULT_NO_CONTACT, 0, "domain:registrant"},
    {RESULT_NO_CONTACT, 0, "domain:contact"},
    {RESULT_MISSING, 0, "domain:registrant"},
    {RESULT_TOO_LARGE, 0, "domain:contact"},
    {RESULT_NOT_SETTABLE, 0, "domain:status"},
    {RESULT_WEAK_SECRET, 0, "domain:authInfo"},
    {RESULT_DENIED, 0, "domain:name"},
    {RESULT_DENIED, 0, "domain:registrant"},
    {RESULT_DENIED, 0, "domain:contact"},
    {RESULT_BAD_ENCODING, 0, "domain:name"},
    {RESULT_BAD_ENCODING, 0, "domain:hostName"},
    {RESULT_INVALID, 0, "domain:name"},
    {RESULT_INVALID, 0, "domain:hostName"},
    {RESULT_INVALID, 0, "domain:registrant"},
    {RESULT_INVALID, 0, "domain:contact"},
    {RESULT_NOT_UNIQUE, 0, "domain:hostObj"},
    {RESULT_NOT_UNIQUE, 0, "domain:hostName"},
    {RESULT_NOT_UNIQUE, 0, "domain:contact"},
    {RESULT_NOT_UNIQUE, 0, "domain:status"},
    {RESULT_NO_SUCH_VALUE, 0, "domain:hostObj"},
    {RESULT_NO_SUCH_VALUE, 0, "domain:hostName"},
    {RESULT_NO_SUCH_VALUE, 0, "domain:contact"},
    {RESULT_NO_SUCH_VALUE, 0, "domain:status"},
    {0},
};

#define COMMAND(word) .name = "domain " word, .verb = (word), .object = "domain:" word
#define WITH_DATA .data_size = sizeof(struct domain_data)

const struct epp_command epp_domain_commands[] = {
    {COMMAND("check"), .rule = &check_rule, .mode = STORE_READ, .read = read_check,
     .execute = check, .write = epp_write_check},
    {COMMAND("info"), .rule = &info_rule, .mode = STORE_READ, WITH_DATA, .read = read_info,
     .execute = info, .write = write_info,
     EPP_REFUSALS({RESULT_WRONG_SECRET, 0, "domain:authInfo"},
                  {RESULT_TOO_MANY_GUESSES, 0, "domain:authInfo"})},
    {COMMAND("create"), .rule = &create_rule, .mode = STORE_WRITE, WITH_DATA, .read = read_create,
     .execute = create, .write = write_create, .refusals = change_refusals},
    {COMMAND("update"), .rule = &update_rule, .mode = STORE_WRITE, WITH_DATA, .read = read_update,
     .execute = update, .refusals = change_refusals},
    {COMMAND("renew"), .rule = &renew_rule, .mode = STORE_WRITE, WITH_DATA, .read = read_renew,
     .execute = renew, .write = write_renew,
     EPP_REFUSALS({RESULT_NO_SUCH_VALUE, 0, "domain:curExpDate"},
                  {RESULT_PERIOD_TOO_LONG, 0, "domain:period"},
                  {RESULT_BAD_DATE, 0, "domain:period"})},
    {COMMAND("delete"), .rule = &delete_rule, .mode = STORE_WRITE, .read = read_name,
     .execute = delete_domain},
    {.name = "domain restore",
     .verb = "update",
     .object = "domain:update",
     .chosen_by = "rgp:update",
     .rule = &update_rule,
     .mode = STORE_WRITE,
     .read = epp_read_restore,
     .execute = epp_restore,
     EPP_REFUSALS({RESULT_INVALID, 2304, NULL})},
    {0},
};
