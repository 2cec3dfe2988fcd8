/* The attributes of each successful reply, from the request's outcome. */
#ifndef SRRP_BODY_H
#define SRRP_BODY_H

#include "srrpd/srrp/request.h"

typedef void srrp_body(struct buffer *out, const struct srrp_request *request);

srrp_body srrp_body_terms, srrp_body_domain, srrp_body_availability, srrp_body_new_cluster,
    srrp_body_cluster, srrp_body_new_contact, srrp_body_contact, srrp_body_listing,
    srrp_body_defaults, srrp_body_server, srrp_body_account;

/* Returns whether QUERY DOMAIN has an attribute of this name, which get-specific can ask for. */
bool srrp_body_can_give(const char *word);

/* Returns whether any of the words of get-specific asks for a price. */
bool srrp_body_wants_prices(const struct list *wanted);

#endif
