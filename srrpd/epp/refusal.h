/* How a refused command is reported: its code, the element that it is put down to, and why. */
#ifndef EPP_REFUSAL_H
#define EPP_REFUSAL_H

#include "srrpd/epp/request.h"

struct epp_result {
    int code;
    const struct xml_element *element; /* may be NULL */
    const char *reason;                /* NULL for a success */
};

/*
 * A refusal by the registry has no element, so one is chosen among those that the command's rows
 * list for the result, or else among the object's names or ids:
 *
 *   1. the one whose value, or whose role as a contact, the reason quotes;
 *   2. if it quotes none, the one that the first row with any in the request is for.
 *
 * Where that leaves several, the reply has only their name, or the command's if their names differ.
 */
struct epp_result epp_result_of_refusal(struct epp_request *request);

#endif
