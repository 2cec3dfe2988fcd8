/* Who made a change that has no event, such as a new price, and when. */
#ifndef SCHEMA_AUTHOR_H
#define SCHEMA_AUTHOR_H

#include "common/registry/call/call.h"
#include "common/registry/schema/fields.h"

struct author {
    int64_t time;
    const char *agent; /* the registrar that acted as the operator, if one did */
    const char *action_id, *audit_text;
};

/* For the list of fields of a record that has the member `author`. */
#define AUTHOR_TIME "time", AT(TIME, author.time), REQUIRED
#define AUTHOR_AGENT "agent-id", AT(TEXT, author.agent), .valid = field_is_registrar_id
#define AUTHOR_ACTION "action-id", AT(TEXT, author.action_id)
#define AUTHOR_TEXT "audit-text", AT(TEXT, author.audit_text)

struct author author_of_call(const struct call *call);

#endif
