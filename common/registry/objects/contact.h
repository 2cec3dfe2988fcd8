/* Finding and saving contacts. No refusal, event detail or message has their personal data. */
#ifndef OBJECTS_CONTACT_H
#define OBJECTS_CONTACT_H

#include "common/registry/call/call.h"
#include "common/registry/schema/contact_table.h"
#include "common/registry/schema/event_table.h"

/* NULL, and no refusal, if there is none. `id` may be any text. */
struct contact *contact_load(struct call *call, const char *id);

/* Both refuse the call if there is none. The second also refuses another registrar's. */
struct contact *contact_find(struct call *call, const char *id);
struct contact *contact_find_own(struct call *call, const char *id);

/* The contact as it was before one of its events; NULL if it was not there or cannot be read. */
struct contact *contact_before(struct call *call, const struct event *event);

/* Saves a new contact. One with no id is given a free one. */
bool contact_add(struct call *call, struct contact *contact);

/* The same, with fewer writes, for a contact that the caller gives to a domain in this call. */
bool contact_add_in_use(struct call *call, struct contact *contact);

/* Both tell the sponsor, unless it made the change itself. */
bool contact_save(struct call *call, struct contact *contact, enum event_operation operation,
                  const char *detail);
bool contact_remove(struct call *call, struct contact *contact, enum event_operation operation);

/* A domain has begun to use the contact; or has ceased to. */
void contact_note_user(struct call *call, const char *id);
void contact_note_leaver(struct call *call, const char *id);

#endif
