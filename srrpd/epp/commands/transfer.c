#include "srrpd/epp/commands/transfer.h"

#include "common/base/text.h"
#include "common/registry/operations/transfer_contact.h"
#include "common/registry/operations/transfer_request.h"
#include "srrpd/epp/values.h"

struct transfer_data {
    bool of_contact;
    struct epp_auth auth;
    const struct transfer_view *view;
};

static const struct xml_rule domain_rule = {
    XML_SEQUENCE, XML_CHILDREN(EPP_ONE("domain:name", epp_text_rule),
                               EPP_OPTIONAL("domain:period", epp_period_rule),
                               EPP_OPTIONAL("domain:authInfo", epp_domain_auth_rule))};
static const struct xml_rule contact_rule = {
    XML_SEQUENCE, XML_CHILDREN(EPP_ONE("contact:id", epp_text_rule),
                               EPP_OPTIONAL("contact:authInfo", epp_contact_auth_rule))};

/* All that an answer needs. A period or a secret that comes with one is ignored. */
static void read_object(struct epp_request *request)
{
    struct transfer_data *data = request->data;
    const struct xml_element *first = request->element->first_child;
    data->of_contact = text_equal(first->name, "contact:id");
    if (data->of_contact)
        request->name = epp_read_contact_id(request, first);
    else
        request->name = epp_read_name(request, first);
}

static const char *auth_info_name(const struct transfer_data *data)
{
    return data->of_contact ? "contact:authInfo" : "domain:authInfo";
}

static void read_query(struct epp_request *request)
{
    struct transfer_data *data = request->data;
    read_object(request);
    data->auth = epp_read_auth(request, xml_child(request->element, auth_info_name(data)));
    /* A wrong secret is counted. */
    request->may_write = data->auth.secret != NULL;
}

static void read_request(struct epp_request *request)
{
    struct transfer_data *data = request->data;
    read_object(request);
    request->months = epp_read_period(request, xml_child(request->element, "domain:period"));
    data->auth = epp_read_auth(request, xml_child(request->element, auth_info_name(data)));
    if (!data->auth.secret)
        epp_refuse(request, 2003, NULL, "%s: a request for a transfer needs the secret",
                   auth_info_name(data));
}

static void ask(struct call *call, struct epp_request *request)
{
    struct transfer_data *data = request->data;
    if (data->of_contact)
        data->view = transfer_contact_request(call, request->name, data->auth.secret);
    else
        data->view = transfer_request_with_auth(call, request->name, data->auth.secret,
                                                data->auth.roid, request->months);
    request->success_code = 1001;
}

static void query(struct call *call, struct epp_request *request)
{
    struct transfer_data *data = request->data;
    if (data->of_contact)
        data->view = transfer_contact_query(call, request->name, data->auth.secret);
    else
        data->view =
            transfer_request_query(call, request->name, data->auth.secret, data->auth.roid);
}

static void give_answer(struct call *call, struct epp_request *request, enum transfer_answer answer)
{
    struct transfer_data *data = request->data;
    if (data->of_contact)
        data->view = transfer_contact_answer(call, request->name, answer);
    else
        data->view = transfer_request_answer(call, request->name, answer);
}

static void approve(struct call *call, struct epp_request *request)
{
    give_answer(call, request, ANSWER_APPROVE);
}

static void reject(struct call *call, struct epp_request *request)
{
    give_answer(call, request, ANSWER_REJECT);
}

static void cancel(struct call *call, struct epp_request *request)
{
    give_answer(call, request, ANSWER_CANCEL);
}

void epp_write_transfer(struct epp_request *request, const struct transfer_view *view)
{
    struct arena *arena = request->call->arena;
    const struct transfer_outcome *transfer = &view->transfer;
    bool of_contact = view->type == OBJECT_CONTACT;
    const char *prefix = of_contact ? "contact:" : "domain:";
    struct xml_writer *writer = epp_add_part(request, text_join(arena, prefix, "trnData"));
    xml_add_element(writer, of_contact ? "contact:id" : "domain:name", view->name);
    xml_add_element(writer, text_join(arena, prefix, "trStatus"), view->status_word);
    epp_write_registrar(writer, text_join(arena, prefix, "reID"), transfer->gaining);
    epp_write_time(writer, text_join(arena, prefix, "reDate"), transfer->requested);
    epp_write_registrar(writer, text_join(arena, prefix, "acID"), epp_acting_registrar(transfer));
    epp_write_time(writer, text_join(arena, prefix, "acDate"), transfer->settled);
    if (!of_contact)
        epp_write_time(writer, "domain:exDate", transfer->expires);
}

static void write_view(struct epp_request *request)
{
    const struct transfer_data *data = request->data;
    epp_write_transfer(request, data->view);
}

static const struct epp_refusal domain_refusals[] = {
    {RESULT_WRONG_SECRET, 0, "domain:authInfo"},
    {RESULT_TOO_MANY_GUESSES, 0, "domain:authInfo"},
    {RESULT_PERIOD_TOO_LONG, 0, "domain:period"},
    {RESULT_BAD_DATE, 0, "domain:period"},
    {RESULT_NO_CREDIT, 0, "domain:period"},
    {RESULT_NOT_RENEWABLE, 0, "domain:period"},
    {0},
};

static const struct epp_refusal contact_refusals[] = {
    {RESULT_WRONG_SECRET, 0, "contact:authInfo"},
    {RESULT_TOO_MANY_GUESSES, 0, "contact:authInfo"},
    {0},
};

/* What the rows have in common. `kind` is domain or contact. */
#define TRANSFER(kind, operation)                                                                  \
    .name = #kind " transfer " operation, .verb = "transfer", .op = (operation),                   \
    .object = #kind ":transfer", .rule = &kind##_rule, .refusals = kind##_refusals,                \
    .data_size = sizeof(struct transfer_data), .write = write_view

const struct epp_command epp_transfer_commands[] = {
    {TRANSFER(domain, "request"), .mode = STORE_WRITE, .read = read_request, .execute = ask},
    {TRANSFER(domain, "query"), .mode = STORE_READ, .read = read_query, .execute = query},
    {TRANSFER(domain, "approve"), .mode = STORE_WRITE, .read = read_object, .execute = approve},
    {TRANSFER(domain, "reject"), .mode = STORE_WRITE, .read = read_object, .execute = reject},
    {TRANSFER(domain, "cancel"), .mode = STORE_WRITE, .read = read_object, .execute = cancel},
    {TRANSFER(contact, "request"), .mode = STORE_WRITE, .read = read_request, .execute = ask},
    {TRANSFER(contact, "query"), .mode = STORE_READ, .read = read_query, .execute = query},
    {TRANSFER(contact, "approve"), .mode = STORE_WRITE, .read = read_object, .execute = approve},
    {TRANSFER(contact, "reject"), .mode = STORE_WRITE, .read = read_object, .execute = reject},
    {TRANSFER(contact, "cancel"), .mode = STORE_WRITE, .read = read_object, .execute = cancel},
    {0},
};
