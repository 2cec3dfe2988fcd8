/* OpenPGP's text form (RFC 4880 section 6), and base64. */
#ifndef OPENPGP_ARMOUR_H
#define OPENPGP_ARMOUR_H

#include "common/base/buffer.h"

#define ARMOUR_PUBLIC_KEY "PUBLIC KEY BLOCK"
#define ARMOUR_SECRET_KEY "PRIVATE KEY BLOCK"
#define ARMOUR_SIGNATURE "SIGNATURE"

/*
 * Appends the packets of every armoured block in a file, whatever its encoding, line ends and
 * indentation, and whatever stands around the blocks. A file with no armour is appended as it is.
 * Returns NULL, or what is wrong.
 */
const char *armour_read(const char *bytes, size_t length, struct buffer *packets);

/* One block, with LF line ends. */
const char *armour_write(struct arena *arena, const char *label, const struct buffer *packets);

/* Base64 with its padding, on one line. */
const char *armour_encode(struct arena *arena, const char *bytes, size_t length);
bool armour_decode(const char *base64, struct buffer *out);

#endif
