/* Which attributes there are, and which of them a command takes. */
#ifndef SRRP_ATTRIBUTES_H
#define SRRP_ATTRIBUTES_H

#include "srrpd/srrp/request.h"

/* Puts each line's value under its attribute. Refuses one that is unknown, repeated or missing. */
bool srrp_sort_attributes(struct srrp_request *request);

/* The first value of an attribute as it was sent, or NULL. */
const char *srrp_value(const struct srrp_request *request, enum srrp_attribute attribute);

const char *srrp_attribute_name(enum srrp_attribute attribute);

/*
 * The request in one spelling, whatever the order and letter case of its lines. It has no secret.
 */
const char *srrp_canonical_text(const struct srrp_request *request);

#endif
