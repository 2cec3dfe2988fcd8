#include "srrpd/epp/commands/poll.h"

#include "common/registry/operations/poll.h"
#include "srrpd/epp/commands/contact_info.h"
#include "srrpd/epp/commands/domain_data.h"
#include "srrpd/epp/commands/host.h"
#include "srrpd/epp/commands/transfer.h"
#include "srrpd/epp/extensions/change_poll.h"
#include "srrpd/epp/extensions/secdns.h"
#include "srrpd/epp/values.h"

static const struct xml_rule poll_rule = {
    XML_SEQUENCE, XML_ATTRIBUTES({.name = "op", .required = true}, {.name = "msgID"})};

static void request_message(struct call *call, struct epp_request *request)
{
    struct poll_message *message = request->data;
    *message = poll_read(call, epp_domain_view_parts(call->config));
    request->success_code = message->id ? 1301 : 1300;
    request->queue = (struct epp_queue){
        .id = message->id, .text = message->text, .count = message->count, .date = message->time};
    request->domain = message->change ? message->change->domain : NULL;
}

static void write_message(struct epp_request *request)
{
    const struct poll_message *message = request->data;
    const struct event_view *change = message->change;
    if (message->transfer)
        epp_write_transfer(request, message->transfer);
    if (!change)
        return;
    if (change->domain) {
        epp_write_domain_info(request, change->domain);
        epp_write_dnssec_info(request, change->domain);
    } else if (change->host) {
        epp_write_host_info(request, change->host);
    } else {
        epp_write_contact_info(request, change->contact);
    }
    epp_write_change(request, change);
}

struct acknowledgement {
    const char *id;
};

static void read_acknowledgement(struct epp_request *request)
{
    struct acknowledgement *data = request->data;
    data->id = xml_attribute(request->element, "msgID");
    if (!data->id || !*data->id)
        epp_refuse(request, 2003, request->element, "an acknowledgement needs the attribute msgID");
}

static void acknowledge(struct call *call, struct epp_request *request)
{
    const struct acknowledgement *data = request->data;
    int64_t left = poll_acknowledge(call, data->id);
    /* RFC 5730 forbids a <msgQ> when the queue is empty. */
    request->queue = (struct epp_queue){.id = left > 0 ? data->id : NULL, .count = left};
}

const struct epp_command epp_poll_commands[] = {
    {.name = "poll request",
     .verb = "poll",
     .op = "req",
     .rule = &poll_rule,
     .mode = STORE_READ,
     .data_size = sizeof(struct poll_message),
     .execute = request_message,
     .write = write_message},
    {.name = "poll acknowledge",
     .verb = "poll",
     .op = "ack",
     .rule = &poll_rule,
     .mode = STORE_WRITE,
     .data_size = sizeof(struct acknowledgement),
     .read = read_acknowledgement,
     .execute = acknowledge},
    {0},
};
