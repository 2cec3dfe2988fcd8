#include "common/registry/call/actor.h"

#include "common/base/text.h"

const char *const actor_words[] = {"public", "registrar", "registry", "operator", NULL};

bool actor_is_registry(const struct call *call)
{
    return call->actor.kind == ACTOR_OPERATOR || call->actor.kind == ACTOR_LIFE_CYCLE;
}

bool actor_is_registrar(const struct call *call, const char *id)
{
    return call->actor.kind == ACTOR_REGISTRAR && text_equal(call->actor.id, id);
}

bool actor_speaks_for(const struct call *call, const char *id)
{
    return actor_is_registry(call) || actor_is_registrar(call, id);
}

static bool require(struct call *call, bool allowed, const char *who)
{
    return allowed || call_refuse(call, RESULT_DENIED, "only %s can do that", who);
}

bool actor_require_registrar(struct call *call)
{
    return require(call, call->actor.kind == ACTOR_REGISTRAR, "a registrar");
}

bool actor_require_operator(struct call *call)
{
    return require(call, call->actor.kind == ACTOR_OPERATOR, "the operator");
}

bool actor_require_registry(struct call *call)
{
    return require(call, actor_is_registry(call), "the registry");
}

bool actor_require_roles(struct call *call, int64_t roles)
{
    if (actor_is_registry(call) && !call->actor.agent)
        return true;
    for (size_t place = 0; srs_role_words[place]; place++) {
        if (!(roles & ~call->actor.roles & INT64_C(1) << place))
            continue;
        if (call->result == RESULT_OK)
            call->missing_role = srs_role_words[place];
        return call_refuse(call, RESULT_DENIED, "that needs the role %s", srs_role_words[place]);
    }
    return true;
}

const char *actor_login_id(const struct call *call)
{
    return call->actor.agent ? call->actor.agent : call->actor.id;
}

const char *actor_name(const struct call *call)
{
    if (call->actor.agent)
        return actor_words[ACTOR_OPERATOR];
    if (call->actor.kind == ACTOR_REGISTRAR)
        return call->actor.id;
    return actor_words[call->actor.kind];
}
