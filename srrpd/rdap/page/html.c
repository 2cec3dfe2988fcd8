#include "srrpd/rdap/page/html.h"

#include "common/base/date.h"
#include "common/base/escape.h"

#include <time.h>

void html_add(struct buffer *out, const char *markup_before, const char *text,
              const char *markup_after)
{
    buffer_add(out, markup_before);
    escape_html(out, text);
    buffer_add(out, markup_after);
}

void html_add_isolated(struct buffer *out, const char *text)
{
    html_add(out, "<bdi>", text, "</bdi>");
}

void html_add_link(struct buffer *out, const char *url, const char *text)
{
    if (url)
        html_add(out, "<a href=\"", url, "\">");
    html_add_isolated(out, text);
    if (url)
        buffer_add(out, "</a>");
}

void html_begin_card(struct buffer *out, const char *heading)
{
    html_add(out, "<section><h2>", heading, "</h2>\n");
}

void html_end_card(struct buffer *out)
{
    buffer_add(out, "</section>\n");
}

void html_add_row(struct buffer *out, const char *term, const char *value, const char *url)
{
    if (!value)
        return;
    html_add(out, "<dt>", term, "</dt><dd>");
    html_add_link(out, url, value);
    buffer_add(out, "</dd>\n");
}

void html_add_time_row(struct buffer *out, const char *term, int64_t time)
{
    if (!time)
        return;
    html_add(out, "<dt>", term, "</dt><dd>");
    html_add_time(out, time);
    buffer_add(out, "</dd>\n");
}

/* The server never sets a locale, so the month's name is English. */
void html_add_time(struct buffer *out, int64_t time)
{
    struct tm parts;
    char words[64];
    const char *exact = date_format_time(out->arena, time);
    bool has_words = gmtime_r(&(time_t){time}, &parts) &&
                     strftime(words, sizeof words, "%B %Y, %H:%M UTC", &parts) > 0;
    html_add(out, "<time datetime=\"", exact, "\">");
    html_add(out, "", has_words ? arena_format(out->arena, "%d %s", parts.tm_mday, words) : exact,
             "</time>");
}
