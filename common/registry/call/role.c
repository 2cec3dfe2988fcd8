#include "common/registry/call/role.h"

const char *const srs_role_words[] = {
    "Registrar",    "Registry",       "Whois",        "Query",          "CreateDomain",
    "UpdateDomain", "TransferDomain", "CancelDomain", "UncancelDomain", "UpdateRegistrar",
    "Administer",   "Supervisor",     "Connect",      "ReleaseDomain",  NULL};
