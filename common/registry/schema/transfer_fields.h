/* What the records of domains and contacts keep of their transfers. */
#ifndef SCHEMA_TRANSFER_FIELDS_H
#define SCHEMA_TRANSFER_FIELDS_H

#include "common/base/common.h"

/* What the request for a domain's pending transfer came with. */
struct transfer_terms {
    int64_t months;   /* to add when the transfer completes */
    int64_t has_auth; /* the domain's secret, so that it is approved if it times out */
};

#define TRANSFER_TERMS_FIELDS                                                                      \
    {"transfer-months", AT(NUMBER, transfer_terms.months)},                                        \
    {                                                                                              \
        "transfer-has-auth", FLAG(transfer_terms.has_auth)                                         \
    }

/* How the latest transfer ended. */
struct transfer_outcome {
    int64_t settled;
};

#define LAST_TRANSFER_FIELDS                                                                       \
    {                                                                                              \
        "last-transfer-settled", AT(TIME, last_transfer.settled)                                   \
    }

#endif
