/* The actions on system parameters, which are the [policy] settings. */
#include "common/registry/operations/parameter_request.h"
#include "srrpd/srs/actions/actions.h"
#include "srrpd/srs/stamp.h"
#include "srrpd/srs/values.h"

static void add_parameters(struct action *action, struct parameter_views views)
{
    struct xml_writer *xml = action->xml;
    for (size_t i = 0; i < views.count; i++) {
        const struct parameter_view *view = &views.items[i];
        xml_open(xml, "SysParam");
        xml_set(xml, "Name", view->name);
        xml_add_element(xml, "ParamValue", view->value);
        stamp_add_audit(xml, (struct stamp_audit){.registrar_number = view->author_number,
                                                  .action_id = view->action_id,
                                                  .text = view->audit_text,
                                                  .from = view->changed});
        xml_close(xml, "SysParam");
    }
    action->progress.rows = (int64_t)views.count;
}

static void query(struct call *call, struct action *action)
{
    add_parameters(action, parameter_request_list(call));
}

static void blame(const struct call *call, struct action *action, struct parameter_change change)
{
    const char *name = arena_string(action->arena, change.name);
    if (call->result == RESULT_INVALID)
        action_blame(action, name, arena_string(action->arena, change.value));
    else if (call->result == RESULT_UNKNOWN || call->result == RESULT_NOT_SETTABLE)
        action_blame(action, "Name", name);
}

static void update(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    struct parameter_change *changes = NULL;
    size_t count = 0, blamed;
    for (const struct xml_element *element = xml_child(action->element, "SysParam"); element;
         element = xml_next_of_name(element)) {
        changes = arena_grow(call->arena, changes, count, sizeof *changes);
        changes[count].name = values_text(reading, element, "Name", VALUES_ID_LIMIT);
        changes[count++].value =
            values_child_text(reading, element, "ParamValue", VALUES_TEXT_LIMIT);
    }
    if (!call_ok(call) || count == 0)
        return;
    add_parameters(action, parameter_request_update(call, changes, count, &blamed));
    blame(call, action, changes[blamed]);
}

static const struct action_error errors[] = {
    {RESULT_UNKNOWN, "INVALID_FIELD"}, {RESULT_NOT_SETTABLE, "INVALID_FIELD"}, {0}};

const struct action_kind parameter_actions[] = {
    {"SysParamsQry", SRS_ROLE_REGISTRY, ACTION_READS, .run = query},
    {"SysParamsUpdate", SRS_ROLE_REGISTRY | SRS_ROLE_ADMINISTER, ACTION_WRITES, update,
     .errors = errors},
    {0},
};
