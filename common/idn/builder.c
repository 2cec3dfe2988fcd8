#include "common/idn/builder.h"

#include "common/base/escape.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <stdlib.h>
#include <string.h>

#define LAST_CODE_POINT 0x10ffff
#define FAULT_LIMIT 400 /* characters */
#define QUOTE_LIMIT 40
#define MAPPING_LIMIT 1000000

/* A range or a sequence, with its line, until all have been read and can be compared. */
struct idn_entry {
    uint32_t first, last;
    const uint32_t *sequence; /* NULL for a range */
    size_t length, line;
    idn_node_id condition;
};

void idn_builder_start(struct idn_builder *builder, struct arena *arena)
{
    *builder = (struct idn_builder){.arena = arena, .line = 1, .format = ""};
    for (size_t i = 0; i < IDN_PARTS; i++)
        builder->parts[i].arena = arena;
    idn_builder_add_list(builder, NULL, 0);
    idn_builder_add_string(builder, "");
    idn_builder_add_node(builder, (struct idn_node){.kind = IDN_NO_CONDITION});
}

bool idn_builder_fail(struct idn_builder *builder, const char *format, ...)
{
    if (builder->fault)
        return false;
    va_list arguments;
    va_start(arguments, format);
    const char *cause = arena_vformat(builder->arena, format, arguments);
    va_end(arguments);
    builder->fault = arena_format(builder->arena, "%zu: %s", builder->line, cause);
    return false;
}

const char *idn_builder_quote(struct idn_builder *builder, const char *text)
{
    struct buffer quoted = {.arena = builder->arena};
    buffer_add(&quoted, "\"");
    for (size_t i = 0; i < QUOTE_LIMIT && *text; i++) {
        uint32_t character = unicode_next(&text);
        unicode_add(&quoted, unicode_is_control(character) ? ' ' : character);
    }
    buffer_add(&quoted, *text ? "...\"" : "\"");
    return quoted.data;
}

bool idn_builder_read_point(const char **text, uint32_t *point)
{
    char digits[9] = "";
    size_t length = strspn(*text, TEXT_DIGITS "ABCDEFabcdef");
    if (length < 4 || length >= sizeof digits)
        return false;
    memcpy(digits, *text, length);
    *point = (uint32_t)strtoul(digits, NULL, 16);
    *text += length;
    return *point <= LAST_CODE_POINT;
}

idn_list idn_builder_add_list(struct idn_builder *builder, const uint32_t *items, size_t count)
{
    struct buffer *numbers = &builder->parts[IDN_NUMBERS];
    idn_list list = (idn_list)(numbers->length / sizeof *items);
    buffer_append(numbers, &(uint32_t){(uint32_t)count}, sizeof *items);
    if (count > 0)
        buffer_append(numbers, items, count * sizeof *items);
    return list;
}

idn_string idn_builder_add_string(struct idn_builder *builder, const char *text)
{
    idn_string string = (idn_string)builder->parts[IDN_STRINGS].length;
    buffer_append(&builder->parts[IDN_STRINGS], text, strlen(text) + 1);
    return string;
}

idn_node_id idn_builder_add_node(struct idn_builder *builder, struct idn_node node)
{
    buffer_append(&builder->parts[IDN_NODES], &node, sizeof node);
    return (idn_node_id)(builder->parts[IDN_NODES].length / sizeof node - 1);
}

void idn_builder_add_action(struct idn_builder *builder, struct idn_action action)
{
    buffer_append(&builder->parts[IDN_ACTIONS], &action, sizeof action);
}

static void add_entry(struct idn_builder *builder, struct idn_entry entry)
{
    entry.line = builder->line;
    builder->entries =
        arena_grow(builder->arena, builder->entries, builder->entry_count, sizeof entry);
    builder->entries[builder->entry_count++] = entry;
}

void idn_builder_add_range(struct idn_builder *builder, uint32_t first, uint32_t last,
                           idn_node_id condition)
{
    if (first > last)
        idn_builder_fail(builder, "the range U+%04X to U+%04X runs backwards", first, last);
    add_entry(builder, (struct idn_entry){.first = first, .last = last, .condition = condition});
}

void idn_builder_add_points(struct idn_builder *builder, const struct idn_label *points,
                            idn_node_id condition)
{
    if (points->length == 1) {
        idn_builder_add_range(builder, points->points[0], points->points[0], condition);
        return;
    }
    size_t size = points->length * sizeof *points->points;
    uint32_t *copy = memcpy(arena_allocate(builder->arena, size), points->points, size);
    add_entry(builder, (struct idn_entry){.first = copy[0],
                                          .sequence = copy,
                                          .length = points->length,
                                          .condition = condition});
}

/* Puts ASCII in lower case, as DNS compares it. Returns false if no label can have the points. */
static bool fold(struct idn_label *points)
{
    for (size_t i = 0; i < points->length; i++) {
        char text[] = {(char)points->points[i], '\0'};
        if (points->points[i] > IDN_LAST_ASCII)
            continue;
        if (!text_is_word(text, "-", 1))
            return false;
        points->points[i] = (uint32_t)*text_lower(text);
    }
    return true;
}

static void add_mapping(struct idn_builder *builder, const struct idn_label *from,
                        struct idn_mapping mapping)
{
    mapping.first = from->length ? from->points[0] : 0;
    buffer_append(&builder->parts[IDN_MAPPINGS], &mapping, sizeof mapping);
    if (builder->parts[IDN_MAPPINGS].length / sizeof mapping > 2 * (size_t)MAPPING_LIMIT)
        idn_builder_fail(builder, "the table has more than %d variants", MAPPING_LIMIT);
}

static bool is_same(const struct idn_label *one, const struct idn_label *other)
{
    return one->length == other->length &&
           memcmp(one->points, other->points, one->length * sizeof *one->points) == 0;
}

void idn_builder_add_variant(struct idn_builder *builder, const struct idn_label *from,
                             const struct idn_label *to, idn_node_id condition, const char *type)
{
    struct idn_mapping mapping = {.condition = condition};
    if (is_same(from, to)) {
        mapping.from = mapping.to = idn_builder_add_list(builder, from->points, from->length);
        mapping.type = type ? idn_builder_add_string(builder, type) : 0;
        add_mapping(builder, from, mapping);
        return;
    }
    /* RFC 7940, section 7.3: a mapping of the type "invalid" makes no variant. */
    struct idn_label one = *from, other = *to;
    if (text_equal(type, "invalid") || !fold(&one) || !fold(&other) || is_same(&one, &other))
        return;
    mapping.from = idn_builder_add_list(builder, one.points, one.length);
    mapping.to = idn_builder_add_list(builder, other.points, other.length);
    add_mapping(builder, &one, mapping);
    add_mapping(
        builder, &other,
        (struct idn_mapping){
            .from = mapping.to, .to = mapping.from, .condition = condition, .reversed = true});
}

static int compare_numbers(size_t one, size_t other)
{
    return (one > other) - (one < other);
}

/* Entries with the same code points compare as equal. Longer sequences come first. */
static int compare_entries(const void *left, const void *right)
{
    const struct idn_entry *one = left, *other = right;
    if (one->first != other->first)
        return compare_numbers(one->first, other->first);
    if (one->length != other->length || !one->sequence)
        return compare_numbers(other->length, one->length);
    return memcmp(one->sequence, other->sequence, one->length * sizeof *one->sequence);
}

static int compare_mappings(const void *left, const void *right)
{
    const struct idn_mapping *one = left, *other = right;
    if (one->first != other->first)
        return compare_numbers(one->first, other->first);
    return compare_numbers(one->from, other->from);
}

static void note_repeat(struct idn_builder *builder, const struct idn_entry *one,
                        const struct idn_entry *other)
{
    if (!builder->refuse_repeats)
        return;
    builder->line = one->line > other->line ? one->line : other->line;
    idn_builder_fail(builder, "%sU+%04X is listed on line %zu already",
                     other->sequence ? "this sequence from " : "", other->first,
                     one->line + other->line - builder->line);
}

static void write_sequences(struct idn_builder *builder)
{
    for (size_t i = 0; i < builder->entry_count; i++) {
        const struct idn_entry *entry = &builder->entries[i];
        if (!entry->sequence)
            continue;
        if (i > 0 && compare_entries(entry - 1, entry) == 0)
            note_repeat(builder, entry - 1, entry);
        struct idn_sequence sequence = {
            entry->first, idn_builder_add_list(builder, entry->sequence, entry->length),
            entry->condition};
        buffer_append(&builder->parts[IDN_SEQUENCES], &sequence, sizeof sequence);
    }
}

/* Joins ranges that touch and have the same condition. */
static void write_ranges(struct idn_builder *builder)
{
    struct buffer *out = &builder->parts[IDN_RANGES];
    const struct idn_entry *previous = NULL;
    struct idn_range *open = NULL;
    for (size_t i = 0; i < builder->entry_count; i++) {
        const struct idn_entry *entry = &builder->entries[i];
        if (entry->sequence)
            continue;
        if (open && entry->first <= open->last)
            note_repeat(builder, previous, entry);
        if (!open || entry->first > open->last + 1 || entry->condition != open->condition) {
            struct idn_range range = {.first = entry->first, .condition = entry->condition};
            buffer_append(out, &range, sizeof range);
            open = (void *)(out->data + out->length - sizeof range);
        }
        if (entry->last > open->last)
            open->last = entry->last;
        previous = entry;
    }
}

static void write_entries(struct idn_builder *builder)
{
    struct buffer *mappings = &builder->parts[IDN_MAPPINGS];
    if (builder->entry_count == 0) {
        idn_builder_fail(builder, "the table has no code points");
        return;
    }
    qsort(builder->entries, builder->entry_count, sizeof *builder->entries, compare_entries);
    write_ranges(builder);
    write_sequences(builder);
    if (mappings->length > 0)
        qsort(mappings->data, mappings->length / sizeof(struct idn_mapping),
              sizeof(struct idn_mapping), compare_mappings);
}

void idn_builder_finish(struct idn_builder *builder, struct buffer *out)
{
    if (!builder->fault)
        write_entries(builder);
    const char *fault = builder->fault;
    if (fault) {
        /* It goes into the log, and may have text of the table, such as an element's namespace. */
        fault = unicode_cut(builder->arena, escape_controls(builder->arena, fault), FAULT_LIMIT);
        idn_builder_start(builder, builder->arena);
    }
    idn_string format = idn_builder_add_string(builder, builder->format);
    idn_table_pack(out, builder->parts, format, fault ? idn_builder_add_string(builder, fault) : 0);
}
