/* Whether two given labels are variants of each other. */
#ifndef IDN_VARIANT_PAIR_H
#define IDN_VARIANT_PAIR_H

#include "common/idn/rule.h"

/*
 * Returns whether the labels can be cut into parts, each of which is the same in both, or is mapped
 * from one to the other in either direction. So a label is a variant of itself.
 */
bool idn_are_variants(struct idn_matcher *matcher, const struct idn_label *one,
                      const struct idn_label *other);

#endif
