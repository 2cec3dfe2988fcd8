#include "common/epp/namespaces.h"

#include "common/base/text.h"

#include <string.h>

#define IETF "urn:ietf:params:xml:ns:"

/* Some clients know the objects and secDNS by these very prefixes. */
const struct xml_namespace epp_namespaces[] = {
    [EPP_CORE] = {IETF "epp-1.0", ""},
    [EPP_DOMAIN] = {IETF "domain-1.0", "domain"},
    [EPP_HOST] = {IETF "host-1.0", "host"},
    [EPP_CONTACT] = {IETF "contact-1.0", "contact"},
    [EPP_SECDNS] = {IETF "secDNS-1.1", "secDNS"},
    [EPP_RGP] = {IETF "rgp-1.0", "rgp"},
    [EPP_FEE] = {IETF "epp:fee-1.0", "fee"},
    [EPP_CHANGE_POLL] = {IETF "changePoll-1.0", "changePoll"},
    [EPP_LOGIN_SECURITY] = {IETF "epp:loginSec-1.0", "loginSec"},
    [EPP_SECURE_AUTH] = {IETF "epp:secure-authinfo-transfer-1.0", "secureAuth"},
    [EPP_UNHANDLED] = {IETF "epp:unhandled-namespaces-1.0", "unhandled"},
    [EPP_TTL] = {IETF "epp:ttl-1.0", "ttl"},
    [EPP_NAMESPACES] = {0},
};

static bool has_contacts(const struct config *config)
{
    for (size_t i = 0; i < config->zone_count; i++)
        if (config->zones[i].contacts != CONFIG_CONTACTS_NONE)
            return true;
    return config->zone_count == 0;
}

bool epp_is_offered(const struct config *config, enum epp_namespace which)
{
    if (which == EPP_HOST)
        return config->epp_host_form == CONFIG_HOST_OBJECTS;
    if (which == EPP_CONTACT)
        return has_contacts(config);
    return which < EPP_NAMESPACES;
}

bool epp_is_object(enum epp_namespace which)
{
    return which == EPP_DOMAIN || which == EPP_HOST || which == EPP_CONTACT;
}

enum epp_namespace epp_namespace_of_uri(const char *uri)
{
    enum epp_namespace which = EPP_CORE;
    while (which < EPP_NAMESPACES && !text_equal(epp_namespaces[which].uri, uri))
        which++;
    return which;
}

enum epp_namespace epp_namespace_of_name(const char *name)
{
    if (*name == '{')
        return EPP_NAMESPACES;
    const char *colon = strchr(name, ':');
    size_t length = colon ? (size_t)(colon - name) : 0;
    for (enum epp_namespace which = EPP_CORE; which < EPP_NAMESPACES; which++) {
        const char *prefix = epp_namespaces[which].prefix;
        if (strncmp(prefix, name, length) == 0 && !prefix[length])
            return which;
    }
    return EPP_NAMESPACES;
}

void epp_open_declared(struct xml_writer *writer, const char *name)
{
    const struct xml_namespace *row = &epp_namespaces[epp_namespace_of_name(name)];
    xml_open(writer, name);
    if (*row->prefix)
        xml_set(writer, text_join(writer->out->arena, "xmlns:", row->prefix), row->uri);
}
