/* The page's style sheet, which is inside the page. */
#ifndef RDAP_PAGE_STYLE_H
#define RDAP_PAGE_STYLE_H

#include "common/base/arena.h"

extern const char style_sheet[];

/* Its SHA-256 in base64, by which the Content-Security-Policy allows it and no other. */
const char *style_hash(struct arena *arena);

#endif
