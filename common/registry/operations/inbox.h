/*
 * All that the registrar that asks has been told, oldest first: the replies to its own actions, and
 * the messages about what others did. It is read a bounded step in each transaction.
 */
#ifndef OPERATIONS_INBOX_H
#define OPERATIONS_INBOX_H

#include "common/base/date.h"
#include "common/registry/operations/action_log.h"
#include "common/registry/operations/domain_version.h"

enum inbox_kind {
    INBOX_OWN_ACTION,
    INBOX_LOST_DOMAIN, /* it has been transferred away */
    INBOX_DOMAIN,      /* any other message about a domain */
    INBOX_OTHER,       /* about a host, a contact or the registrar; or from format 1 */
};

struct inbox_item {
    enum inbox_kind kind;
    int64_t time;
    struct audit
        audit; /* a message's text is the audit text of its event, or else says what happened */

    const struct action_reply *reply; /* of an own action */
    int64_t event;                    /* of a message; 0 if it is from format 1 */
    const char *name;                 /* of the message's object */
};

struct inbox_search {
    struct date_range range;
    const char *action_id;                                       /* may be NULL */
    bool (*take)(const struct inbox_item *item, void *argument); /* returns whether to go on */
    void *argument;
};

/* The numbers of the last action and the last message that were read. Start with zeroes. */
struct inbox_place {
    bool started;
    int64_t action, message;
};

/* Takes one step. Returns whether there is another. */
bool inbox_step(struct call *call, const struct inbox_search *search, struct inbox_place *place);

#endif
