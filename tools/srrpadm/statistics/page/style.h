/* The page's style sheet. */
#ifndef PAGE_STYLE_H
#define PAGE_STYLE_H

/* Each is a part of it. Ends with NULL. */
extern const char *const page_style[];

#endif
