/* What the records of domains and contacts keep of their transfers. */
#ifndef SCHEMA_TRANSFER_FIELDS_H
#define SCHEMA_TRANSFER_FIELDS_H

#include "common/base/common.h"

/* What the request for a domain's pending transfer came with. */
struct transfer_terms {
    int64_t months;   /* to add when the transfer completes */
    int64_t price;    /* quoted for those months, and the most that they may cost */
    int64_t has_auth; /* the domain's secret, so that it is approved if it times out */
};

enum transfer_status {
    TRANSFER_NONE,
    TRANSFER_CLIENT_APPROVED,
    TRANSFER_CLIENT_REJECTED,
    TRANSFER_CLIENT_CANCELLED,
    TRANSFER_SERVER_APPROVED,
    TRANSFER_SERVER_CANCELLED,
    TRANSFER_PENDING, /* only in a view; a record has `transfer_to` instead */
};

/* RFC 5730's words, by enum transfer_status. Ends with NULL. */
extern const char *const transfer_status_words[];

bool transfer_is_approved(enum transfer_status status);

/* How the latest transfer ended. */
struct transfer_outcome {
    int64_t status; /* enum transfer_status */
    const char *losing, *gaining;
    int64_t requested, settled;
    int64_t expires; /* the domain's new expiry, with its time of day; 0 if no period was added */
};

/* For the fields of a table. */
// clang-format off
#define TRANSFER_TERMS_FIELDS                                                                      \
    {"transfer-months", AT(NUMBER, transfer_terms.months)},                                        \
    {"transfer-price", AT(MONEY, transfer_terms.price)},                                           \
    {"transfer-has-auth", FLAG(transfer_terms.has_auth)}

#define LAST_TRANSFER_FIELDS                                                                       \
    {"last-transfer", AT(CHOICE, last_transfer.status), .choices = transfer_status_words},         \
    {"last-transfer-from", AT(TEXT, last_transfer.losing), .valid = field_is_registrar_id},        \
    {"last-transfer-to", AT(TEXT, last_transfer.gaining), .valid = field_is_registrar_id},         \
    {"last-transfer-requested", AT(TIME, last_transfer.requested)},                                \
    {"last-transfer-settled", AT(TIME, last_transfer.settled)},                                    \
    {"last-transfer-expires", AT(TIME, last_transfer.expires)}
// clang-format on

#endif
