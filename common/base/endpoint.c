#include "common/base/endpoint.h"

#include "common/base/text.h"

#include <string.h>

#define HOST_LIMIT 254

bool endpoint_parse(struct arena *arena, const char *text, const char *usual_port,
                    struct endpoint *endpoint)
{
    char *host = arena_string(arena, text), *colon = strchr(host, ':');
    if (*host == '[') {
        char *end = strchr(++host, ']');
        if (!end || (end[1] && end[1] != ':'))
            return false;
        *end = '\0';
        colon = end[1] ? end + 1 : NULL;
    } else if (colon != strrchr(host, ':')) {
        colon = NULL; /* a bare IPv6 address */
    }
    if (colon)
        *colon = '\0';
    const char *port = colon ? colon + 1 : usual_port;
    int64_t number;
    if (!port || !text_is_word(host, "-_.:%", HOST_LIMIT) ||
        !text_parse_number(port, usual_port ? 1 : 0, UINT16_MAX, &number))
        return false;
    const char *label = strchr(host, ':') ? text_join(arena, "[", host, "]:", port)
                                          : text_join(arena, host, ":", port);
    *endpoint = (struct endpoint){host, port, label};
    return true;
}
