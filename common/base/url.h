/* URLs of the web (RFC 3986), and their percent-encoding. */
#ifndef BASE_URL_H
#define BASE_URL_H

#include "common/base/arena.h"

struct url {
    const char *scheme;    /* "http" or "https" */
    const char *authority; /* the host, and any port */
    const char *rest;      /* the path, query and fragment; it may be empty */
};

/* Returns whether the text starts with http:// or https://, and then sets `url`. */
bool url_split(struct arena *arena, const char *text, struct url *url);

/* Returns whether the text is a host's name or address in ASCII, with or without a port. */
bool url_is_authority(struct arena *arena, const char *text);

/* An http or https URL with only the characters that a URL may have; or NULL if it is not one. */
const char *url_normalize(struct arena *arena, const char *text);

/* The same for a URL that paths are added to. It has no query or fragment, and ends with a slash.
 */
const char *url_normalize_base(struct arena *arena, const char *text);

/* Percent-encodes all that one segment of a path, or one value of a query, cannot hold. */
const char *url_encode_part(struct arena *arena, const char *text);

/* Percent-encodes all that no path and query can hold. What is encoded already stays as it is. */
const char *url_encode_rest(struct arena *arena, const char *text);

/* The byte for the % and two hexadecimal digits that start the text; or -1 if they do not. */
int url_escaped_byte(const char *text);

/* NULL if a % lacks its two hexadecimal digits, or if they stand for NUL. */
char *url_decode(struct arena *arena, const char *text);

#endif
