/* What the <check> of domains, hosts and contacts has in common. */
#ifndef EPP_CHECK_H
#define EPP_CHECK_H

#include "srrpd/epp/request.h"

#define EPP_CHECK_LIMIT 500

/*
 * Fills in the request's `checked` from the command's children. `parse` is a function such as
 * epp_parse_name. What it refuses is only reported as not available, with `invalid` as the
 * reason. But a text that is shorter or longer than the schema allows could not stand in the reply,
 * and refuses the command.
 */
struct epp_check_form {
    const char *(*parse)(struct call *call, const char *what, const char *text);
    const char *invalid;
    size_t least, most; /* characters */
};

void epp_read_check(struct epp_request *request, const struct epp_check_form *form);

/* A command's `write`. */
void epp_write_check(struct epp_request *request);

#endif
