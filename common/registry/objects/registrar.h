/* Finding and saving registrars. */
#ifndef OBJECTS_REGISTRAR_H
#define OBJECTS_REGISTRAR_H

#include "common/registry/schema/event_table.h"
#include "common/registry/schema/registrar_table.h"

/* NULL, and no refusal, if there is none. `id` may be any text. */
struct registrar *registrar_load(struct call *call, const char *id);

/* Refuses the call if there is none. */
struct registrar *registrar_find(struct call *call, const char *id);

/* Saves the registrar with an event, unless nothing has changed. */
bool registrar_save(struct call *call, struct registrar *registrar, enum event_operation operation);

#endif
