/* The headers are read in place, since a client can fill one with thousands of items. */
#include "srrpd/http/preference.h"

#include "common/base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define FULL_QUALITY 1000

/* What follows the word in a list with commas, such as its parameters; NULL if it is no item. */
static const char *find_in_list(const char *list, const char *word)
{
    size_t length = strlen(word);
    for (const char *item = list; *item; item = strchrnul(item, ',')) {
        item += strspn(item, "," TEXT_BLANKS);
        if (strncasecmp(item, word, length) == 0 && strchr(",;" TEXT_BLANKS, item[length]))
            return item + length;
    }
    return NULL;
}

/* The same in a header, which may be given on several lines. */
static const char *find_item(const struct http_request *request, const char *name, const char *word)
{
    const char *found = NULL;
    for (size_t i = 0; i < request->header_count && !found; i++)
        if (text_equal(request->headers[i].name, name))
            found = find_in_list(request->headers[i].value, word);
    return found;
}

bool http_keeps_alive(const struct http_request *request)
{
    if (find_item(request, "connection", "close"))
        return false;
    return !request->is_version_1_0 || find_item(request, "connection", "keep-alive");
}

int http_quality(const struct http_request *request, const char *type)
{
    const char *at = find_item(request, "accept", type);
    if (!at)
        return -1;
    for (at += strcspn(at, ",;"); *at == ';'; at += strcspn(at, ",;")) {
        at += strspn(at, ";" TEXT_BLANKS);
        double weight =
            strncasecmp(at, "q=", strlen("q=")) == 0 ? strtod(at + strlen("q="), NULL) : -1;
        if (weight >= 0 && weight <= 1)
            return (int)(weight * FULL_QUALITY);
    }
    return FULL_QUALITY;
}
