/* The Error element, and the ErrorId of each of the registry's results. */
#ifndef SRS_ERROR_H
#define SRS_ERROR_H

#include "srrpd/srs/action.h"

struct error {
    const char *id; /* NULL if there is no error */
    const char *description;
    const char *details[2]; /* each may be NULL */
};

/* The error of a refused call. `action` is NULL for a fault of the whole request. */
struct error error_of_call(const struct call *call, const struct action *action);

void error_write(struct xml_writer *xml, const struct error *error);

/* The code for the log: 200 without an error, 500 if a retry may work, and otherwise 400. */
int error_log_code(const struct error *error);

#endif
