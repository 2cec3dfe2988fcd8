/*
 * Charts over time, as inline SVG. Places across are percentages and nothing is scaled, so a chart
 * fits any width while its text keeps its size.
 */
#ifndef PAGE_CHART_H
#define PAGE_CHART_H

#include "common/base/buffer.h"
#include "tools/srrpadm/statistics/page/words.h"

#define CHART_MOST_SERIES 3

struct series {
    const char *name, *colour; /* `colour` is a class of the style sheet */
    const int64_t *values;
};

/* All its text is HTML. */
struct chart {
    const char *title;
    const char *description; /* what a screen reader says in place of the picture */
    bool is_line, is_money;
    const struct step_words *steps;
    size_t step_count;
    struct series series[CHART_MOST_SERIES];
    size_t series_count;
};

void chart_write(struct buffer *out, const struct chart *chart);

/* One bar that is as long as `part` is of `whole`. A screen reader passes over it. */
void chart_write_share(struct buffer *out, int64_t part, int64_t whole);

#endif
