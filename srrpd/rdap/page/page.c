#include "srrpd/rdap/page/page.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "srrpd/rdap/notices.h"
#include "srrpd/rdap/page/cards.h"
#include "srrpd/rdap/page/html.h"
#include "srrpd/rdap/page/style.h"
#include "srrpd/rdap/page/summary.h"

#include <string.h>

#define TYPED_CHARACTERS_SHOWN 300

static void add_head(struct buffer *out, const struct query *query, const struct summary *summary)
{
    buffer_add(out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                    "<link rel=\"icon\" href=\"data:,\">\n");
    /* A search engine would otherwise keep a copy of each contact's public fields. */
    if (query->kind != QUERY_HELP)
        buffer_add(out, "<meta name=\"robots\" content=\"noindex, nofollow\">\n");
    html_add(out, "<title>", summary->heading, "");
    if (summary->verdict)
        html_add(out, ": ", summary->verdict, "");
    html_add(out, " \u2013 ", query->config->name, "</title>\n");
    buffer_join(out, "<style>", style_sheet, "</style></head>\n");
}

static void add_search_box(struct buffer *out, const struct query *query)
{
    const char *typed =
        query->typed ? unicode_cut(query->arena, query->typed, TYPED_CHARACTERS_SHOWN) : "";
    html_add(out, "<form role=\"search\" action=\"", query->base_path,
             "\">\n<label for=\"q\">Domain name, name server or IP address</label>\n");
    html_add(
        out, "<div><input id=\"q\" name=\"q\" type=\"search\" value=\"", typed,
        "\" required dir=\"auto\" inputmode=\"url\" autocapitalize=\"none\" spellcheck=\"false\">\n"
        "<button>Look up</button></div></form>\n");
}

static void add_heading(struct buffer *out, const struct query *query,
                        const struct summary *summary)
{
    buffer_add(out, "<h1>");
    html_add_isolated(out, summary->heading);
    buffer_add(out, "</h1>\n");
    if (!summary->name)
        return;
    /* Two names in Unicode can look alike, but not their ASCII forms. */
    if (!text_equal(summary->name, summary->heading))
        html_add(out, "<p class=\"quiet\">Also written <code>", summary->name, "</code></p>\n");
    if (!text_equal(summary->name, query->subject)) {
        buffer_add(out, "<p class=\"quiet\">You asked for ");
        html_add_isolated(out, cards_name_for_people(query->arena, query->subject));
        buffer_add(out, ", which falls under this name.</p>\n");
    }
}

static void add_verdict(struct buffer *out, const struct summary *summary)
{
    html_add(out, "<p class=\"verdict ", summary->tone, "\">");
    if (summary->verdict)
        html_add(out, "<strong>", summary->verdict, "</strong> ");
    html_add(out, "", summary->sentence, "</p>\n");
}

/* A registry of the root zone has no endings to list. */
static void add_endings(struct buffer *out, const struct query *query)
{
    const struct config *config = query->config;
    if (config_find_zone(config, ""))
        return;
    buffer_add(out, "<p>This registry keeps the names that end in ");
    for (size_t i = 0; i < config->zone_count; i++) {
        const char *zone = cards_name_for_people(query->arena, config->zones[i].name);
        if (i > 0)
            buffer_add(out, i + 1 < config->zone_count ? ", " : " or ");
        buffer_add(out, "<b>");
        html_add_isolated(out, text_join(query->arena, ".", zone));
        buffer_add(out, "</b>");
    }
    buffer_add(out, ".</p>\n");
}

/* What to try next, after a name that cannot be a domain here. */
static void add_advice(struct buffer *out, const struct query *query)
{
    const char *name = query->unregistered;
    if (query->availability == AVAILABILITY_OUTSIDE_ZONES) {
        add_endings(out, query);
    } else if (query->availability == AVAILABILITY_INVALID &&
               !config_find_zone(query->config, name)) {
        buffer_add(out, "<p>");
        html_add_link(out, text_join(query->arena, query->base_path, "?q=", name),
                      "Search for what it belongs to");
        buffer_add(out, "</p>\n");
    }
}

/* The search box has no JSON of its own, so the link is to what it has found. */
static const char *path_of_json(const struct query *query)
{
    struct arena *arena = query->arena;
    if (query->domain)
        return query_path_of(arena, QUERY_DOMAIN, query->domain->name);
    if (query->unregistered)
        return query_path_of(arena, QUERY_DOMAIN, query->unregistered);
    if (query->problem.status)
        return NULL;
    if (query->host)
        return query_path_of(arena, QUERY_HOST, query->host->name);
    return query_path_of(arena, query->kind, query->subject);
}

static void add_json_link(struct buffer *out, const struct query *query)
{
    const char *path = path_of_json(query);
    if (!path)
        return;
    buffer_add(out, "<p>");
    html_add_link(out,
                  text_join(query->arena, query->base_path, path, strchr(path, '?') ? "&" : "?",
                            "format=json"),
                  "See this as JSON (RDAP)");
    buffer_add(out, "</p>\n");
}

static void add_paragraphs(struct buffer *out, const struct list *paragraphs)
{
    for (size_t i = 0; i < paragraphs->count; i++)
        html_add(out, "<p dir=\"auto\">", paragraphs->items[i], "</p>\n");
}

/*
 * The help is about RDAP's paths, which few readers want, so it is folded away. Another notice's
 * link is left out if it only leads to the help, which has the same notice.
 */
static void add_notice(struct buffer *out, const struct query *query, const struct notice *notice)
{
    bool links_to_help = text_equal(notice->link, notices_help_url(query));
    if (links_to_help && text_equal(notice->relation, "help")) {
        buffer_add(out, "<details><summary>For programmers</summary>\n");
        add_paragraphs(out, &notice->description);
        buffer_add(out, "</details>\n");
        return;
    }
    buffer_add(out, "<h2>");
    html_add_link(out, links_to_help ? NULL : notice->link, notice->title);
    buffer_add(out, "</h2>\n");
    add_paragraphs(out, &notice->description);
}

static void add_footer(struct buffer *out, const struct query *query)
{
    struct notices notices = notices_of(query);
    buffer_add(out, "<footer>");
    add_json_link(out, query);
    buffer_add(out, "<p>As of ");
    html_add_time(out, query->now);
    buffer_add(out, ".</p>\n");
    for (size_t i = 0; i < notices.count; i++)
        add_notice(out, query, &notices.items[i]);
    buffer_add(out, "</footer>\n");
}

void page_write(struct buffer *out, const struct query *query)
{
    struct summary summary = summary_of(query);
    bool is_front_page = query->kind == QUERY_HELP && !query->problem.status;
    add_head(out, query, &summary);
    buffer_add(out, "<body><header>");
    html_add_link(out, query->base_path, query->config->name);
    if (!is_front_page)
        add_search_box(out, query);
    buffer_add(out, "</header>\n<main>");
    add_heading(out, query, &summary);
    if (summary.sentence)
        add_verdict(out, &summary);
    if (is_front_page) {
        buffer_add(out, "<p>See whether a name is registered, free or reserved, and whom to "
                        "contact about it.</p>\n");
        add_search_box(out, query);
        add_endings(out, query);
    } else if (query->unregistered) {
        add_advice(out, query);
    } else if (!query->problem.status) {
        cards_write(out, query);
    }
    buffer_add(out, "</main>\n");
    add_footer(out, query);
    buffer_add(out, "</body></html>\n");
}
