#include "tools/srrpadm/statistics/page/chart.h"

#include "common/base/text.h"

/* In pixels. Two lines of labels lie below the plot. */
#define PLOT_HEIGHT 160
#define CHART_HEIGHT 198

#define MOST_INTERVALS 5
#define MOST_LABELS 6

/* Of the width that a step has, and of the whole plot, in percent. */
#define BARS_SHARE 0.72
#define WIDEST_BAR 9.0

/* The vertical axis, in whole units: a line every `interval`, from `low` to `high`. */
struct axis {
    int64_t low, high, interval;
    int64_t unit; /* the value that makes one unit: 100 for money */
};

static int64_t round_up(int64_t value, int64_t interval)
{
    return (value + interval - 1) / interval * interval;
}

static int64_t units_of(int64_t size, int64_t unit)
{
    return size / unit + (size % unit != 0);
}

/* Includes 0, and has an interval of 1, 2 or 5 times a power of ten. */
static struct axis fit_axis(const struct chart *chart)
{
    int64_t least = 0, most = 0, unit = chart->is_money ? 100 : 1;
    for (size_t series = 0; series < chart->series_count; series++) {
        for (size_t i = 0; i < chart->step_count; i++) {
            int64_t value = chart->series[series].values[i];
            least = value < least ? value : least;
            most = value > most ? value : most;
        }
    }
    int64_t below = units_of(-least, unit), above = least || most ? units_of(most, unit) : 1;
    static const int64_t multiples[] = {1, 2, 5};
    for (int64_t power = 1;; power *= 10) {
        for (size_t i = 0; i < COUNT(multiples); i++) {
            int64_t interval = multiples[i] * power;
            struct axis axis = {-round_up(below, interval), round_up(above, interval), interval,
                                unit};
            if (axis.high - axis.low <= MOST_INTERVALS * interval)
                return axis;
        }
    }
}

static double y_of_units(const struct axis *axis, double units)
{
    return PLOT_HEIGHT * ((double)axis->high - units) / (double)(axis->high - axis->low);
}

static double y_of_value(const struct axis *axis, int64_t value)
{
    return y_of_units(axis, (double)value / (double)axis->unit);
}

/* The middle of a step, in percent. */
static double x_of_step(const struct chart *chart, size_t step)
{
    return 100 * ((double)step + 0.5) / (double)chart->step_count;
}

static void write_axis(struct buffer *out, const struct axis *axis)
{
    for (int64_t units = axis->low; units <= axis->high; units += axis->interval) {
        double y = y_of_units(axis, (double)units);
        buffer_format(out, "<line%s x2=\"100%%\" y1=\"%.0f\" y2=\"%.0f\"/>",
                      units ? "" : " class=\"zero\"", y, y);
        buffer_format(out, "<text class=\"value\" x=\"-8\" y=\"%.0f\">%s</text>\n", y + 4,
                      words_of_round_number(out->arena, units));
    }
}

static void write_labels(struct buffer *out, const struct chart *chart)
{
    size_t stride = (chart->step_count + MOST_LABELS - 1) / MOST_LABELS;
    const char *context = "";
    for (size_t i = 0; i < chart->step_count; i += stride) {
        const struct step_words *step = &chart->steps[i];
        const char *lines[] = {step->own,
                               text_equal(step->context, context) ? NULL : step->context};
        for (size_t line = 0; line < COUNT(lines) && lines[line]; line++)
            buffer_format(out, "<text x=\"%.2f%%\" y=\"%zu\">%s</text>", x_of_step(chart, i),
                          PLOT_HEIGHT + 18 + 15 * line, lines[line]);
        context = step->context;
    }
}

/* What a pointer that rests on the mark shows. */
static void write_tip(struct buffer *out, const struct chart *chart, const struct series *series,
                      size_t step)
{
    int64_t value = series->values[step];
    buffer_join(out, "<title>", series->name, ", ", chart->steps[step].whole, ": ",
                chart->is_money ? words_of_money(out->arena, value)
                                : words_of_count(out->arena, value),
                "</title>");
}

static void write_bars(struct buffer *out, const struct chart *chart, const struct axis *axis,
                       size_t place)
{
    const struct series *series = &chart->series[place];
    double width = 100 * BARS_SHARE / (double)(chart->step_count * chart->series_count);
    width = width < WIDEST_BAR ? width : WIDEST_BAR;
    double offset = width * ((double)place - (double)chart->series_count / 2);
    double zero = y_of_value(axis, 0);
    for (size_t i = 0; i < chart->step_count; i++) {
        int64_t value = series->values[i];
        if (value == 0)
            continue;
        double end = y_of_value(axis, value), height = value > 0 ? zero - end : end - zero;
        height = height < 1 ? 1 : height;
        buffer_format(out, "<rect x=\"%.2f%%\" y=\"%.1f\" width=\"%.2f%%\" height=\"%.1f\">",
                      x_of_step(chart, i) + offset, value > 0 ? zero - height : zero, width,
                      height);
        write_tip(out, chart, series, i);
        buffer_add(out, "</rect>\n");
    }
}

/* Points cannot be percentages, so the line is in a picture of its own, which is stretched. */
static void write_line(struct buffer *out, const struct chart *chart, const struct axis *axis,
                       size_t place)
{
    const struct series *series = &chart->series[place];
    struct buffer points = {.arena = out->arena};
    size_t last = chart->step_count - 1;
    for (size_t i = 0; i <= last; i++)
        buffer_format(&points, " %.2f,%.1f", x_of_step(chart, i),
                      y_of_value(axis, series->values[i]));
    buffer_format(out, "<svg height=\"%d\" viewBox=\"0 0 100 %d\" preserveAspectRatio=\"none\">",
                  PLOT_HEIGHT, PLOT_HEIGHT);
    buffer_format(out, "<polygon points=\"%.2f,%d%s %.2f,%d\"/><polyline points=\"%s\"/></svg>\n",
                  x_of_step(chart, 0), PLOT_HEIGHT, points.data, x_of_step(chart, last),
                  PLOT_HEIGHT, points.data);
    buffer_format(out, "<circle cx=\"%.2f%%\" cy=\"%.1f\" r=\"4\">", x_of_step(chart, last),
                  y_of_value(axis, series->values[last]));
    write_tip(out, chart, series, last);
    buffer_add(out, "</circle>");
}

static void write_legend(struct buffer *out, const struct chart *chart)
{
    buffer_add(out, "<p class=\"legend\" aria-hidden=\"true\">");
    for (size_t i = 0; i < chart->series_count; i++)
        buffer_join(out, "<span><i class=\"", chart->series[i].colour, "\"></i>",
                    chart->series[i].name, "</span>");
    buffer_add(out, "</p>");
}

void chart_write(struct buffer *out, const struct chart *chart)
{
    struct axis axis = fit_axis(chart);
    buffer_join(out, "<figure><figcaption>", chart->title, "</figcaption>");
    if (chart->series_count > 1)
        write_legend(out, chart);
    buffer_format(out,
                  "<div class=\"plot\"><svg width=\"100%%\" height=\"%d\" role=\"img\""
                  " aria-label=\"%s\"><g aria-hidden=\"true\">\n",
                  CHART_HEIGHT, chart->description);
    write_axis(out, &axis);
    write_labels(out, chart);
    for (size_t i = 0; i < chart->series_count; i++) {
        buffer_join(out, "<g class=\"", chart->series[i].colour, "\">");
        if (chart->is_line)
            write_line(out, chart, &axis, i);
        else
            write_bars(out, chart, &axis, i);
        buffer_add(out, "</g>\n");
    }
    buffer_add(out, "</g></svg></div></figure>\n");
}

void chart_write_share(struct buffer *out, int64_t part, int64_t whole)
{
    buffer_format(out,
                  "<svg class=\"blue\" width=\"100%%\" height=\"8\" aria-hidden=\"true\">"
                  "<rect class=\"track\" width=\"100%%\" height=\"8\" rx=\"4\"/>"
                  "<rect width=\"%.1f%%\" height=\"8\" rx=\"4\"/></svg>",
                  100 * (double)part / (double)whole);
}
