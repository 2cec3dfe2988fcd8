/* The one pager: every list, report and long job reads a range of keys through it. */
#ifndef SCHEMA_PAGE_H
#define SCHEMA_PAGE_H

#include "common/registry/call/call.h"
#include "common/registry/schema/key.h"

/* A search that costly filters make slow ends its transaction after this long, and goes on in
 * another. */
#define PAGE_STEP_SECONDS 0.005

/* The size of a page for one who has no reason to choose another. */
#define PAGE_ROWS 500

struct page {
    struct store_row *rows;
    size_t count;
    const char *next; /* the key to go on from; NULL on the last page */
};

/* Up to `limit` rows, from just past the key `after`, or from the start if that is NULL. */
struct page page_read(struct call *call, struct range range, const char *after, size_t limit);

/* Up to `limit` rows backwards, from just below the key `before`, or from the end if it is NULL. */
struct page page_read_backwards(struct call *call, struct range range, const char *before,
                                size_t limit);

/* The first key of the range, or NULL if it is empty. */
const char *page_first_key(struct call *call, struct range range);

/*
 * Visits each row of the range, until the call is refused. During a visit the call's arena is a
 * short-lived one, so memory stays bounded however many rows there are.
 */
typedef void row_visitor(struct call *call, struct store_row row, void *argument);
void page_visit_all(struct call *call, struct range range, row_visitor *visit, void *argument);

#endif
