/* The elements that a check of fees and the commands which charge them have in common. */
#ifndef EPP_FEE_VALUES_H
#define EPP_FEE_VALUES_H

#include "common/registry/operations/spending.h"
#include "srrpd/epp/request.h"

/* Refuses a <fee:currency> within `parent` that is not the registry's. */
bool epp_check_currency(struct epp_request *request, const struct xml_element *parent);

/* Adds an element such as "fee:creData" to the reply, with the currency as its first child. */
struct xml_writer *epp_add_fee_part(struct epp_request *request, const char *name);

/* Adds <fee:period>, unless the schema cannot hold it. Whole years are years, unless `in_months`.
 */
void epp_write_fee_period(struct xml_writer *writer, int64_t months, bool in_months);

/* Adds a <fee:fee> for each charge, and then a <fee:credit> for each refund. */
void epp_write_fees(struct xml_writer *writer, const struct fees *fees);

#endif
