/* The roles of the SRS, which say what a registrar may ask by that protocol. */
#ifndef CALL_ROLE_H
#define CALL_ROLE_H

#include "common/base/common.h"

enum srs_role {
    SRS_ROLE_REGISTRAR = 1 << 0, /* may sponsor domains */
    SRS_ROLE_REGISTRY = 1 << 1,  /* may act for the registry, and for any registrar */
    SRS_ROLE_WHOIS = 1 << 2,
    SRS_ROLE_QUERY = 1 << 3,
    SRS_ROLE_CREATE_DOMAIN = 1 << 4,
    SRS_ROLE_UPDATE_DOMAIN = 1 << 5,
    SRS_ROLE_TRANSFER_DOMAIN = 1 << 6,
    SRS_ROLE_CANCEL_DOMAIN = 1 << 7,
    SRS_ROLE_UNCANCEL_DOMAIN = 1 << 8,
    SRS_ROLE_UPDATE_REGISTRAR = 1 << 9,
    SRS_ROLE_ADMINISTER = 1 << 10,
    SRS_ROLE_SUPERVISOR = 1 << 11,
    SRS_ROLE_CONNECT = 1 << 12,
    SRS_ROLE_RELEASE_DOMAIN = 1 << 13,
};

#define SRS_ROLES_ALL ((1 << 14) - 1)
#define SRS_ROLES_BY_DEFAULT                                                                       \
    (SRS_ROLES_ALL & ~(SRS_ROLE_REGISTRY | SRS_ROLE_SUPERVISOR | SRS_ROLE_ADMINISTER))

/* In the order of the bits. Ends with NULL. */
extern const char *const srs_role_words[];

#endif
