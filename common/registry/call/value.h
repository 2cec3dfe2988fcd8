/*
 * Reads the values of a request into their stored forms. None of this needs the store, so it can
 * run before the transaction. `what` is the value's name in the request, for a refusal.
 */
#ifndef CALL_VALUE_H
#define CALL_VALUE_H

#include "common/registry/call/call.h"

/* Each returns the stored form, or refuses the call and returns NULL. */
const char *value_parse_name(struct call *call, const char *what, const char *text);
const char *value_parse_host_name(struct call *call, const char *what, const char *text);
const char *value_parse_address(struct call *call, const char *what, const char *text);
const char *value_parse_url(struct call *call, const char *what, const char *text);

/* A URL that paths will be added to, as url_normalize_base gives it. */
const char *value_parse_base_url(struct call *call, const char *what, const char *text);

/* Free text is stored as trimmed UTF-8 with no control characters, of 1 to this many bytes. */
#define VALUE_TEXT_LIMIT 400
const char *value_parse_text(struct call *call, const char *what, const char *text);

/*
 * Text in which each run of line breaks and tabs, with the blanks around it, becomes one space. It
 * may be empty, and has at most `limit` bytes. A refusal does not repeat it.
 */
const char *value_parse_line(struct call *call, const char *what, const char *text, size_t limit);

/* Reads an expiry date, as YYYY-MM-DD. */
bool value_parse_expiry(struct call *call, const char *text, int64_t *date);

/* The number that a cluster-id spells, or -1 for an id that no cluster can have. */
int64_t value_parse_cluster_id(struct call *call, const char *text);

/* The hash to store for a domain's transfer secret. An empty or NULL secret gives NULL. */
const char *value_hash_auth(struct call *call, const char *secret);

/* The answer to a question that a request may also leave out. */
enum choice {
    CHOICE_NOT_GIVEN,
    CHOICE_NO,
    CHOICE_YES,
};

#endif
