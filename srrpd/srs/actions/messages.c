/* ActionDetailsQry and GetMessages. */
#include "common/base/text.h"
#include "common/base/wildcard.h"
#include "common/registry/operations/inbox.h"
#include "common/registry/operations/login.h"
#include "srrpd/srs/actions/actions.h"
#include "srrpd/srs/domain_xml.h"
#include "srrpd/srs/error.h"
#include "srrpd/srs/response.h"
#include "srrpd/srs/stamp.h"

/* Goes on as the registrar that the attribute names, if it is there. */
static bool act_for_named(struct reading reading, const char *attribute)
{
    struct call *call = reading.call;
    int64_t number;
    if (!values_number(reading, reading.action->element, attribute, 1, INT32_MAX, &number))
        return call_ok(call);
    if (number == call->actor.registrar->details.number)
        return true;
    return actor_require_roles(call, SRS_ROLE_REGISTRY) && login_act_for_number(call, number);
}

static void add_raw(struct xml_writer *xml, const char *name, const char *text,
                    const char *signature)
{
    xml_open(xml, name);
    xml_add_element(xml, "XML", text);
    xml_add_element(xml, "Signature", signature);
    xml_close(xml, name);
}

static void query_action(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    const char *id = values_text(reading, action->element, "ActionId", VALUES_ID_LIMIT);
    struct signed_document document;
    if (!id || !act_for_named(reading, "OriginatingRegistrarId") ||
        !action_log_find_document(call, action->log_keys, id, &document))
        return;
    add_raw(action->xml, "RawRequest", document.request, document.request_signature);
    add_raw(action->xml, "RawResponse", document.reply, document.reply_signature);
    action->progress.rows = 1;
}

struct message_query {
    struct reading reading;
    const char *audit_text;
    int64_t author; /* 0 for any */
    bool others_only;
};

/* No front end has answered a message, so its FeId is 0 and its FeSeq is the number of its event.
 */
static void open_nested(struct reading reading, const struct inbox_item *item, const char *name,
                        const struct action_progress *progress)
{
    response_open(
        reading.action->xml,
        &(struct response_head){.action = name,
                                .transaction_id = item->audit.action_id,
                                .sequence = item->event,
                                .author = item->audit.author,
                                .recipient = reading.call->actor.registrar->details.number,
                                .time = item->time},
        progress);
}

static void write_own_action(struct reading reading, const struct inbox_item *item)
{
    struct action *action = reading.action;
    const char *response =
        action_log_open(reading.call->arena, action->log_keys, &item->reply->response);
    if (response) {
        xml_add_written(action->xml,
                        response_fit_version(reading.call->arena, response, action->version));
        return;
    }
    open_nested(reading, item, item->reply->name, NULL);
    error_write(
        action->xml,
        &(struct error){.id = "ACTION_UNKNOWN",
                        .description =
                            "the Response was sealed by a key that the registry no longer uses"});
    response_close(action->xml);
}

static void write_lost_domain(struct reading reading, const struct inbox_item *item)
{
    struct xml_writer *xml = reading.action->xml;
    struct domain_version version =
        domain_version_at(reading.call, item->name, item->event, VIEW_SPONSOR);
    xml_open(xml, "DomainTransfer");
    xml_set(xml, "RegistrarName", version.view ? version.view->sponsor.name : "");
    stamp_set(xml, item->time);
    xml_add_element(xml, "TransferredDomain", item->name);
    xml_close(xml, "DomainTransfer");
}

static void write_domain(struct reading reading, const struct inbox_item *item)
{
    struct domain_version version = domain_version_at(reading.call, item->name, item->event,
                                                      domain_xml_parts(DOMAIN_FULL_RESULT));
    version.audit = item->audit;
    version.until = 0;
    domain_xml_write(
        reading.call->arena, reading.action->xml, &version,
        (struct domain_form){.fields = DOMAIN_FULL_RESULT, .version = reading.action->version});
}

/* The protocol has no element for hosts or contacts, and RunLog is the one that holds free text. */
static void write_other(struct reading reading, const struct inbox_item *item)
{
    struct xml_writer *xml = reading.action->xml;
    xml_open(xml, "RunLog");
    xml_set(xml, "ProcessName", "Message");
    xml_set(xml, "Parameters", item->name);
    xml_set(xml, "ActionStatus", "Successful");
    stamp_add(xml, "RunLogTimeStamp", item->time);
    xml_add_element(xml, "RunLogDetails", item->audit.text);
    xml_close(xml, "RunLog");
}

static void write_message(struct reading reading, const struct inbox_item *item)
{
    const struct action_progress one_row = {.rows = 1};
    if (item->kind == INBOX_LOST_DOMAIN) {
        open_nested(reading, item, "DomainTransfer", &one_row);
        write_lost_domain(reading, item);
    } else if (item->kind == INBOX_DOMAIN) {
        open_nested(reading, item, "DomainUpdate", &one_row);
        write_domain(reading, item);
    } else {
        open_nested(reading, item, "UnknownTransaction", &one_row);
        write_other(reading, item);
    }
    response_close(reading.action->xml);
}

static bool take_item(const struct inbox_item *item, void *argument)
{
    const struct message_query *query = argument;
    bool is_own = item->audit.author == query->reading.call->actor.registrar->details.number;
    if ((query->others_only && is_own) || (query->author && query->author != item->audit.author) ||
        !wildcard_match(query->audit_text, item->audit.text))
        return true;
    enum row_fate fate = action_take_row(query->reading.action);
    if (fate == ROW_WRITE && item->kind == INBOX_OWN_ACTION)
        write_own_action(query->reading, item);
    else if (fate == ROW_WRITE)
        write_message(query->reading, item);
    return fate != ROW_STOP;
}

static void get_messages(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    const struct xml_element *element = action->element;
    struct message_query query = {
        .reading = reading,
        .others_only = text_equal(xml_attribute(element, "OriginatingRegistrarId"), "OTHERS")};
    struct inbox_search search = {.take = take_item, .argument = &query};
    if (!query.others_only)
        values_number(reading, element, "OriginatingRegistrarId", 1, INT32_MAX, &query.author);
    query.audit_text = values_child_text(reading, element, "AuditTextFilter", VALUES_ID_LIMIT);
    search.action_id = values_text(reading, element, "ActionId", VALUES_ID_LIMIT);
    search.range = values_range(reading, element, "TransDateRange");
    if (!search.action_id && !search.range.given)
        action_refuse(call, action, "NO_MESSAGE_FILTER_VALUES",
                      "GetMessages needs an ActionId or a TransDateRange");
    if (call_ok(call) && action_read_paging(call, action) &&
        act_for_named(reading, "RecipientRegistrarId"))
        action->progress.again = inbox_step(call, &search, action->state);
}

const struct action_kind action_log_actions[] = {
    {.name = "ActionDetailsQry", .roles = SRS_ROLE_QUERY, .run = query_action},
    {.name = "GetMessages",
     .roles = SRS_ROLE_QUERY,
     .run = get_messages,
     .state_size = sizeof(struct inbox_place)},
    {0},
};
