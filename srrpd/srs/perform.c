#include "srrpd/srs/perform.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/registry/operations/login.h"
#include "srrpd/srs/values.h"

#include <string.h>

#define HEAD_BYTES 1024 /* more than most Responses have besides their content */

/* Whether the DTD would put the attribute there if it were left out. */
static bool is_default(const struct xml_element *element, const struct xml_attribute *attribute)
{
    const char *name = text_equal(element->name, "DomainCreate") ? "Delegate" : "FullResult";
    return text_equal(attribute->name, name) && text_equal(attribute->value, "1");
}

/* Attributes are sorted already, so this leaves out only how the request was laid out. */
static void write_canonically(struct xml_writer *xml, const struct xml_element *element)
{
    xml_open(xml, element->name);
    for (size_t i = 0; i < element->attribute_count; i++)
        if (!is_default(element, &element->attributes[i]))
            xml_set(xml, element->attributes[i].name, element->attributes[i].value);
    if (element->text[strspn(element->text, TEXT_BLANKS "\r\n")])
        xml_add_text(xml, element->text);
    for (const struct xml_element *child = element->first_child; child; child = child->next)
        write_canonically(xml, child);
    xml_close(xml, element->name);
}

/* 0 if the root's RegistrarId is no number. */
static int64_t number_acted_for(const struct performance *performance)
{
    int64_t number;
    if (!performance->acts_for)
        return performance->head.author;
    const char *text =
        unicode_trim(arena_string(performance->action->arena, performance->acts_for));
    return text_parse_number(text, 1, INT32_MAX, &number) ? number : 0;
}

void perform_start(struct performance *performance)
{
    struct action *action = performance->action;
    const char *id = xml_attribute(action->element, "ActionId");
    bool has_own_id = action->kind->effect == ACTION_WRITES ||
                      !text_equal(action->kind->name, action->element->name);
    performance->head.action = action->kind->name;
    performance->head.transaction_id =
        id && has_own_id ? id : xml_attribute(action->element, "QryId");
    performance->content.arena = &performance->content_arena;
    performance->xml.out = &performance->content;
    performance->saved_state = arena_allocate(action->arena, action->kind->state_size + 1);
    action->xml = &performance->xml;
    action->author = performance->head.author;
    if (number_acted_for(performance) != action->author)
        action->acts_for = number_acted_for(performance);
    if (action->kind->effect != ACTION_WRITES)
        return;

    struct buffer content = {.arena = action->arena};
    buffer_join(&content, text_number(action->arena, number_acted_for(performance), 1), " ");
    write_canonically(&(struct xml_writer){.out = &content}, action->element);
    performance->logged = (struct logged_action){
        .keys = action->log_keys,
        .content = content.data,
        .name = action->kind->draft_name ? action->kind->draft_name : action->kind->name};
}

enum store_mode perform_begin_step(struct performance *performance)
{
    struct action *action = performance->action;
    if (performance->job_has_run) {
        action->progress = (struct action_progress){0};
        buffer_drop(&performance->content, performance->content.length);
    }
    action->progress.again = false;
    performance->saved_progress = action->progress;
    performance->saved_length = performance->content.length;
    memcpy(performance->saved_state, action->state, action->kind->state_size);
    performance->stored_response = NULL;
    return action->kind->effect == ACTION_READS ? STORE_READ : STORE_WRITE;
}

static void put_back(struct performance *performance)
{
    struct action *action = performance->action;
    action->progress = performance->saved_progress;
    action->error_id = action->blamed_field = action->blamed_value = NULL;
    memcpy(action->state, performance->saved_state, action->kind->state_size);
    buffer_truncate(&performance->content, performance->saved_length);
    performance->xml.in_start_tag = false;
    performance->stored_response = NULL;
    performance->is_repeat = false;
}

static const char *write_response(struct arena *arena, const struct performance *performance,
                                  const struct error *error)
{
    struct buffer text = {.arena = arena};
    struct xml_writer xml = {.out = &text};
    buffer_reserve(&text, error->id ? 0 : performance->content.length + HEAD_BYTES);
    response_open(&xml, &performance->head, error->id ? NULL : &performance->action->progress);
    if (error->id)
        error_write(&xml, error);
    else
        xml_add_written(&xml, buffer_text(&performance->content));
    response_close(&xml);
    return text.data;
}

static bool read_action_id(struct reading reading, struct performance *performance)
{
    const char *id = values_text(reading, reading.action->element, "ActionId", VALUES_ID_LIMIT);
    if (!id)
        return false;
    if (!*id)
        return values_refuse(reading, "ActionId", id, "is empty");
    performance->logged.id = reading.call->client_transaction =
        arena_string(reading.action->arena, id);
    return true;
}

static bool take_role(struct call *call, const struct performance *performance)
{
    int64_t roles = performance->action->kind->roles;
    if (roles & SRS_ROLE_REGISTRY)
        return actor_require_roles(call, roles) &&
               login_act_for_number(call, number_acted_for(performance)) &&
               login_act_as_operator(call);
    return login_act_for_number(call, number_acted_for(performance)) &&
           actor_require_roles(call, roles);
}

static bool check_room(struct call *call, const struct performance *performance)
{
    return performance->content.length < performance->room ||
           call_refuse(call, RESULT_TOO_LARGE,
                       "the reply would be too long; ask for less in one request, and send queries "
                       "apart from changes");
}

static void run_kind(struct reading reading, const struct performance *performance)
{
    struct call *call = reading.call;
    struct action *action = reading.action;
    if (!take_role(call, performance))
        return;
    const char *audit_text =
        values_child_text(reading, action->element, "AuditText", VALUES_TEXT_LIMIT);
    call->audit_text = audit_text && *audit_text ? audit_text : NULL;
    if (!call_ok(call))
        return;
    if (performance->job_has_run)
        action->kind->finish(call, action);
    else
        action->kind->run(call, action);
    check_room(call, performance);
}

static void store_response(struct call *call, struct performance *performance)
{
    struct error error = error_of_call(call, performance->action);
    const char *response = write_response(call->arena, performance, &error);
    if (performance->job_has_run) {
        action_log_replace_response(call, &performance->logged, response);
        performance->stored_response = call_ok(call) ? response : NULL;
        return;
    }
    performance->stored_response = action_log_keep(call, &performance->logged, response);
    /* Another Response than this one comes back if a twin of the request has been quicker. */
    performance->is_repeat =
        performance->stored_response && performance->stored_response != response;
}

static void write_once(struct reading reading, struct performance *performance)
{
    struct call *call = reading.call;
    if (!read_action_id(reading, performance))
        return;
    if (!performance->job_has_run)
        performance->stored_response = action_log_find_repeat(call, &performance->logged);
    performance->is_repeat = performance->stored_response != NULL;
    if (performance->is_repeat || !call_ok(call))
        return;

    run_kind(reading, performance);
    bool may_work_later = store_error(call->store) || call_is_temporary(call->result);
    bool goes_on = call_ok(call) && reading.action->progress.again;
    if (!may_work_later && !goes_on)
        store_response(call, performance);
}

void perform_step(struct call *call, struct performance *performance)
{
    struct reading reading = {call, performance->action};
    put_back(performance);
    performance->head.time = call->now;
    call->client_transaction = call->audit_text = call->operator_reason = NULL;
    call->server_transaction =
        text_join(call->arena, text_number(call->arena, performance->head.front_end, 1), "-",
                  text_number(call->arena, performance->head.sequence, 1));
    if (!actor_require_roles(call, SRS_ROLE_CONNECT) || !check_room(call, performance))
        return;
    if (reading.action->kind->effect == ACTION_WRITES)
        write_once(reading, performance);
    else
        run_kind(reading, performance);
}

const char *perform_conclude(const struct call *call, bool logged_in,
                             struct performance *performance, struct error *error)
{
    bool has_failed = call_is_temporary(call->result);
    *error = error_of_call(call, performance->action);
    /* A transaction that is run again may fail its login, and then an earlier run's Response is
     * void. */
    if (!logged_in && !has_failed)
        performance->stored_response = NULL;
    if (performance->stored_response && !has_failed)
        return response_fit_version(call->arena, performance->stored_response,
                                    performance->action->version);

    bool commit_has_failed = performance->stored_response && !performance->is_repeat;
    if (commit_has_failed || performance->job_has_run)
        *error = (struct error){.id = "UNDETERMINED_RESULT",
                                .description = "the action may or may not have been carried out; "
                                               "send it again with the same ActionId"};
    return write_response(call->arena, performance, error);
}

void perform_end(struct performance *performance)
{
    arena_free(&performance->content_arena);
}
