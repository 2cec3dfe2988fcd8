#include "common/registry/schema/author.h"

static const char *unless_empty(const char *text)
{
    return text && *text ? text : NULL;
}

struct author author_of_call(const struct call *call)
{
    return (struct author){call->now, call->actor.agent, unless_empty(call->client_transaction),
                           unless_empty(call->audit_text)};
}
