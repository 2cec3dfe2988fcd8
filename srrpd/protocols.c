/* The protocols that the server speaks. A new one is a folder, and a row here. */
#include "srrpd/session/session.h"

#include <strings.h>

extern const struct protocol srrp_protocol, rrp_protocol, whois_protocol;

const struct protocol *protocol_find(const char *name)
{
    static const struct protocol *const protocols[] = {&srrp_protocol, &rrp_protocol,
                                                       &whois_protocol};
    for (size_t i = 0; i < COUNT(protocols); i++)
        if (strcasecmp(protocols[i]->name, name) == 0)
            return protocols[i];
    return NULL;
}
