/* The lines of a WHOIS answer, with the keys that gTLD registries use. */
#ifndef WHOIS_ANSWER_H
#define WHOIS_ANSWER_H

#include "common/base/buffer.h"
#include "common/registry/objects/view.h"

void answer_describe_domain(struct buffer *out, const struct domain_view *domain);
void answer_describe_host(struct buffer *out, const struct host_view *host);

/* Adds nothing if the operator has set no terms of use. */
void answer_add_terms(struct buffer *out, const struct config *config);

#endif
