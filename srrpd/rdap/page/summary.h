/* What a page is about, and what it says of that in a word and in a sentence. */
#ifndef RDAP_PAGE_SUMMARY_H
#define RDAP_PAGE_SUMMARY_H

#include "srrpd/rdap/query.h"

/* Each member but the heading may be NULL. */
struct summary {
    const char *heading;
    const char *name; /* in its stored form, if the heading is a name */
    const char *verdict, *sentence;
    const char *tone; /* a class of the style sheet */
};

struct summary summary_of(const struct query *query);

#endif
