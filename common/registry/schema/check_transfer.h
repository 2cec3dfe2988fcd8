/* What `check` verifies of the transfers in the records of domains and contacts. */
#ifndef SCHEMA_CHECK_TRANSFER_H
#define SCHEMA_CHECK_TRANSFER_H

#include "common/registry/schema/checker.h"

void check_transfers_of_domain(struct checker *checker, const struct domain *domain);
void check_transfers_of_contact(struct checker *checker, const struct contact *contact);

#endif
