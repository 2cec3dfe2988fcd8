/* What the records of domains and hosts keep for the zone, beside name servers, glue and DS. */
#ifndef SCHEMA_ZONE_FIELDS_H
#define SCHEMA_ZONE_FIELDS_H

#include "common/dns/dnskey.h"
#include "common/dns/ttl.h"

#define KEYS "dnskey", AT(LIST, keys), .valid = dnskey_is_valid
#define TTLS "ttl", AT(LIST, ttls), .valid = ttl_is_valid

#endif
