#include "common/registry/schema/ban.h"

#include <stddef.h>

const char *const ban_words[] = {
    "clientDeleteProhibited",   "clientRenewProhibited",  "clientTransferProhibited",
    "clientUpdateProhibited",   "serverDeleteProhibited", "serverRenewProhibited",
    "serverTransferProhibited", "serverUpdateProhibited", NULL};
