/*
 * Finds the variants of a label among labels that are sorted by their stored form, without reading
 * them all and without listing the variants, of which a Chinese label can have millions.
 *
 * Punycode writes a label's ASCII characters, and then inserts the others from the lowest code
 * point up. What it has written at any step is a prefix of the stored form. So the search builds
 * the variants in that order, and gives up on a branch when few or no labels have its prefix.
 */
#ifndef IDN_VARIANT_SEARCH_H
#define IDN_VARIANT_SEARCH_H

#include "common/base/list.h"
#include "common/idn/table.h"

struct idn_search {
    /* Adds all labels that start with `prefix`. If they are many, it returns false in its place. */
    bool (*list)(void *argument, const char *prefix, struct list *labels);
    /*
     * Is given each variant that is among the labels, perhaps twice, and some that are not. It is
     * never given the label itself. Returns whether to go on.
     */
    bool (*visit)(void *argument, const char *variant);
    void *argument;
};

/* Returns false if it gave up at IDN_STEP_LIMIT, and so may have missed a variant. */
bool idn_search_variants(const struct idn_table *table, const struct idn_label *label,
                         const struct idn_search *search);

#endif
