/* The notices of an answer, which the JSON and the page both show. */
#ifndef RDAP_NOTICES_H
#define RDAP_NOTICES_H

#include "srrpd/rdap/query.h"

#define NOTICE_LIMIT 4

struct notice {
    const char *title;
    const char *type; /* one that IANA has registered; or NULL */
    struct list description;
    const char *relation, *link; /* of a web page; both NULL if it has none */
};

struct notices {
    struct notice items[NOTICE_LIMIT];
    size_t count;
};

struct notices notices_of(const struct query *query);

/* Where the help is, which is also the page with the terms unless terms-url names another. */
const char *notices_help_url(const struct query *query);

#endif
