/* How a refused command is reported: its code, the element that it is put down to, and why. */
#ifndef EPP_REFUSAL_H
#define EPP_REFUSAL_H

#include "srrpd/epp/request.h"

struct epp_result {
    int code;
    const struct xml_element *element; /* may be NULL */
    const char *reason;                /* NULL for a success */
};

struct epp_result epp_result_of_refusal(struct epp_request *request);

#endif
