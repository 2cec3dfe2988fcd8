#include "common/registry/operations/old_name.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/call/value.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/host.h"
#include "common/registry/schema/page.h"

#include <string.h>

/* Whether the labels that `name` has before those of `parent` are valid by today's rules. */
static bool adds_valid_labels(struct arena *arena, const char *name, const char *parent)
{
    struct name_fault fault;
    const char *labels = arena_copy(arena, name, strlen(name) - strlen(parent));
    return name_parse(arena, text_join(arena, labels, "a"), &fault) != NULL;
}

bool old_name_is_kept(struct call *call, const struct old_name *old)
{
    const struct domain *domain = domain_load_enclosing(call, old->name);
    if (domain && adds_valid_labels(call->arena, old->name, domain->name))
        return true;
    /* A domain whose zone has left the configuration encloses nothing, not even itself. */
    if (host_load(call, old->name) || (!domain && domain_load(call, old->name)))
        return true;
    return old->may_be_gone &&
           page_first_key(call, events_of(call->arena, OBJECT_DOMAIN, old->name));
}

static bool confirm(struct call *call, const struct old_name *old)
{
    return old_name_is_kept(call, old) || call_raise_refusal(call, old->refusal);
}

bool old_name_confirm_all(struct call *call)
{
    for (const struct old_name *old = call->old_names; old; old = old->next)
        if (!confirm(call, old))
            return false;
    return true;
}

static void note(struct call *call, struct old_name old)
{
    struct old_name **end = &call->old_names;
    while (*end)
        end = &(*end)->next;
    *end = arena_allocate(call->arena, sizeof old);
    **end = old;
}

typedef const char *name_parser(struct call *call, const char *what, const char *text);

static const char *parse(struct call *call, name_parser *parse_new, const char *what,
                         const char *text, bool may_be_gone)
{
    bool was_refused = call->result != RESULT_OK;
    const char *name = parse_new(call, what, text);
    if (name || was_refused || call->result != RESULT_BAD_ENCODING)
        return name;
    struct name_fault fault;
    name = name_parse_old(call->arena, text, &fault);
    if (!name || (parse_new == value_parse_host_name && !strchr(name, '.')))
        return NULL;
    struct old_name old = {name, may_be_gone, call_postpone_refusal(call), NULL};
    if (call->store)
        return confirm(call, &old) ? name : NULL;
    note(call, old);
    return name;
}

const char *old_name_parse(struct call *call, const char *what, const char *text)
{
    return parse(call, value_parse_name, what, text, false);
}

const char *old_name_parse_host(struct call *call, const char *what, const char *text)
{
    return parse(call, value_parse_host_name, what, text, false);
}

const char *old_name_parse_past(struct call *call, const char *what, const char *text)
{
    return parse(call, value_parse_name, what, text, true);
}
