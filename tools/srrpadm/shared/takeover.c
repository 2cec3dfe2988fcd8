#include "tools/srrpadm/shared/takeover.h"

#include "common/registry/objects/dependant.h"
#include "common/registry/operations/availability.h"

void takeover_warn(struct admin *admin, const char *parent, const char *dependant, const char *type)
{
    admin_warn(admin,
               "anyone can register %s and take over %s, whose %s record points there; to prevent "
               "it, run: srrpadm block add %s",
               parent, dependant, type, parent);
}

void takeover_warn_if_freed(struct call *call, struct admin *admin, const char *name)
{
    const char *dependant = dependant_of_domain(call, name);
    if (dependant && availability_may_be_taken(call, name))
        takeover_warn(admin, name, dependant, "NS");
}
