/* <fee:check>, which adds quotes to a check of domains. These are the parts of its row. */
#ifndef EPP_FEE_CHECK_H
#define EPP_FEE_CHECK_H

#include "srrpd/epp/request.h"

struct epp_fee_check {
    struct fee_question *questions; /* one for each <fee:command> */
    size_t question_count;
    int64_t default_months;
    struct fee_answer *answers; /* one for each name of the check */
};

extern const struct xml_rule epp_fee_check_rule;

void epp_read_fee_check(struct epp_request *request, const struct xml_element *check, void *data);
void epp_quote_fees(struct call *call, struct epp_request *request, void *data);
void epp_write_fee_check(struct epp_request *request, void *data);

#endif
