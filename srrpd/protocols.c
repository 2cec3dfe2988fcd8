#include "srrpd/protocols.h"

#include "srrpd/epp/protocol.h"
#include "srrpd/rdap/protocol.h"
#include "srrpd/rrp/protocol.h"
#include "srrpd/srrp/protocol.h"
#include "srrpd/srs/protocol.h"
#include "srrpd/whois/whois.h"

#include <strings.h>

const struct protocol *protocol_find(const char *name)
{
    static const struct protocol *const protocols[] = {&srrp_protocol,  &rrp_protocol,
                                                       &whois_protocol, &epp_protocol,
                                                       &srs_protocol,   &rdap_protocol};
    for (size_t i = 0; i < COUNT(protocols); i++)
        if (strcasecmp(protocols[i]->name, name) == 0)
            return protocols[i];
    return NULL;
}
