/*
 * The action log, by which an ActionId is never run twice. The ids are those of the registrar that
 * has logged in, whomever it acts for. The texts hold UDAIs and personal data, so they are sealed.
 */
#ifndef OPERATIONS_ACTION_LOG_H
#define OPERATIONS_ACTION_LOG_H

#include "common/registry/call/call.h"
#include "common/registry/schema/action_table.h"

/* Each has SECRET_KEY_SIZE bytes. The earlier one may be NULL, and only opens. */
struct action_log_keys {
    const unsigned char *present, *earlier;
};

struct logged_action {
    struct action_log_keys keys;
    const char *id, *name;
    const char *content; /* all that it asks, in one spelling */
};

/*
 * The Response that the same action was given before; or NULL if its id is new. An id that was used
 * for another action, or so long ago that the Response is gone, refuses the call.
 */
const char *action_log_find_repeat(struct call *call, const struct logged_action *action);

/*
 * Stores the Response even if the call is refused, in which case the call's other writes are taken
 * back. Returns it, or the first one if the same action has been answered meanwhile.
 */
const char *action_log_keep(struct call *call, const struct logged_action *action,
                            const char *response);

/* For an action whose job has run since. */
void action_log_replace_response(struct call *call, const struct logged_action *action,
                                 const char *response);

struct signed_document {
    const char *request, *request_signature, *reply, *reply_signature;
};

/* Stores the document for those of the ids that have none yet. */
void action_log_keep_document(struct call *call, struct action_log_keys keys,
                              const struct list *ids, const struct signed_document *document);

/* The document that held one of the actor's ids. Refuses the call if there is none. */
bool action_log_find_document(struct call *call, struct action_log_keys keys, const char *id,
                              struct signed_document *document);

/* The reply to one of a registrar's ids; or NULL, and no refusal. */
struct action_reply *action_log_load_reply(struct call *call, const char *registrar,
                                           const char *id);

/* The text; or NULL if neither key has sealed it. */
const char *action_log_open(struct arena *arena, struct action_log_keys keys,
                            const struct list *sealed);

/* Removes up to `limit` of a registrar's replies that are past message-retention. Returns how many.
 */
size_t action_log_trim(struct call *call, const char *registrar, size_t limit);

#endif
