/* Finding and saving registrars. */
#ifndef OBJECTS_REGISTRAR_H
#define OBJECTS_REGISTRAR_H

#include "common/registry/schema/event_table.h"
#include "common/registry/schema/registrar_table.h"

/* NULL, and no refusal, if there is none. `id` may be any text. It may be a removed one. */
struct registrar *registrar_load(struct call *call, const char *id);

/* Refuses the call if there is none, or if it has been removed. */
struct registrar *registrar_find(struct call *call, const char *id);

/* For what a removed registrar still has, such as its ledger. Refuses the call if there is none. */
struct registrar *registrar_find_any(struct call *call, const char *id);

/* Refuses the call if the registrar has been removed. */
bool registrar_require_present(struct call *call, const struct registrar *registrar);

/* Saves the registrar with an event, unless nothing has changed. */
bool registrar_save(struct call *call, struct registrar *registrar, enum event_operation operation);

/*
 * The number of the registrar `id`, as the SRS names it. For an author that is no registrar, `id`
 * is NULL and `kind` says whose number it is.
 */
int64_t registrar_number_of_author(struct call *call, enum actor_kind kind, const char *id);

/* Refuses the call if no registrar has this number. A removed one still has its own. */
struct registrar *registrar_find_by_number(struct call *call, int64_t number);

/* Refuses the call if the registrar that asks may have no new domain in the zone of `name`. */
bool registrar_require_zone(struct call *call, const char *name);

/* Returns whether the registrar is allowed the zone of this name. */
bool registrar_has_zone(const struct call *call, const struct registrar *registrar,
                        const char *name);

#endif
