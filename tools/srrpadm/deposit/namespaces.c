#include "tools/srrpadm/deposit/namespaces.h"

#define IETF "urn:ietf:params:xml:ns:"

const struct xml_namespace deposit_namespaces[] = {
    [DEPOSIT_RDE] = {IETF "rde-1.0", "rde"},
    [DEPOSIT_HEADER] = {IETF "rdeHeader-1.0", "rdeHeader"},
    [DEPOSIT_DOMAIN] = {IETF "rdeDomain-1.0", "rdeDomain"},
    [DEPOSIT_HOST] = {IETF "rdeHost-1.0", "rdeHost"},
    [DEPOSIT_CONTACT] = {IETF "rdeContact-1.0", "rdeContact"},
    [DEPOSIT_REGISTRAR] = {IETF "rdeRegistrar-1.0", "rdeRegistrar"},
    [DEPOSIT_NNDN] = {IETF "rdeNNDN-1.0", "rdeNNDN"},
    [DEPOSIT_IDN] = {IETF "rdeIDN-1.0", "rdeIDN"},
    [DEPOSIT_EPP_PARAMS] = {IETF "rdeEppParams-1.0", "rdeEppParams"},
    [DEPOSIT_POLICY] = {IETF "rdePolicy-1.0", "rdePolicy"},
    [DEPOSIT_REPORT] = {IETF "rdeReport-1.0", "rdeReport"},
    [DEPOSIT_EPP_CORE] = {IETF "epp-1.0", ""},
    [DEPOSIT_EPP_DOMAIN] = {IETF "domain-1.0", "domain"},
    [DEPOSIT_EPP_CONTACT] = {IETF "contact-1.0", "contact"},
    [DEPOSIT_EPP_SECDNS] = {IETF "secDNS-1.1", "secDNS"},
    [DEPOSIT_NAMESPACES] = {0},
};
