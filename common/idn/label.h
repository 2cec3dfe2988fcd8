/* A label as Unicode code points, which is the form that IDN tables speak of. */
#ifndef IDN_LABEL_H
#define IDN_LABEL_H

#include "common/base/arena.h"

#define IDN_LABEL_LIMIT 63
#define IDN_PREFIX "xn--"
#define IDN_LAST_ASCII 0x7f

struct idn_label {
    uint32_t points[IDN_LABEL_LIMIT];
    size_t length;
};

/*
 * A set of places in a label, a bit for each. Place 0 is before the first code point, and place
 * `length` is after the last.
 */
typedef uint64_t idn_places;
#define IDN_PLACE(number) ((idn_places)1 << (number))

/* Reads one label in its stored form. Returns false for an xn-- label that is not Punycode. */
bool idn_label_decode(struct arena *arena, const char *stored, struct idn_label *label);

/* The stored form. Nothing is checked, so it may be too long or break IDNA2008. */
const char *idn_label_encode(struct arena *arena, const struct idn_label *label);

#endif
