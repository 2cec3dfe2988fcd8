/* IPv4 and IPv6 addresses, and ranges of them, as text. */
#ifndef BASE_ADDRESS_H
#define BASE_ADDRESS_H

#include "common/base/list.h"

/* The canonical form (RFC 5952 for IPv6), or NULL. IPv4 octets are decimal, even as 010. */
const char *address_parse(struct arena *arena, const char *text);

/* The canonical form of an in_addr or an in6_addr; NULL for any other family. */
const char *address_format(struct arena *arena, int family, const void *bytes);

/* As address_parse, but an IPv4 peer of an IPv6 socket (::ffff:a.b.c.d) becomes a.b.c.d. */
const char *address_parse_peer(struct arena *arena, const char *text);

/* The canonical form of ADDRESS or ADDRESS/BITS; NULL if it is neither, or has host bits set. */
const char *address_parse_range(struct arena *arena, const char *text);

bool address_in_range(const char *address, const char *range);
bool address_in_any(const char *address, const struct list *ranges);

/* The first of these canonical addresses that is IPv6, or else IPv4; or NULL. */
const char *address_first_of_family(const struct list *addresses, bool ipv6);

/* Whether IANA sets the address aside, so that it cannot serve the public. */
bool address_is_restricted(const char *address);

/* Whether it is one of the restricted addresses that are set aside for examples. */
bool address_is_for_documentation(const char *address);

/*
 * Why no network could reach a single host at this address: "unspecified", "link-local",
 * "multicast" or "broadcast". NULL for any other address, even a private or a loopback one.
 */
const char *address_unusable_kind(const char *address);

#endif
