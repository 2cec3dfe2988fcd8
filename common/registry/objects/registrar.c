#include "common/registry/objects/registrar.h"

#include "common/registry/objects/event.h"
#include "common/registry/schema/fields.h"
#include "common/registry/schema/record.h"

struct registrar *registrar_load(struct call *call, const char *id)
{
    return field_is_registrar_id(call->arena, id) ? record_load(call, &registrar_table, id) : NULL;
}

struct registrar *registrar_find(struct call *call, const char *id)
{
    struct registrar *registrar = registrar_load(call, id);
    if (!registrar)
        call_refuse(call, RESULT_INVALID, "there is no registrar \"%.100s\"", id);
    return registrar;
}

bool registrar_save(struct call *call, struct registrar *registrar, enum event_operation operation)
{
    if (!record_is_changed(call->arena, &registrar_table, registrar))
        return call_ok(call);
    return event_save_object(
        call, event_start(call, OBJECT_REGISTRAR, registrar->id, operation, NULL), registrar);
}
