/*
 * The readers of IDN tables, the matcher, and the search for variants. The input's first line has
 * labels, and the rest is a table.
 */
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/idn/compile.h"
#include "common/idn/fit.h"
#include "common/idn/variant_pair.h"
#include "common/idn/variant_search.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>
#include <unistr.h>

#define LABEL_COUNT_LIMIT 40

struct zone {
    struct arena *arena;
    struct idn_label labels[LABEL_COUNT_LIMIT];
    struct list stored, found;
    size_t few;
};

static void require_plain_text(const char *text)
{
    REQUIRE(!u8_check((const uint8_t *)text, strlen(text)));
    REQUIRE(!unicode_has_control(text) && u8_mbsnlen((const uint8_t *)text, strlen(text)) < 600);
}

/* Takes only a label that could be stored. libidn2 must read back what was encoded. */
static void add_label(struct zone *zone, const struct idn_label *label)
{
    for (size_t i = 0; i < label->length; i++)
        if (!label->points[i] || (label->points[i] >= 0xd800 && label->points[i] <= 0xdfff))
            return;
    const char *stored = idn_label_encode(zone->arena, label);
    bool is_ascii = strlen(stored) == label->length;
    if (!text_made_of(stored, "abcdefghijklmnopqrstuvwxyz-" TEXT_DIGITS, IDN_LABEL_LIMIT) ||
        (is_ascii && text_starts(stored, IDN_PREFIX)) || zone->stored.count == LABEL_COUNT_LIMIT)
        return;
    struct idn_label *decoded = &zone->labels[zone->stored.count];
    REQUIRE(idn_label_decode(zone->arena, stored, decoded) && decoded->length == label->length);
    REQUIRE(memcmp(decoded->points, label->points, label->length * sizeof *label->points) == 0);
    list_add_new(zone->arena, &zone->stored, stored);
}

static void read_labels(struct zone *zone, const char *line)
{
    struct list words = list_split(zone->arena, line, " ");
    for (size_t i = 0; i < words.count; i++) {
        struct idn_label label = {0};
        for (const char *at = words.items[i]; *at && label.length < IDN_LABEL_LIMIT;)
            label.points[label.length++] = unicode_next(&at);
        add_label(zone, &label);
    }
}

static void add_mapped(struct zone *zone, const struct idn_table *table, struct idn_label label,
                       const struct idn_mapping *mapping, size_t place)
{
    struct idn_numbers to = idn_table_list(table, mapping->to);
    size_t end = place + idn_table_list(table, mapping->from).count;
    if (!idn_table_list_is_at(table, mapping->from, &label, place) ||
        place + to.count + label.length - end > IDN_LABEL_LIMIT)
        return;
    memmove(label.points + place + to.count, label.points + end,
            (label.length - end) * sizeof *label.points);
    memcpy(label.points + place, to.items, to.count * sizeof *to.items);
    label.length = place + to.count + label.length - end;
    add_label(zone, &label);
}

/* Fills the zone with likely variants, which chance alone would seldom write. */
static void add_variants(struct zone *zone, const struct idn_table *table)
{
    for (size_t i = 0; i < zone->stored.count; i++)
        for (size_t row = 0; row < table->mapping_count && row < 30; row++)
            for (size_t place = 0;
                 place <= zone->labels[i].length && zone->stored.count < LABEL_COUNT_LIMIT; place++)
                add_mapped(zone, table, zone->labels[i], &table->mappings[row], place);
}

static bool list_labels(void *argument, const char *prefix, struct list *labels)
{
    const struct zone *zone = argument;
    for (size_t i = 0; i < zone->stored.count; i++)
        if (text_starts(zone->stored.items[i], prefix))
            list_add(zone->arena, labels, zone->stored.items[i]);
    return labels->count <= zone->few;
}

static bool visit_label(void *argument, const char *variant)
{
    struct zone *zone = argument;
    if (list_has(&zone->stored, variant))
        list_add_new(zone->arena, &zone->found, arena_string(zone->arena, variant));
    return true;
}

/* The search must find just what comparing the first label with each other one finds. */
static void check_search(struct zone *zone, const struct idn_table *table)
{
    struct idn_search search = {list_labels, visit_label, zone};
    if (!idn_search_variants(table, &zone->labels[0], &search))
        return;
    REQUIRE(!list_has(&zone->found, zone->stored.items[0]));
    struct idn_matcher matcher = {.table = table};
    for (size_t i = 1; i < zone->stored.count; i++) {
        bool forwards = idn_are_variants(&matcher, &zone->labels[0], &zone->labels[i]);
        bool backwards = idn_are_variants(&matcher, &zone->labels[i], &zone->labels[0]);
        if (!idn_matcher_spend(&matcher, 0))
            return;
        REQUIRE(forwards == backwards);
        REQUIRE(forwards == list_has(&zone->found, zone->stored.items[i]));
    }
}

void fuzz_one(struct fuzz_input input)
{
    const char *end = memchr(input.bytes, '\n', input.length);
    size_t start = end ? (size_t)(end - input.bytes) + 1 : 0;
    struct buffer compiled = {.arena = input.arena};
    struct idn_table table;
    idn_compile(&compiled, input.bytes + start, input.length - start);
    REQUIRE(!idn_table_open(&table, compiled.data, compiled.length - 4));
    REQUIRE(idn_table_open(&table, compiled.data, compiled.length));
    if (table.fault) {
        REQUIRE(fuzz_names_line(table.fault, input.length + 1));
        require_plain_text(table.fault);
        return;
    }
    struct zone zone = {.arena = input.arena, .few = input.length % 3};
    read_labels(&zone, arena_copy(input.arena, input.bytes, start ? start - 1 : 0));
    for (size_t i = 0; i < zone.stored.count; i++) {
        struct idn_fit fit = idn_fit(input.arena, &table, &zone.labels[i]);
        REQUIRE(fit.fault || fit.missing == 0);
        if (fit.fault)
            require_plain_text(fit.fault);
    }
    add_variants(&zone, &table);
    if (zone.stored.count > 0)
        check_search(&zone, &table);
}
