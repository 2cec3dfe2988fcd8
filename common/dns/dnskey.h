/* DNSKEY records as text: FLAGS PROTOCOL ALGORITHM KEY, with the key in base64. */
#ifndef DNS_DNSKEY_H
#define DNS_DNSKEY_H

#include "common/base/list.h"

#define DNSKEY_BYTE_LIMIT 2048

/* The public key in base64 without white space; or NULL if it is not base64, empty or too long. */
const char *dnskey_parse_public_key(struct arena *arena, const char *text);

/* Returns whether the text is a record in its stored spelling. */
bool dnskey_is_valid(struct arena *arena, const char *text);

/* The SHA-256 DS record of a valid record at `owner`, in the spelling that ds_parse gives. */
const char *dnskey_make_ds(struct arena *arena, const char *owner, const char *record);

/* The one of the records that dnskey_make_ds turns into `ds`; or NULL. */
const char *dnskey_find(struct arena *arena, const char *owner, const struct list *records,
                        const char *ds);

/*
 * Returns whether the DS record can be that of the key. The key tag and the algorithm are always
 * compared, and the digest if it is SHA-256.
 */
bool dnskey_matches_ds(struct arena *arena, const char *owner, const char *record, const char *ds);

#endif
