/*
 * An event in words, as histories and messages show it: "SET EXPIRE (to 2031-01-15)". Registrars'
 * programs read these words, so they never change. The registry itself reads only the operation.
 */
#ifndef SCHEMA_EVENT_TEXT_H
#define SCHEMA_EVENT_TEXT_H

#include "common/registry/schema/event_table.h"

const char *event_describe(struct arena *arena, const struct event *event);

/* "registrar alpha", "operator" or "registry". */
const char *event_describe_actor(struct arena *arena, const struct event *event);

/* The reverse of the two, for format 1's history, which had only the words. */
void event_read_description(struct arena *arena, struct event *event, const char *text);
bool event_read_actor(struct arena *arena, struct event *event, const char *text);

#endif
