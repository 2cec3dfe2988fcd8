#include "srrpd/epp/commands/contact.h"

#include "common/registry/call/contact_value.h"
#include "common/registry/operations/contact_request.h"
#include "srrpd/epp/check.h"
#include "srrpd/epp/commands/contact_info.h"
#include "srrpd/epp/commands/contact_values.h"
#include "srrpd/epp/values.h"

struct info_data {
    const char *secret; /* or NULL */
    struct contact_view view;
};

static const struct xml_rule one_id = {XML_SEQUENCE,
                                       XML_CHILDREN(EPP_ONE("contact:id", epp_text_rule))};
static const struct xml_rule ids = {XML_SEQUENCE,
                                    XML_CHILDREN(EPP_ONE_OR_MORE("contact:id", epp_text_rule))};
static const struct xml_rule info = {
    XML_SEQUENCE, XML_CHILDREN(EPP_ONE("contact:id", epp_text_rule),
                               EPP_OPTIONAL("contact:authInfo", epp_contact_auth_rule))};
static const char *const schema_statuses[] = {"clientDeleteProhibited",
                                              "clientTransferProhibited",
                                              "clientUpdateProhibited",
                                              "linked",
                                              "ok",
                                              "pendingCreate",
                                              "pendingDelete",
                                              "pendingTransfer",
                                              "pendingUpdate",
                                              "serverDeleteProhibited",
                                              "serverTransferProhibited",
                                              "serverUpdateProhibited",
                                              NULL};
static const struct xml_rule status = {
    XML_TEXT, XML_ATTRIBUTES({"s", true, schema_statuses, 0}, {.name = "lang"})};
/* The schema wants a status in it, but Net::EPP sends both groups, empty or not. */
static const struct xml_rule group = {XML_SEQUENCE,
                                      XML_CHILDREN(EPP_ANY_NUMBER("contact:status", status))};
static const struct xml_rule update = {
    XML_SEQUENCE,
    XML_CHILDREN(EPP_ONE("contact:id", epp_text_rule), EPP_OPTIONAL("contact:add", group),
                 EPP_OPTIONAL("contact:rem", group),
                 EPP_OPTIONAL("contact:chg", epp_contact_change_rule))};

static void read_check(struct epp_request *request)
{
    static const struct epp_check_form form = {contact_value_parse_id, "Not a valid contact id",
                                               CONTACT_ID_LEAST, CONTACT_ID_MOST};
    epp_read_check(request, &form);
}

static void check_contacts(struct call *call, struct epp_request *request)
{
    for (size_t i = 0; i < request->checked_count && call_ok(call); i++) {
        struct epp_checked *checked = &request->checked[i];
        if (checked->name)
            checked->reason = contact_request_is_taken(call, checked->name) ? "In use" : NULL;
    }
}

static void read_id(struct epp_request *request)
{
    request->name = epp_read_contact_id(request, xml_child(request->element, "contact:id"));
}

static void read_info(struct epp_request *request)
{
    struct info_data *data = request->data;
    read_id(request);
    data->secret = epp_read_auth(request, xml_child(request->element, "contact:authInfo")).secret;
    request->may_write = data->secret != NULL;
}

static void find_contact(struct call *call, struct epp_request *request)
{
    struct info_data *data = request->data;
    contact_request_view(call, request->name, data->secret, &data->view);
}

static void write_info(struct epp_request *request)
{
    const struct info_data *data = request->data;
    epp_write_contact_info(request, &data->view);
}

static void read_create(struct epp_request *request)
{
    struct contact_edit *edit = request->data;
    read_id(request);
    epp_read_contact_edit(request, request->element, edit);
    if (edit->given[CONTACT_PHONE] && edit->values[CONTACT_PHONE].count == 0)
        epp_refuse(request, 2005, xml_child(request->element, "contact:voice"),
                   "it must not be empty; leave it out if there is no number");
}

static void create_contact(struct call *call, struct epp_request *request)
{
    contact_request_create(call, request->name, request->data);
}

static void write_creation(struct epp_request *request)
{
    struct xml_writer *writer = epp_add_part(request, "contact:creData");
    xml_add_element(writer, "contact:id", request->name);
    epp_write_time(writer, "contact:crDate", request->call->now);
}

static void read_update(struct epp_request *request)
{
    struct contact_edit *edit = request->data;
    const struct xml_element *added = xml_child(request->element, "contact:add");
    const struct xml_element *removed = xml_child(request->element, "contact:rem");
    const struct xml_element *changed = xml_child(request->element, "contact:chg");
    read_id(request);
    if (!added && !removed && !changed)
        epp_refuse(request, 2003, request->element,
                   "it needs contact:add, contact:rem or contact:chg");
    edit->statuses = epp_read_status_edits(request, added, removed, "contact:status");
    epp_read_contact_edit(request, changed, edit);
}

static void update_contact(struct call *call, struct epp_request *request)
{
    contact_request_edit(call, request->name, request->data);
}

static void delete_contact(struct call *call, struct epp_request *request)
{
    contact_request_delete(call, request->name);
}

const struct epp_command epp_contact_commands[] = {
    {.name = "contact check",
     .verb = "check",
     .object = "contact:check",
     .rule = &ids,
     .mode = STORE_READ,
     .read = read_check,
     .execute = check_contacts,
     .write = epp_write_check},
    {.name = "contact info",
     .verb = "info",
     .object = "contact:info",
     .rule = &info,
     .mode = STORE_READ,
     .data_size = sizeof(struct info_data),
     .read = read_info,
     .execute = find_contact,
     .write = write_info,
     EPP_REFUSALS({RESULT_WRONG_SECRET, 0, "contact:authInfo"},
                  {RESULT_TOO_MANY_GUESSES, 0, "contact:authInfo"})},
    {.name = "contact create",
     .verb = "create",
     .object = "contact:create",
     .rule = &epp_contact_create_rule,
     .mode = STORE_WRITE,
     .data_size = sizeof(struct contact_edit),
     .read = read_create,
     .execute = create_contact,
     .write = write_creation},
    {.name = "contact update",
     .verb = "update",
     .object = "contact:update",
     .rule = &update,
     .mode = STORE_WRITE,
     .data_size = sizeof(struct contact_edit),
     .read = read_update,
     .execute = update_contact,
     EPP_REFUSALS({RESULT_NOT_UNIQUE, 0, "contact:status"},
                  {RESULT_NO_SUCH_VALUE, 0, "contact:status"},
                  {RESULT_NOT_SETTABLE, 0, "contact:status"}, {RESULT_MISSING, 0, "contact:chg"},
                  {RESULT_WEAK_SECRET, 0, "contact:authInfo"})},
    {.name = "contact delete",
     .verb = "delete",
     .object = "contact:delete",
     .rule = &one_id,
     .mode = STORE_WRITE,
     .read = read_id,
     .execute = delete_contact},
    {0},
};
