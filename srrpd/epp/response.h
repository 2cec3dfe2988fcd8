/* Writes a <response> or a <greeting> as one frame, into an empty buffer. */
#ifndef EPP_RESPONSE_H
#define EPP_RESPONSE_H

#include "srrpd/epp/refusal.h"

void epp_write_response(struct buffer *out, struct epp_request *request, struct epp_result result);
void epp_write_greeting(struct buffer *out, const struct config *config);

#endif
