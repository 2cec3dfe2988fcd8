/* What several kinds of RDAP object have: names, statuses, links and events. */
#ifndef RDAP_JSON_MEMBERS_H
#define RDAP_JSON_MEMBERS_H

#include "common/base/json.h"
#include "srrpd/rdap/query.h"

/* ldhName, and unicodeName if the name has an A-label. */
void members_write_name(struct json *json, const char *name);

/* The member "status", in the words of RFC 8056. */
void members_write_statuses(struct json *json, unsigned statuses);

struct link {
    const char *context; /* the URL that the link is from, which RDAP calls its value */
    const char *relation, *target, *type;
};

/* These three write one item of "links" or of "events". */
void members_write_link(struct json *json, struct link link);
void members_write_self_link(struct json *json, const struct query *query, enum query_kind kind,
                             const char *subject);

/* Writes nothing for a time of 0. */
void members_write_event(struct json *json, const char *action, int64_t time);

#endif
