#include "srrpd/rdap/notices.h"

#include "common/base/text.h"

static struct notice *add_notice(const struct query *query, struct notices *notices,
                                 const char *title, const char *description)
{
    struct notice *notice = &notices->items[notices->count++];
    *notice = (struct notice){.title = title};
    list_add(query->arena, &notice->description, description);
    return notice;
}

static void set_link(struct notice *notice, const char *relation, const char *link)
{
    notice->relation = relation;
    notice->link = link;
}

const char *notices_help_url(const struct query *query)
{
    return text_join(query->arena, query->base_url, query_path_of(query->arena, QUERY_HELP, NULL));
}

static void add_help(const struct query *query, struct notices *notices)
{
    static const char *const lines[][2] = {
        {"domain/NAME", "a domain, by its name in ASCII or in Unicode"},
        {"nameserver/NAME", "a name server"},
        {"entity/REGISTRAR", "a registrar, by its id, its IANA id or its name"},
        {"nameservers?ip=ADDRESS", "the name servers that have an IP address"},
    };
    struct arena *arena = query->arena;
    struct notice *notice =
        add_notice(query, notices, "Help",
                   text_join(arena, "This is the RDAP service of ", query->config->name,
                             ". These addresses give JSON to a program, and a page to a browser."));
    for (size_t i = 0; i < COUNT(lines); i++)
        list_add(arena, &notice->description,
                 text_join(arena, query->base_url, lines[i][0], " gives ", lines[i][1], "."));
    set_link(notice, "help", notices_help_url(query));
}

/* Without terms-url the link is to the help, which a browser shows as a page with the terms. */
static void add_terms(const struct query *query, struct notices *notices)
{
    const struct config *config = query->config;
    bool has_text = config->terms_of_use.count > 0;
    if (!has_text && !config->terms_url && !config->gtld_profile)
        return;
    struct notice *notice = add_notice(query, notices, "Terms of Use",
                                       "Use of this service is subject to the registry's terms.");
    if (has_text)
        notice->description = config->terms_of_use;
    set_link(notice, "terms-of-service",
             config->terms_url ? config->terms_url : notices_help_url(query));
}

/* ICANN's Response Profile fixes every word of these two, in its sections 2.6.3 and 2.10. */
static void add_icann_notices(const struct query *query, struct notices *notices)
{
    set_link(add_notice(
                 query, notices, "Status Codes",
                 "For more information on domain status codes, please visit https://icann.org/epp"),
             "glossary", "https://icann.org/epp");
    set_link(add_notice(query, notices, "RDDS Inaccuracy Complaint Form",
                        "URL of the ICANN RDDS Inaccuracy Complaint Form: https://icann.org/wicf"),
             "help", "https://icann.org/wicf");
}

static void add_truncation(const struct query *query, struct notices *notices)
{
    const char *text =
        text_join(query->arena, "More name servers have this address. Only the first ",
                  text_number(query->arena, LOOKUP_HOST_LIMIT, 1), " are listed.");
    add_notice(query, notices, "Search Limit", text)->type =
        "result set truncated due to excessive load";
}

struct notices notices_of(const struct query *query)
{
    struct notices notices = {0};
    /* As in WHOIS, the terms go with what the registry says of a name, and not with a refusal. */
    if (query->problem.status && query->problem.status != HTTP_NOT_FOUND)
        return notices;
    if (query->kind == QUERY_HELP)
        add_help(query, &notices);
    if (query->hosts && query->hosts->has_more)
        add_truncation(query, &notices);
    add_terms(query, &notices);
    if (query->domain && query->config->gtld_profile)
        add_icann_notices(query, &notices);
    return notices;
}
