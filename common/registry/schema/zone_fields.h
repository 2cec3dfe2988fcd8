/* What the records of domains and hosts keep for the zone, beside name servers, glue and DS. */
#ifndef SCHEMA_ZONE_FIELDS_H
#define SCHEMA_ZONE_FIELDS_H

#define KEYS "dnskey", AT(LIST, keys)
#define TTLS "ttl", AT(LIST, ttls)

#endif
