/* Reads a domain's DS records and keys (RFC 5910). */
#ifndef DEPOSIT_DNSSEC_H
#define DEPOSIT_DNSSEC_H

#include "tools/srrpadm/import/deposit/shape.h"

/* The children of <rdeDomain:secDNS>. */
extern const struct deposit_part deposit_dnssec_parts[];

/* Sets `ds` and `keys`. Each key gives a DS record. A bad record is a fault. */
void deposit_read_dnssec(const struct deposit_object *object, struct domain *domain);

#endif
