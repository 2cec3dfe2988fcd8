/* A domain between two changes, as the actor may see it, with who made the first of them. */
#ifndef OPERATIONS_DOMAIN_VERSION_H
#define OPERATIONS_DOMAIN_VERSION_H

#include "common/registry/objects/view.h"
#include "common/registry/schema/event_table.h"

/* A part for these functions, beside those of enum view_part: the members from `from` on. */
#define VIEW_AUDIT (1 << 16)

struct audit {
    int64_t author;               /* a registrar's number, the operator's or the life cycle's */
    const char *action_id, *text; /* each may be NULL */
};

struct domain_version {
    const char *name;
    const struct domain_view *view; /* NULL if the name was not registered */
    int64_t from, until;            /* the second is 0 for the present version */
    struct audit audit;             /* for the sponsor of that time alone */
    int64_t number, next; /* of the events at which it starts and ends; the second may be 0 */
    bool is_intermediate; /* the request that made it went on to make the next one */
};

struct audit domain_version_audit_of(struct call *call, const struct event *event);

struct domain_version domain_version_present(struct call *call, const char *name, unsigned parts);

/* The present version as the public sees it, whoever asks. */
struct domain_version domain_version_public(struct call *call, const char *name, unsigned parts);

/* The version that starts at the event with this number. It always has VIEW_AUDIT. */
struct domain_version domain_version_at(struct call *call, const char *name, int64_t number,
                                        unsigned parts);

#endif
