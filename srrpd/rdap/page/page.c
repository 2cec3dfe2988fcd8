#include "srrpd/rdap/page/page.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/name.h"
#include "srrpd/rdap/notices.h"
#include "srrpd/rdap/page/cards.h"
#include "srrpd/rdap/page/html.h"
#include "srrpd/rdap/page/style.h"

#include <ctype.h>
#include <string.h>

#define TYPED_CHARACTERS_SHOWN 300

/* What the page is about, and what it says of that in a word and in a sentence. */
struct summary {
    const char *heading;
    const char *name; /* in its stored form, if the heading is a name */
    const char *verdict, *sentence;
    const char *tone; /* a class of the style sheet */
};

static const char *as_sentence(struct arena *arena, const char *description)
{
    char *sentence = text_join(arena, description, ".");
    sentence[0] = (char)toupper((unsigned char)sentence[0]);
    return sentence;
}

static struct summary summary_of_name(const struct query *query, const char *name,
                                      const char *verdict, const char *sentence, const char *tone)
{
    return (struct summary){cards_name_for_people(query->arena, name), name, verdict, sentence,
                            tone};
}

static struct summary summary_of_unregistered(const struct query *query)
{
    const char *name = query->unregistered;
    if (query->availability == AVAILABILITY_FREE)
        return summary_of_name(
            query, name, "Free",
            "No one has registered this name. A registrar can register it for you.", "free");
    if (query->availability == AVAILABILITY_RESERVED)
        return summary_of_name(
            query, name, "Reserved",
            "This name is not registered, and is not available for registration.", "reserved");
    return summary_of_name(query, name, query->problem.title,
                           query->availability == AVAILABILITY_INVALID
                               ? "Names are not registered at this level."
                               : "This registry does not keep names with that ending, so it cannot "
                                 "say whether this one is free.",
                           "problem");
}

static struct summary summary_of(const struct query *query)
{
    const struct problem *problem = &query->problem;
    if (query->unregistered)
        return summary_of_unregistered(query);
    if (problem->status)
        return (struct summary){.heading = problem->status == HTTP_NOT_FOUND
                                               ? "Nothing found"
                                               : "That could not be looked up",
                                .sentence = as_sentence(query->arena, problem->description),
                                .tone = "problem"};
    if (query->domain)
        return summary_of_name(query, query->domain->name, "Registered", "This name is taken.",
                               "registered");
    if (query->host)
        return summary_of_name(query, query->host->name, "Name server",
                               "This is a host that answers DNS queries for domains.",
                               "registered");
    if (query->registrar)
        return (struct summary){.heading = query->registrar->details.name};
    return (struct summary){.heading = query->hosts ? query->subject : "Look up a domain name"};
}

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

static void add_summary(struct buffer *out, const struct summary *summary)
{
    buffer_add(out, "<h1>");
    html_add_isolated(out, summary->heading);
    buffer_add(out, "</h1>\n");
    /* Two names in Unicode can look alike, but not their ASCII forms. */
    if (summary->name && !text_equal(summary->name, summary->heading))
        html_add(out, "<p class=\"quiet\">In ASCII: <code>", summary->name, "</code></p>\n");
    if (!summary->sentence)
        return;
    html_add(out, "<p class=\"verdict ", summary->tone, "\">");
    if (summary->verdict)
        html_add(out, "<strong>", summary->verdict, ".</strong> ");
    html_add(out, "", summary->sentence, "</p>\n");
}

static void add_introduction(struct buffer *out, const struct query *query)
{
    const struct config *config = query->config;
    buffer_add(out,
               "<p>See whether a name is registered, free or reserved, and who its registrar is. "
               "This registry keeps the names that end in ");
    for (size_t i = 0; i < config->zone_count; i++) {
        if (i > 0)
            buffer_add(out, i + 1 < config->zone_count ? ", " : " or ");
        html_add_isolated(out,
                          text_join(query->arena, ".",
                                    cards_name_for_people(query->arena, config->zones[i].name)));
    }
    buffer_add(out, ".</p>\n");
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

/* A notice's link is left out if it only leads to the help, which has the same notice. */
static void add_notice(struct buffer *out, const struct query *query, const struct notice *notice)
{
    bool is_of_help = text_equal(notice->link, notices_help_url(query));
    buffer_add(out, "<h2>");
    html_add_link(out, is_of_help ? NULL : notice->link, notice->title);
    buffer_add(out, "</h2>\n");
    for (size_t i = 0; i < notice->description.count; i++)
        html_add(out, "<p dir=\"auto\">", notice->description.items[i], "</p>\n");
}

static void add_footer(struct buffer *out, const struct query *query)
{
    struct notices notices = notices_of(query);
    buffer_add(out, "<footer><p>As of ");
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
    add_summary(out, &summary);
    if (is_front_page) {
        add_introduction(out, query);
        add_search_box(out, query);
    } else if (!query->problem.status) {
        cards_write(out, query);
    }
    add_json_link(out, query);
    buffer_add(out, "</main>\n");
    add_footer(out, query);
    buffer_add(out, "</body></html>\n");
}
