#include "common/idn/variant_graph.h"

#include <string.h>

/* Making an edge takes memory, so it counts as this many steps. */
#define STEPS_FOR_AN_EDGE 100

struct edge {
    uint32_t from, to;
    uint32_t point;      /* 0 if the edge adds none */
    idn_places in_draft; /* the places at which the draft has that point */
};

/* Nodes 0 to `last` are the label's places. Further ones lie within variants that are sequences. */
struct idn_graph {
    struct arena *arena;
    struct idn_matcher *matcher;
    struct edge *edges;
    size_t edge_count;
    uint32_t last, node_count;
    bool has_variants;
    bool has_loops; /* a code point may be added anywhere */

    idn_places draft_end;
    /* For each node: the places in the draft that fit a path up to it, and a path on from it. */
    idn_places *before, *after;
};

static void add_edge(struct idn_graph *graph, uint32_t from, uint32_t to, uint32_t point)
{
    graph->edges = arena_grow(graph->arena, graph->edges, graph->edge_count, sizeof *graph->edges);
    graph->edges[graph->edge_count++] = (struct edge){from, to, point, 0};
    idn_matcher_spend(graph->matcher, STEPS_FOR_AN_EDGE);
}

static void add_path(struct idn_graph *graph, uint32_t from, uint32_t to, struct idn_numbers points)
{
    graph->has_variants = true;
    graph->has_loops |= from == to;
    for (size_t i = 0; i + 1 < points.count; i++) {
        add_edge(graph, from, graph->node_count, points.items[i]);
        from = graph->node_count++;
    }
    add_edge(graph, from, to, points.count ? points.items[points.count - 1] : 0);
}

static void add_mappings(struct idn_graph *graph, const struct idn_label *label, uint32_t place,
                         uint32_t first)
{
    const struct idn_table *table = graph->matcher->table;
    struct idn_rows rows = idn_table_find_mappings(table, first);
    for (size_t i = rows.start; i < rows.end && idn_matcher_spend(graph->matcher, 1); i++) {
        const struct idn_mapping *mapping = &table->mappings[i];
        if (mapping->from != mapping->to &&
            idn_table_list_is_at(table, mapping->from, label, place))
            add_path(graph, place, place + (uint32_t)idn_table_list(table, mapping->from).count,
                     idn_table_list(table, mapping->to));
    }
}

struct idn_graph *idn_graph_make(struct arena *arena, struct idn_matcher *matcher,
                                 const struct idn_label *label)
{
    struct idn_graph *graph = arena_allocate(arena, sizeof *graph);
    uint32_t last = (uint32_t)label->length;
    *graph = (struct idn_graph){arena, matcher, .last = last, .node_count = last + 1};
    for (uint32_t place = 0; place < last; place++) {
        add_mappings(graph, label, place, 0);
        add_mappings(graph, label, place, label->points[place]);
        add_edge(graph, place, place + 1, label->points[place]);
    }
    add_mappings(graph, label, last, 0);
    graph->before = arena_allocate(arena, graph->node_count * sizeof *graph->before);
    graph->after = arena_allocate(arena, graph->node_count * sizeof *graph->after);
    return graph->has_variants ? graph : NULL;
}

uint32_t idn_graph_next_point(struct idn_graph *graph, uint32_t floor)
{
    uint32_t next = IDN_EVERY_POINT;
    if (!idn_matcher_spend(graph->matcher, graph->edge_count))
        return next;
    for (size_t i = 0; i < graph->edge_count; i++)
        if (graph->edges[i].point >= floor && graph->edges[i].point < next)
            next = graph->edges[i].point;
    return next;
}

void idn_graph_set_draft(struct idn_graph *graph, const struct idn_label *draft)
{
    graph->draft_end = IDN_PLACE(draft->length);
    idn_matcher_spend(graph->matcher, graph->edge_count * (1 + draft->length / 8));
    for (struct edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++) {
        edge->in_draft = 0;
        for (size_t place = 0; place < draft->length; place++)
            if (draft->points[place] == edge->point)
                edge->in_draft |= IDN_PLACE(place);
    }
}

/* Returns whether any of the places is new. */
static bool add_places(idn_places *set, idn_places places)
{
    bool grows = places & ~*set;
    *set |= places;
    return grows;
}

/* The edges are in order, so without loops one pass is enough. */
static void fill_before(struct idn_graph *graph, uint32_t ceiling)
{
    memset(graph->before, 0, graph->node_count * sizeof *graph->before);
    graph->before[0] = IDN_PLACE(0);
    for (bool again = true; again && idn_matcher_spend(graph->matcher, graph->edge_count);) {
        again = false;
        for (size_t i = 0; i < graph->edge_count; i++) {
            const struct edge *edge = &graph->edges[i];
            idn_places places = graph->before[edge->from];
            if (edge->point && edge->point <= ceiling)
                places = (places & edge->in_draft) << 1;
            again |= add_places(&graph->before[edge->to], places) && graph->has_loops;
        }
    }
}

static void fill_after(struct idn_graph *graph, uint32_t ceiling)
{
    memset(graph->after, 0, graph->node_count * sizeof *graph->after);
    graph->after[graph->last] = graph->draft_end;
    for (bool again = true; again && idn_matcher_spend(graph->matcher, graph->edge_count);) {
        again = false;
        for (size_t i = graph->edge_count; i-- > 0;) {
            const struct edge *edge = &graph->edges[i];
            idn_places places = graph->after[edge->to];
            if (edge->point && edge->point <= ceiling)
                places = (places >> 1) & edge->in_draft;
            again |= add_places(&graph->after[edge->from], places) && graph->has_loops;
        }
    }
}

bool idn_graph_has_draft(struct idn_graph *graph, uint32_t ceiling)
{
    fill_before(graph, ceiling);
    return graph->before[graph->last] & graph->draft_end;
}

const char *idn_graph_find_letters(struct idn_graph *graph, uint32_t ceiling)
{
    struct buffer letters = {.arena = graph->arena};
    fill_before(graph, ceiling);
    for (const struct edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++)
        if (edge->point && edge->point <= IDN_LAST_ASCII &&
            (graph->before[edge->from] & graph->draft_end) &&
            !strchr(buffer_text(&letters), (char)edge->point))
            buffer_add_byte(&letters, (char)edge->point);
    return buffer_text(&letters);
}

/* Equal code points are inserted from left to right, so the draft has only those on the left. */
idn_places idn_graph_find_insertions(struct idn_graph *graph, uint32_t point)
{
    idn_places places = 0;
    fill_before(graph, point);
    fill_after(graph, point - 1);
    for (const struct edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++)
        if (edge->point == point)
            places |= graph->before[edge->from] & graph->after[edge->to];
    return places;
}
