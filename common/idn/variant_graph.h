/*
 * All variants of a label, as a graph in which each path from the first node to the last spells
 * one. Its size is the sum of the variants of the label's parts, where a list would be the product.
 * Contexts are left out, so it may have more than the true variants.
 *
 * It answers questions about a draft: those code points of a variant that have been chosen so far.
 */
#ifndef IDN_VARIANT_GRAPH_H
#define IDN_VARIANT_GRAPH_H

#include "common/idn/rule.h"

#define IDN_EVERY_POINT UINT32_MAX

struct idn_graph;

/* NULL if the label has no variant. */
struct idn_graph *idn_graph_make(struct arena *arena, struct idn_matcher *matcher,
                                 const struct idn_label *label);

/* The lowest code point in the graph that is at least `floor`; or IDN_EVERY_POINT. */
uint32_t idn_graph_next_point(struct idn_graph *graph, uint32_t floor);

/* Sets the draft that the questions below are about. */
void idn_graph_set_draft(struct idn_graph *graph, const struct idn_label *draft);

/* Returns whether the draft is what remains of a variant without its code points above `ceiling`.
 */
bool idn_graph_has_draft(struct idn_graph *graph, uint32_t ceiling);

/* The ASCII characters that can follow the draft in such a remainder. */
const char *idn_graph_find_letters(struct idn_graph *graph, uint32_t ceiling);

/*
 * The places in the draft at which Punycode could insert `point` next, on its way to a variant. The
 * draft has no higher code point.
 */
idn_places idn_graph_find_insertions(struct idn_graph *graph, uint32_t point);

#endif
