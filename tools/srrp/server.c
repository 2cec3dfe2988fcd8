#include "tools/srrp/server.h"

#include "common/base/text.h"
#include "common/wire/wire.h"

#include <string.h>

#define HOST_LIMIT 254

bool server_parse(struct arena *arena, const char *text, struct server *server)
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
    const char *port = colon ? colon + 1 : WIRE_PORT;
    int64_t number;
    if (!text_is_word(host, "-_.:%", HOST_LIMIT) ||
        !text_parse_number(port, 1, UINT16_MAX, &number))
        return false;
    const char *label = strchr(host, ':') ? text_join(arena, "[", host, "]:", port)
                                          : text_join(arena, host, ":", port);
    *server = (struct server){host, port, label};
    return true;
}
