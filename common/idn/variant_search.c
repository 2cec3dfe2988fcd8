#include "common/idn/variant_search.h"

#include "common/base/text.h"
#include "common/idn/variant_graph.h"
#include "common/idn/variant_pair.h"

#include <string.h>

/* Drafts take memory, so each counts as this many steps. */
#define STEPS_FOR_A_DRAFT 100

enum stage {
    STAGE_ASCII_LABEL, /* the draft starts a variant that is all ASCII */
    STAGE_ASCII_PART,  /* it starts the ASCII characters of a variant that has others too */
    STAGE_INSERTIONS,  /* it has all of those, and the lowest of the others */
};

/* One more code point for a draft. */
struct step {
    uint32_t point;
    size_t place;
};

struct steps {
    struct step *items;
    size_t count;
};

struct walk {
    struct arena arena;
    struct idn_matcher matcher;
    struct idn_graph *graph;
    const struct idn_search *search;
    const struct idn_label *label;
    const char *stored; /* the label's stored form */
    bool stopped;
};

static bool goes_on(struct walk *walk)
{
    return !walk->stopped && idn_matcher_spend(&walk->matcher, 0);
}

static void offer(struct walk *walk, const char *stored, const struct idn_label *candidate)
{
    if (!text_equal(stored, walk->stored) &&
        idn_are_variants(&walk->matcher, walk->label, candidate) && goes_on(walk))
        walk->stopped = !walk->search->visit(walk->search->argument, stored);
}

/* Compares each label that has the prefix, if they are few. Returns whether they were. */
static bool offer_listed(struct walk *walk, const char *prefix)
{
    struct list labels = {0};
    if (!walk->search->list(walk->search->argument, prefix, &labels))
        return false;
    for (size_t i = 0; i < labels.count && goes_on(walk); i++) {
        struct idn_label candidate;
        if (idn_label_decode(&walk->arena, labels.items[i], &candidate))
            offer(walk, labels.items[i], &candidate);
    }
    return true;
}

static void add_step(struct walk *walk, struct steps *steps, struct step step)
{
    idn_matcher_spend(&walk->matcher, STEPS_FOR_A_DRAFT);
    steps->items = arena_grow(&walk->arena, steps->items, steps->count, sizeof step);
    steps->items[steps->count++] = step;
}

static void add_insertions(struct walk *walk, const struct idn_label *draft, struct steps *steps)
{
    uint32_t point = IDN_LAST_ASCII + 1;
    for (size_t i = 0; i < draft->length; i++)
        if (draft->points[i] > point)
            point = draft->points[i];
    for (; (point = idn_graph_next_point(walk->graph, point)) != IDN_EVERY_POINT; point++) {
        idn_places places = idn_graph_find_insertions(walk->graph, point);
        for (size_t place = 0; place <= draft->length; place++)
            if (places & IDN_PLACE(place))
                add_step(walk, steps, (struct step){point, place});
        /* If no variant can do without another code point this low, no higher one comes next. */
        if (!idn_graph_has_draft(walk->graph, point))
            break;
    }
}

/* Returns whether the draft can be all the ASCII of a variant that the search has yet to find. */
static bool ends_ascii_part(struct walk *walk, const struct idn_label *draft, const char *prefix)
{
    if (!idn_graph_has_draft(walk->graph, IDN_LAST_ASCII))
        return false;
    /* One read here spares one for each of the first insertions. */
    return draft->length == 0 || !offer_listed(walk, text_join(&walk->arena, prefix, "-"));
}

static struct steps find_steps(struct walk *walk, enum stage stage, const struct idn_label *draft,
                               const char *prefix)
{
    struct steps steps = {0};
    if (draft->length == IDN_LABEL_LIMIT)
        return steps;
    if (stage != STAGE_INSERTIONS) {
        uint32_t ceiling = stage == STAGE_ASCII_LABEL ? IDN_EVERY_POINT : IDN_LAST_ASCII;
        for (const char *letter = idn_graph_find_letters(walk->graph, ceiling); *letter; letter++)
            add_step(walk, &steps, (struct step){(uint32_t)*letter, draft->length});
    }
    if (stage == STAGE_INSERTIONS ||
        (stage == STAGE_ASCII_PART && ends_ascii_part(walk, draft, prefix)))
        add_insertions(walk, draft, &steps);
    return steps;
}

static struct idn_label take_step(const struct idn_label *draft, struct step step)
{
    struct idn_label next = *draft;
    memcpy(next.points + step.place + 1, draft->points + step.place,
           (draft->length - step.place) * sizeof *draft->points);
    next.points[step.place] = step.point;
    next.length++;
    return next;
}

/* A draft that is the only way on from the one before is not looked up, to save reads. */
static void explore(struct walk *walk, enum stage stage, const struct idn_label *draft,
                    bool is_only_way)
{
    const char *prefix = idn_label_encode(&walk->arena, draft);
    if (stage == STAGE_ASCII_PART)
        prefix = text_join(&walk->arena, IDN_PREFIX, prefix);
    if (strlen(prefix) > IDN_LABEL_LIMIT || (!is_only_way && offer_listed(walk, prefix)))
        return;
    idn_graph_set_draft(walk->graph, draft);
    bool is_whole = stage != STAGE_ASCII_PART && draft->length > 0 &&
                    idn_graph_has_draft(walk->graph, IDN_EVERY_POINT);
    struct steps steps = find_steps(walk, stage, draft, prefix);
    if (is_only_way && steps.count > 1 && offer_listed(walk, prefix))
        return;
    if (is_whole)
        offer(walk, prefix, draft);
    for (size_t i = 0; i < steps.count && goes_on(walk); i++) {
        struct idn_label next = take_step(draft, steps.items[i]);
        explore(walk, steps.items[i].point > IDN_LAST_ASCII ? STAGE_INSERTIONS : stage, &next,
                steps.count == 1);
    }
}

bool idn_search_variants(const struct idn_table *table, const struct idn_label *label,
                         const struct idn_search *search)
{
    struct walk walk = {.matcher.table = table, .search = search, .label = label};
    walk.graph = idn_graph_make(&walk.arena, &walk.matcher, label);
    walk.stored = idn_label_encode(&walk.arena, label);
    if (walk.graph)
        explore(&walk, STAGE_ASCII_LABEL, &(struct idn_label){0}, true);
    if (walk.graph && goes_on(&walk))
        explore(&walk, STAGE_ASCII_PART, &(struct idn_label){0}, true);
    arena_free(&walk.arena);
    return walk.stopped || idn_matcher_spend(&walk.matcher, 0);
}
