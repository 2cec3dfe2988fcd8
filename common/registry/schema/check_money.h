/* What `srrpadm check` verifies of accounts, ledgers, invoice marks and prices. */
#ifndef SCHEMA_CHECK_MONEY_H
#define SCHEMA_CHECK_MONEY_H

#include "common/registry/schema/checker.h"

void check_account(struct checker *checker, const void *record);
void check_ledger_entry(struct checker *checker, const void *record);
void check_invoice_mark(struct checker *checker, const void *record);
void check_price(struct checker *checker, const void *record);

#endif
