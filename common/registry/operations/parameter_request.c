#include "common/registry/operations/parameter_request.h"

#include "common/base/text.h"
#include "common/config/setting_order.h"
#include "common/config/setting_text.h"
#include "common/registry/call/actor.h"
#include "common/registry/call/policy.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/schema/parameter_table.h"
#include "common/registry/schema/record.h"

static void add_view(struct arena *arena, struct parameter_views *views, struct parameter_view view)
{
    views->items = arena_grow(arena, views->items, views->count, sizeof *views->items);
    views->items[views->count++] = view;
}

/* An empty value stands for the default, unless the setting can be empty. */
static bool means_default(struct arena *arena, const struct setting *setting, const char *value)
{
    struct config scratch = {0};
    return !*value && setting_assign(arena, NULL, setting, &scratch, value);
}

static struct parameter_view view_of(struct call *call, const struct config *config,
                                     const struct setting *setting)
{
    struct parameter_view view = {.name = setting->name,
                                  .value = setting_format(call->arena, setting, config)};
    if (config->set_on[setting - settings])
        view.source = PARAMETER_FILE;
    const struct parameter *stored = policy_find_setting(setting->name)
                                         ? record_load(call, &parameter_table, setting->name)
                                         : NULL;
    if (!stored)
        return view;
    const char *value = stored->value.items[0], *agent = stored->author.agent;
    if (!means_default(call->arena, setting, value)) {
        if (view.source == PARAMETER_FILE || !text_equal(value, view.value))
            view.set_aside = value;
        else
            view.source = PARAMETER_STORED;
    }
    if (view.source == PARAMETER_FILE || view.set_aside)
        return view;
    view.changed = stored->author.time;
    view.author = agent ? agent : actor_words[ACTOR_OPERATOR];
    view.author_number = registrar_number_of_author(call, ACTOR_OPERATOR, agent);
    view.action_id = stored->author.action_id;
    view.audit_text = stored->author.audit_text;
    return view;
}

struct parameter_view parameter_request_show(struct call *call, const struct setting *setting)
{
    return actor_require_operator(call) ? view_of(call, call->config, setting)
                                        : (struct parameter_view){0};
}

struct parameter_views parameter_request_list(struct call *call)
{
    struct parameter_views views = {0};
    for (const struct setting *setting = settings; setting->name && actor_require_operator(call);
         setting++)
        if (policy_find_setting(setting->name))
            add_view(call->arena, &views, view_of(call, call->config, setting));
    return views;
}

static const struct setting *find_settable(struct call *call, const char *typed)
{
    const struct setting *setting = setting_find(text_lower(arena_string(call->arena, typed)));
    if (!setting)
        call_refuse(call, RESULT_UNKNOWN, "there is no setting \"%.100s\"", typed);
    else if (!policy_find_setting(setting->name))
        call_refuse(call, RESULT_NOT_SETTABLE,
                    "%s is not in [policy], so only the configuration file can set it",
                    setting->name);
    else if (call->config->set_on[setting - settings])
        call_refuse(
            call, RESULT_NOT_SETTABLE,
            "%s is set by the configuration file, on line %d; change it there, or take it out",
            setting->name, call->config->set_on[setting - settings]);
    return call_ok(call) ? setting : NULL;
}

/* `names` has those that the same request has changed before. */
static bool store_change(struct call *call, struct config *merged, struct parameter_change change,
                         struct list *names)
{
    struct arena *arena = call->arena;
    const struct setting *setting = find_settable(call, change.name);
    if (!setting)
        return false;
    if (!list_add_new(arena, names, setting->name))
        return call_refuse(call, RESULT_INVALID, "%s is given twice", setting->name);
    const char *expected = policy_assign(arena, merged, setting, change.value);
    if (expected)
        return call_refuse(call, RESULT_INVALID, "%s must be %s, not \"%.100s\"", setting->name,
                           expected, change.value);
    struct parameter parameter = {.name = setting->name, .author = author_of_call(call)};
    list_add(arena, &parameter.value, *change.value ? setting_format(arena, setting, merged) : "");
    record_save(call, &parameter_table, &parameter);
    return call_ok(call);
}

/* A conflict among the settings that stay as they are comes from the file, and is not refused. */
static bool check_orders(struct call *call, const struct config *merged, const char *name)
{
    for (const struct setting_order *order = setting_orders; order->low; order++) {
        const char *fault = setting_order_fault(call->arena, merged, order);
        if (fault && (text_equal(name, order->low) || text_equal(name, order->high)))
            return call_refuse(call, RESULT_INVALID, "%s", fault);
    }
    return true;
}

struct parameter_views parameter_request_update(struct call *call,
                                                const struct parameter_change *changes,
                                                size_t count, size_t *blamed)
{
    struct parameter_views views = {0};
    struct list names = {0};
    const char *damage;
    *blamed = 0;
    if (!actor_require_operator(call))
        return views;
    struct config *merged =
        policy_merge(call->store, call->arena, policy_file_of(call->config), &damage);
    for (size_t i = 0; i < count && call_ok(call); i++)
        if (!store_change(call, merged, changes[i], &names))
            *blamed = i;
    for (size_t i = 0; i < names.count && call_ok(call); i++)
        if (!check_orders(call, merged, names.items[i]))
            *blamed = i;
    if (!call_ok(call))
        return views;
    store_start_using(call->store, call->arena, STORE_PARAMETERS);
    for (size_t i = 0; i < names.count; i++)
        add_view(call->arena, &views, view_of(call, merged, setting_find(names.items[i])));
    return views;
}

const struct config *parameter_request_copy_policy(struct call *call, struct arena *arena)
{
    const char *fault = NULL;
    const struct config *config =
        policy_in_force(call->store, arena, policy_file_of(call->config), &fault);
    if (fault)
        call_refuse(call, RESULT_FAILED, "%s", fault);
    return config;
}
