#include "common/base/wildcard.h"

#include "common/base/unicode.h"

#include <string.h>
#include <unicase.h>

/* Part of a string, from `at` up to `end`. */
struct span {
    const char *at, *end;
};

static struct span whole(const char *text)
{
    return (struct span){text, text + strlen(text)};
}

/* The next character in lower case. ASCII is most of all text, and needs no call. */
static uint32_t next_folded(const char **at)
{
    unsigned char byte = (unsigned char)**at;
    if (byte >= 0x80)
        return uc_tolower(unicode_next(at));
    ++*at;
    return byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte;
}

/* Only the latest * is ever taken back, so the time is at worst the product of the two lengths. */
static bool match_span(struct span pattern, struct span text)
{
    const char *after_star = NULL, *star_end = NULL;
    while (text.at < text.end) {
        uint32_t wanted = pattern.at < pattern.end ? next_folded(&pattern.at) : 0;
        if (wanted == '*') {
            after_star = pattern.at;
            star_end = text.at;
            continue;
        }
        uint32_t found = next_folded(&text.at);
        if (wanted == '?' || wanted == found)
            continue;
        if (!after_star)
            return false;
        next_folded(&star_end);
        pattern.at = after_star;
        text.at = star_end;
    }
    while (pattern.at < pattern.end && *pattern.at == '*')
        pattern.at++;
    return pattern.at == pattern.end;
}

bool wildcard_is_in(const char *pattern)
{
    return strpbrk(pattern, "*?") != NULL;
}

bool wildcard_match(const char *pattern, const char *text)
{
    return !pattern || match_span(whole(pattern), whole(text ? text : ""));
}

static struct span last_label(struct span name)
{
    const char *dot = memrchr(name.at, '.', (size_t)(name.end - name.at));
    return (struct span){dot ? dot + 1 : name.at, name.end};
}

bool wildcard_match_name(const char *pattern, const char *name)
{
    if (!pattern)
        return true;
    struct span patterns = whole(pattern), labels = whole(name);
    for (;;) {
        struct span wanted = last_label(patterns), found = last_label(labels);
        if (!match_span(wanted, found))
            return false;
        if (wanted.at == pattern)
            return found.at == name || *pattern == '*';
        if (found.at == name)
            return false;
        patterns.end = wanted.at - 1;
        labels.end = found.at - 1;
    }
}
