/* A registrar's account. A positive balance is money that the registrar has paid in. */
#ifndef OBJECTS_ACCOUNT_H
#define OBJECTS_ACCOUNT_H

#include "common/registry/schema/ledger_table.h"
#include "common/registry/schema/registrar_table.h"

/* Refuses the call if there is none. */
struct account *account_find(struct call *call, const char *registrar);

/* Adds the entry's signed amount to the balance, and the entry to the ledger. */
bool account_post(struct call *call, struct account *account, struct ledger_entry entry);

/* The registrar's credit limit plus `balance`, or "unlimited". */
const char *account_format_credit(struct arena *arena, const struct registrar *registrar,
                                  int64_t balance);

#endif
