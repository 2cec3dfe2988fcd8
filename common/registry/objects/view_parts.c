#include "common/registry/objects/view_parts.h"

#include "common/registry/call/actor.h"
#include "common/registry/objects/registrar.h"

struct registrar_details view_sponsor(struct call *call, const char *id)
{
    const struct registrar *registrar = id ? registrar_load(call, id) : NULL;
    struct registrar_details details =
        registrar ? registrar->details : (struct registrar_details){0};
    if (!details.name)
        details.name = id;
    return details;
}

struct view_dates view_dates_for(struct call *call, const char *sponsor, struct view_dates dates)
{
    if (!actor_speaks_for(call, sponsor))
        dates.created_by = dates.updated_by = NULL;
    return dates;
}
