#include "common/registry/schema/transfer_fields.h"

const char *const transfer_status_words[] = {
    "none",           "clientApproved",  "clientRejected", "clientCancelled",
    "serverApproved", "serverCancelled", "pending",        NULL};

bool transfer_is_approved(enum transfer_status status)
{
    return status == TRANSFER_CLIENT_APPROVED || status == TRANSFER_SERVER_APPROVED;
}
