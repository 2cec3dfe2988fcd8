#include "common/registry/objects/registrar.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/event.h"
#include "common/registry/schema/fields.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"

#include <inttypes.h>
#include <string.h>

struct registrar *registrar_load(struct call *call, const char *id)
{
    return field_is_registrar_id(call->arena, id) ? record_load(call, &registrar_table, id) : NULL;
}

struct registrar *registrar_find_any(struct call *call, const char *id)
{
    struct registrar *registrar = registrar_load(call, id);
    if (!registrar)
        call_refuse(call, RESULT_INVALID, "there is no registrar \"%.100s\"", id);
    return registrar;
}

bool registrar_require_present(struct call *call, const struct registrar *registrar)
{
    return !registrar->removed ||
           call_refuse(call, RESULT_NO_REGISTRAR, "registrar %s was removed on %s", registrar->id,
                       date_format(call->arena, registrar->removed));
}

struct registrar *registrar_find(struct call *call, const char *id)
{
    struct registrar *registrar = registrar_find_any(call, id);
    return registrar && registrar_require_present(call, registrar) ? registrar : NULL;
}

static void note_lines_without_match(struct arena *arena, const struct list *lines,
                                     const struct list *others, struct list *attributes)
{
    for (size_t i = 0; i < lines->count; i++)
        if (!list_has(others, lines->items[i]))
            list_add_new(arena, attributes,
                         arena_copy(arena, lines->items[i], strcspn(lines->items[i], "=")));
}

/* The names of the attributes that differ from the stored ones, and never their values. */
static const char *describe_update(struct arena *arena, const struct registrar *registrar)
{
    struct record_fault fault;
    const char *text = record_encode(arena, &registrar_table, registrar, &fault);
    struct list before = list_split(arena, registrar->record.stored, "\n"),
                after = list_split(arena, fault.why ? "" : text, "\n"), attributes = {0};
    note_lines_without_match(arena, &after, &before, &attributes);
    note_lines_without_match(arena, &before, &after, &attributes);
    return attributes.count ? list_join(arena, &attributes, ", ") : NULL;
}

bool registrar_save(struct call *call, struct registrar *registrar, enum event_operation operation)
{
    if (!record_is_changed(call->arena, &registrar_table, registrar))
        return call_ok(call);
    const char *detail = operation == EVENT_UPDATE ? describe_update(call->arena, registrar) : NULL;
    return event_save_object(
        call, event_start(call, OBJECT_REGISTRAR, registrar->id, operation, detail), registrar);
}

int64_t registrar_number_of_author(struct call *call, enum actor_kind kind, const char *id)
{
    if (!id)
        return kind == ACTOR_LIFE_CYCLE ? REGISTRAR_NUMBER_OF_LIFE_CYCLE
                                        : REGISTRAR_NUMBER_OF_OPERATOR;
    if (call->actor.registrar && text_equal(call->actor.id, id))
        return call->actor.registrar->details.number;
    const struct registrar *registrar = registrar_load(call, id);
    return registrar ? registrar->details.number : 0;
}

struct registrar *registrar_find_by_number(struct call *call, int64_t number)
{
    const char *id = registrar_with_number(call, number);
    if (id)
        return registrar_find_any(call, id);
    call_refuse(call, RESULT_NO_REGISTRAR, "no registrar has the number %" PRId64, number);
    return NULL;
}

bool registrar_has_zone(const struct call *call, const struct registrar *registrar,
                        const char *name)
{
    const struct config_zone *zone = config_zone_of(call->config, name);
    return !registrar->zones_limited || !zone || list_has(&registrar->zones, name_show(zone->name));
}

bool registrar_require_zone(struct call *call, const char *name)
{
    const struct registrar *registrar = call->actor.registrar;
    if (registrar_has_zone(call, registrar, name))
        return true;
    const struct config_zone *zone = config_zone_of(call->config, name);
    return call_refuse(call, RESULT_DENIED,
                       "the zone %s is not among those that registrar %s is allowed",
                       name_show(zone->name), registrar->id);
}
