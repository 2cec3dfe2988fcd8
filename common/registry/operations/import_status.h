/* Turns the statuses and transfers of a file into those of a record, and mends what does not fit.
 */
#ifndef OPERATIONS_IMPORT_STATUS_H
#define OPERATIONS_IMPORT_STATUS_H

#include "common/registry/operations/import_step.h"
#include "common/registry/schema/contact_table.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/host_table.h"

/* An imported redemption lasts this long if redemption-period is 0. */
#define IMPORT_REDEMPTION_DAYS 30

/* Each record has the file's other values already. */
void import_status_of_domain(struct import_step *step, struct domain *domain, unsigned statuses);
void import_status_of_host(struct host *host, unsigned statuses);
void import_status_of_contact(struct import_step *step, struct contact *contact, unsigned statuses);

/* The words of the statuses that an import sets, with any pending transfer; or NULL for none. */
const char *import_status_describe(struct arena *arena, unsigned statuses, const char *transfer_to);

#endif
