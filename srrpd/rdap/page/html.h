/*
 * The pieces that the page is made of. A parameter named `markup` is written as it is. Every other
 * is text, and stays text.
 */
#ifndef RDAP_PAGE_HTML_H
#define RDAP_PAGE_HTML_H

#include "common/base/buffer.h"

/* Text between two pieces of markup. */
void html_add(struct buffer *out, const char *markup_before, const char *text,
              const char *markup_after);

/* Someone else's text, in whichever direction it runs, without effect on what is around it. */
void html_add_isolated(struct buffer *out, const char *text);

/* A link. With a `url` of NULL, only its text. */
void html_add_link(struct buffer *out, const char *url, const char *text);

/* A card is a section with a heading. */
void html_begin_card(struct buffer *out, const char *heading);
void html_end_card(struct buffer *out);

/* Each adds a term and its value to a <dl>, or nothing for a value of NULL or 0. */
void html_add_row(struct buffer *out, const char *term, const char *value, const char *url);
void html_add_time_row(struct buffer *out, const char *term, int64_t time);

/* As in "15 January 2030, 12:00 UTC". */
void html_add_time(struct buffer *out, int64_t time);

#endif
