/*
 * Finds the domains of the registrar that asks, a bounded step in each transaction, so that a
 * search of a million holds up no one. They come in the order of their keys: by zone, then by name.
 * Another registrar's domain is found only by its exact name, or if the caller had it in the range
 * that is tested.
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

    /* The versions to take. Without this range, the present one is taken, even if the name is free
     * now. */
    struct date_range shown;
    /* The versions of which one must pass. Without it, those that are shown. */
    struct date_range tested;
    /* The domain must have changed in this range. */
    struct date_range changed;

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
    char name[SEARCH_NAME_SIZE]; /* of the domain that is being read, or was read last */
    enum {
        SEARCH_BETWEEN_DOMAINS,
        SEARCH_TESTING,
        SEARCH_TAKING,
    } phase;
    int64_t first,
        next; /* the numbers of the first version that matters, and of the next to read */
    bool has_passed, has_changed;
    bool was_own; /* the caller was its sponsor in the range */
    bool ended;
};

/* Takes one step. Returns whether there is another. */
bool domain_search_step(struct call *call, const struct domain_search *search,
                        struct search_place *place);

#endif
