/*
 * Finds the domains of the registrar that asks, a bounded step in each transaction, so that a
 * search of a million holds up no one. They come in the order of their keys: by zone, then by name.
 * Another registrar's domain is found only by its exact name.
 */
#ifndef OPERATIONS_DOMAIN_SEARCH_H
#define OPERATIONS_DOMAIN_SEARCH_H

#include "common/base/date.h"
#include "common/registry/operations/domain_version.h"

enum search_answer {
    SEARCH_TAKE, /* the domain's versions are wanted */
    SEARCH_SKIP,
    SEARCH_STOP,
};

struct domain_search {
    /* A domain must have one of the names or fit one of the patterns. With neither, all do. */
    struct list names, patterns;

    /* Without these three, only the present version counts. */
    struct date_range
        shown; /* the versions to take. With it, domains that were lost since are found too */
    struct date_range tested;  /* the versions of which one must pass; by default the shown ones */
    struct date_range changed; /* a version must start in it */

    unsigned parts; /* of the views */
    void *argument;
    bool (*passes)(const struct domain_version *version, void *argument); /* may be NULL */
    enum search_answer (*take_domain)(const char *name, void *argument);
    void (*take_version)(const struct domain_version *version,
                         void *argument); /* only after SEARCH_TAKE */
};

#define SEARCH_NAME_SIZE 256

/* Start with zeroes. It holds no pointer, and so lasts from one transaction to the next. */
struct search_place {
    char name[SEARCH_NAME_SIZE]; /* the domain that was come to last */
    enum {
        SEARCH_BETWEEN_DOMAINS,
        SEARCH_TESTING,
        SEARCH_TAKING,
    } phase;
    int64_t first,
        next; /* the numbers of the first version that matters, and of the next to read */
    int64_t last_registered; /* the number of the latest version read in which there was a domain */
    bool has_passed, has_changed;
    bool ended;
};

/* Takes one step. Returns whether there is another. */
bool domain_search_step(struct call *call, const struct domain_search *search,
                        struct search_place *place);

#endif
