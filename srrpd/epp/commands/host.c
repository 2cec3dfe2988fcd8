#include "srrpd/epp/commands/host.h"

#include "common/registry/operations/glue.h"
#include "common/registry/operations/host_request.h"
#include "common/registry/operations/lookup.h"
#include "srrpd/epp/check.h"
#include "srrpd/epp/values.h"

#define NAME_MOST 255 /* characters, by the schema */

static const struct xml_rule one_name = {XML_SEQUENCE,
                                         XML_CHILDREN(EPP_ONE("host:name", epp_text_rule))};
static const struct xml_rule names = {XML_SEQUENCE,
                                      XML_CHILDREN(EPP_ONE_OR_MORE("host:name", epp_text_rule))};
static const struct xml_rule create = {XML_SEQUENCE,
                                       XML_CHILDREN(EPP_ONE("host:name", epp_text_rule),
                                                    EPP_ANY_NUMBER("host:addr", epp_address_rule))};
static const char *const schema_statuses[] = {"clientDeleteProhibited",
                                              "clientUpdateProhibited",
                                              "linked",
                                              "ok",
                                              "pendingCreate",
                                              "pendingDelete",
                                              "pendingTransfer",
                                              "pendingUpdate",
                                              "serverDeleteProhibited",
                                              "serverUpdateProhibited",
                                              NULL};
static const struct xml_rule status = {
    XML_TEXT, XML_ATTRIBUTES({"s", true, schema_statuses, 0}, {.name = "lang"})};
static const struct xml_rule group = {XML_SEQUENCE,
                                      XML_CHILDREN(EPP_ANY_NUMBER("host:addr", epp_address_rule),
                                                   EPP_ANY_NUMBER("host:status", status))};
/* The schema wants a name in it, but some clients send every group, empty or not. */
static const struct xml_rule renaming = {XML_SEQUENCE,
                                         XML_CHILDREN(EPP_OPTIONAL("host:name", epp_text_rule))};
static const struct xml_rule update = {
    XML_SEQUENCE,
    XML_CHILDREN(EPP_ONE("host:name", epp_text_rule), EPP_OPTIONAL("host:add", group),
                 EPP_OPTIONAL("host:rem", group), EPP_OPTIONAL("host:chg", renaming))};

static void read_check(struct epp_request *request)
{
    static const struct epp_check_form form = {epp_parse_host_name, "Not a valid host name", 1,
                                               NAME_MOST};
    epp_read_check(request, &form);
}

static void check_hosts(struct call *call, struct epp_request *request)
{
    for (size_t i = 0; i < request->checked_count && call_ok(call); i++) {
        struct epp_checked *checked = &request->checked[i];
        if (checked->name)
            checked->reason = host_request_is_taken(call, checked->name) ? "In use" : NULL;
    }
}

static void read_name(struct epp_request *request)
{
    request->name = epp_read_host_name(request, xml_child(request->element, "host:name"));
}

static void find_host(struct call *call, struct epp_request *request)
{
    request->host = lookup_host(call, request->name, 0);
    if (!request->host)
        call_refuse(call, RESULT_NO_HOST, "there is no host %s", request->name);
}

void epp_write_host_info(struct epp_request *request, const struct host_view *host)
{
    unsigned statuses = host->statuses | (host->moves_with_parent ? STATUS_PENDING_TRANSFER : 0);
    struct list words = status_words(request->call->arena, statuses);
    struct xml_writer *writer = epp_add_part(request, "host:infData");
    xml_add_element(writer, "host:name", host->name);
    xml_add_element(writer, "host:roid", host->roid);
    epp_write_statuses(writer, "host:status", &words);
    epp_write_addresses(writer, "host:addr", &host->addresses);
    epp_write_sponsor_and_dates(writer, "host:", host->registrar, &host->dates, 0);
}

static void write_info(struct epp_request *request)
{
    epp_write_host_info(request, request->host);
}

static void read_added_addresses(struct epp_request *request, const struct xml_element *parent,
                                 struct edits *edits)
{
    size_t count = 0;
    for (const struct xml_element *at = xml_child(parent, "host:addr");
         at && call_ok(request->call); at = xml_next_of_name(at)) {
        if (++count > GLUE_ADDRESS_LIMIT)
            epp_refuse(request, 2306, at, "a host can have at most %d addresses",
                       GLUE_ADDRESS_LIMIT);
        edit_add(request->call->arena, edits, NULL, epp_read_address(request, at));
    }
}

static void read_create(struct epp_request *request)
{
    struct host_change *change = request->data;
    read_name(request);
    read_added_addresses(request, request->element, &change->addresses);
}

static void create_host(struct call *call, struct epp_request *request)
{
    struct host_change *change = request->data;
    change->ttls = request->ttls;
    host_request_create(call, request->name, change);
}

static void write_creation(struct epp_request *request)
{
    struct xml_writer *writer = epp_add_part(request, "host:creData");
    xml_add_element(writer, "host:name", request->name);
    epp_write_time(writer, "host:crDate", request->call->now);
}

static void read_update(struct epp_request *request)
{
    struct host_change *change = request->data;
    const struct xml_element *added = xml_child(request->element, "host:add");
    const struct xml_element *removed = xml_child(request->element, "host:rem");
    const struct xml_element *changed = xml_child(request->element, "host:chg");
    read_name(request);
    if (!added && !removed && !changed && !request->extension)
        epp_refuse(request, 2003, request->element, "it needs host:add, host:rem or host:chg");
    read_added_addresses(request, added, &change->addresses);
    for (const struct xml_element *at = xml_child(removed, "host:addr"); at;
         at = xml_next_of_name(at))
        edit_add(request->call->arena, &change->addresses, epp_read_address(request, at), NULL);
    change->statuses = epp_read_status_edits(request, added, removed, "host:status");
    change->new_name = epp_read_host_name(request, xml_child(changed, "host:name"));
}

static void update_host(struct call *call, struct epp_request *request)
{
    struct host_change *change = request->data;
    change->ttls = request->ttls;
    host_request_update(call, request->name, change);
}

static void delete_host(struct call *call, struct epp_request *request)
{
    host_request_delete(call, request->name);
}

static const struct epp_refusal refusals[] = {
    {RESULT_INVALID, 0, "host:addr"},
    {RESULT_RESTRICTED_ADDRESS, 0, "host:addr"},
    {RESULT_NO_GLUE, 0, "host:addr"},
    {RESULT_NOT_UNIQUE, 0, "host:addr"},
    {RESULT_NOT_UNIQUE, 0, "host:status"},
    {RESULT_NO_SUCH_VALUE, 0, "host:addr"},
    {RESULT_NO_SUCH_VALUE, 0, "host:status"},
    {RESULT_NOT_SETTABLE, 0, "host:status"},
    {0},
};

const struct epp_command epp_host_commands[] = {
    {.name = "host check",
     .verb = "check",
     .object = "host:check",
     .rule = &names,
     .mode = STORE_READ,
     .read = read_check,
     .execute = check_hosts,
     .write = epp_write_check},
    {.name = "host info",
     .verb = "info",
     .object = "host:info",
     .rule = &one_name,
     .mode = STORE_READ,
     .read = read_name,
     .execute = find_host,
     .write = write_info},
    {.name = "host create",
     .verb = "create",
     .object = "host:create",
     .rule = &create,
     .mode = STORE_WRITE,
     .data_size = sizeof(struct host_change),
     .read = read_create,
     .execute = create_host,
     .write = write_creation,
     .refusals = refusals},
    {.name = "host update",
     .verb = "update",
     .object = "host:update",
     .rule = &update,
     .mode = STORE_WRITE,
     .data_size = sizeof(struct host_change),
     .read = read_update,
     .execute = update_host,
     .refusals = refusals},
    {.name = "host delete",
     .verb = "delete",
     .object = "host:delete",
     .rule = &one_name,
     .mode = STORE_WRITE,
     .read = read_name,
     .execute = delete_host},
    {0},
};
