#include "srrpd/rdap/subject.h"

#include "common/base/address.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/name.h"

#include <string.h>

static void parse_name(struct query *query, const char *text)
{
    struct name_fault fault;
    query->subject = name_parse(query->arena, text, &fault);
    if (query->subject)
        return;
    query->fault_if_absent = text_join(query->arena, "not a valid name: ", fault.why);
    query->subject = name_parse_old(query->arena, text, &fault);
    if (!query->subject)
        query_refuse(query, HTTP_BAD_REQUEST, query->fault_if_absent);
}

/* IDNA takes the three dots of East Asian scripts for full stops too. */
static bool has_a_label(struct arena *arena, const char *text)
{
    static const char dots[][4] = {".", "\u3002", "\uff0e", "\uff61"};
    const char *labels = text_join(arena, ".", text);
    for (size_t i = 0; i < COUNT(dots); i++)
        if (strcasestr(labels, text_join(arena, dots[i], "xn--")))
            return true;
    return false;
}

void subject_read_name(struct query *query, const char *text)
{
    if (!text_is_ascii(text) && has_a_label(query->arena, text))
        query_refuse(query, HTTP_BAD_REQUEST, "the name mixes xn-- labels with labels in Unicode");
    else
        parse_name(query, text);
}

void subject_read_address(struct query *query, const char *text)
{
    query->subject = address_parse(query->arena, unicode_trim(arena_string(query->arena, text)));
    if (!query->subject)
        query_refuse(query, HTTP_BAD_REQUEST, "the address must be one whole IPv4 or IPv6 address");
}

/* Without the quotes, brackets and stops of the text that it was copied from. */
static const char *without_punctuation(struct arena *arena, const char *text)
{
    const char *bracket = strchr(text, '<');
    const char *start = bracket && strchr(bracket, '@') ? bracket : text;
    start += strspn(start, "<(\"'.");
    size_t length = strlen(start);
    while (length > 0 && strchr(">)\"',;", start[length - 1]))
        length--;
    /* Reports of abuse write shop[.]example, so that no one follows the link. */
    return text_replace(arena, arena_copy(arena, start, length), "[.]", '.');
}

/* The host in a web address or an e-mail address. Any other text is returned whole. */
static const char *host_within(struct arena *arena, const char *text)
{
    const char *scheme_end = strstr(text, "://");
    const char *start = scheme_end ? scheme_end + strlen("://") : text;
    const char *authority = arena_copy(arena, start, strcspn(start, "/?#"));
    const char *at = strrchr(authority, '@');
    const char *host = at ? at + 1 : authority;
    if (*host == '[')
        return arena_copy(arena, host + 1, strcspn(host + 1, "]"));
    return arena_copy(arena, host, strcspn(host, ":"));
}

/* "kiwi" stands for that name in the first zone, unless it is a zone's own name. */
static const char *with_zone(const struct query *query, const char *text)
{
    const struct config *config = query->config;
    struct name_fault fault;
    const char *name = name_parse(query->arena, text, &fault);
    bool is_label = name ? !strchr(name, '.') : !strchr(text, '.');
    if (!is_label || (name && config_zone_of(config, name)))
        return text;
    return text_join(query->arena, name ? name : text, ".", config->zones[0].name);
}

void subject_read_typed(struct query *query, const char *text)
{
    struct arena *arena = query->arena;
    query->typed = unicode_trim(arena_string(arena, text));
    if (!*query->typed) {
        query->kind = QUERY_HELP;
        return;
    }
    const char *host = host_within(arena, without_punctuation(arena, query->typed));
    query->subject = address_parse(arena, query->typed);
    if (!query->subject)
        query->subject = address_parse(arena, host);
    query->kind = query->subject ? QUERY_ADDRESS : QUERY_TYPED_NAME;
    if (!query->subject)
        parse_name(query, with_zone(query, host));
}
