/* The namespaces of an escrow deposit (RFC 8909 and RFC 9022). */
#ifndef DEPOSIT_NAMESPACES_H
#define DEPOSIT_NAMESPACES_H

#include "common/xml/reader.h"

enum deposit_namespace {
    DEPOSIT_RDE,
    DEPOSIT_HEADER,
    DEPOSIT_DOMAIN,
    DEPOSIT_HOST,
    DEPOSIT_CONTACT,
    DEPOSIT_REGISTRAR,
    DEPOSIT_NNDN,
    DEPOSIT_IDN,
    DEPOSIT_EPP_PARAMS,
    DEPOSIT_POLICY,
    DEPOSIT_REPORT,
    /* EPP's own, whose elements stand within a deposit's objects. */
    DEPOSIT_EPP_CORE,
    DEPOSIT_EPP_DOMAIN,
    DEPOSIT_EPP_CONTACT,
    DEPOSIT_EPP_SECDNS,
    DEPOSIT_NAMESPACES,
};

/* By enum deposit_namespace, with the RFCs' prefixes. Ends with a NULL uri. */
extern const struct xml_namespace deposit_namespaces[];

#endif
