#include "srrpd/srs/actions/catalog.h"

#include "common/base/text.h"
#include "srrpd/srs/actions/actions.h"

static void refuse_as_unknown(struct call *call, struct action *action)
{
    call_refuse(call, RESULT_UNKNOWN, "this registry does not have the action %.100s",
                action->element->name);
}

const struct action_kind *catalog_find(const char *name)
{
    static const struct action_kind unknown = {.name = "UnknownTransaction",
                                               .run = refuse_as_unknown};
    static const struct action_kind *const lists[] = {
        domain_query_actions, domain_write_actions, registrar_actions,
        action_log_actions,   account_actions,      price_actions,
        parameter_actions,    schedule_actions,     run_log_actions};
    for (size_t i = 0; i < COUNT(lists); i++)
        for (const struct action_kind *kind = lists[i]; kind->name; kind++)
            if (text_equal(kind->name, name))
                return kind;
    return &unknown;
}
