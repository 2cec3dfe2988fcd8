#include "common/idn/table.h"

#include <string.h>

const char *const idn_disposition_words[] = {"invalid",   "blocked", "allocatable",
                                             "activated", "valid",   NULL};

/* The parts follow it in their order, each padded to a multiple of four bytes. */
struct header {
    uint32_t sum[2]; /* of all that follows */
    uint32_t table_format;
    idn_string format, fault;
    uint32_t sizes[IDN_PARTS];
};

static size_t padded(size_t size)
{
    return (size + 3) / 4 * 4;
}

/* Fletcher's checksum, since every request that uses the table pays for it. */
static void add_up(const struct header *header, size_t length, uint32_t sum[2])
{
    const uint32_t *words = (const void *)header;
    uint32_t low = 1, high = 0;
    for (size_t i = COUNT(header->sum); i < length / sizeof *words; i++) {
        low += words[i];
        high += low;
    }
    sum[0] = low;
    sum[1] = high;
}

void idn_table_pack(struct buffer *out, const struct buffer parts[IDN_PARTS], idn_string format,
                    idn_string fault)
{
    struct header header = {.table_format = IDN_TABLE_FORMAT, .format = format, .fault = fault};
    size_t start = out->length, length = sizeof header;
    for (size_t i = 0; i < IDN_PARTS; i++) {
        header.sizes[i] = (uint32_t)parts[i].length;
        length += padded(parts[i].length);
    }
    buffer_reserve(out, length);
    buffer_append(out, &header, sizeof header);
    for (size_t i = 0; i < IDN_PARTS; i++) {
        buffer_append(out, buffer_text(&parts[i]), parts[i].length);
        buffer_append(out, "\0\0\0", padded(parts[i].length) - parts[i].length);
    }
    struct header *written = (void *)(out->data + start);
    add_up(written, length, written->sum);
}

static bool is_whole(const struct header *header, size_t length)
{
    if (length < sizeof *header || header->table_format != IDN_TABLE_FORMAT)
        return false;
    uint64_t expected = sizeof *header;
    for (size_t i = 0; i < IDN_PARTS; i++)
        expected += padded(header->sizes[i]);
    uint32_t sum[2];
    add_up(header, length, sum);
    return expected == length && memcmp(sum, header->sum, sizeof sum) == 0;
}

bool idn_table_open(struct idn_table *table, const void *bytes, size_t length)
{
    const struct header *header = bytes;
    if (!is_whole(header, length))
        return false;
    const void *parts[IDN_PARTS];
    const char *next = (const char *)(header + 1);
    for (size_t i = 0; i < IDN_PARTS; i++) {
        parts[i] = next;
        next += padded(header->sizes[i]);
    }
    const char *strings = parts[IDN_STRINGS];
    if (header->fault) {
        *table = (struct idn_table){.fault = strings + header->fault};
        return true;
    }
    *table = (struct idn_table){
        .format = strings + header->format,
        .ranges = parts[IDN_RANGES],
        .sequences = parts[IDN_SEQUENCES],
        .mappings = parts[IDN_MAPPINGS],
        .nodes = parts[IDN_NODES],
        .actions = parts[IDN_ACTIONS],
        .numbers = parts[IDN_NUMBERS],
        .strings = strings,
        .range_count = header->sizes[IDN_RANGES] / sizeof *table->ranges,
        .sequence_count = header->sizes[IDN_SEQUENCES] / sizeof *table->sequences,
        .mapping_count = header->sizes[IDN_MAPPINGS] / sizeof *table->mappings,
        .action_count = header->sizes[IDN_ACTIONS] / sizeof *table->actions,
    };
    return true;
}

struct idn_numbers idn_table_list(const struct idn_table *table, idn_list list)
{
    return (struct idn_numbers){table->numbers + list + 1, table->numbers[list]};
}

bool idn_table_list_is_at(const struct idn_table *table, idn_list list,
                          const struct idn_label *label, size_t place)
{
    struct idn_numbers points = idn_table_list(table, list);
    return place + points.count <= label->length &&
           memcmp(label->points + place, points.items, points.count * sizeof *points.items) == 0;
}

/* The first row whose key is at least `key`. Each row starts with its key. */
static size_t bisect(const void *rows, size_t count, size_t row_size, uint32_t key)
{
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const uint32_t *row = (const void *)((const char *)rows + middle * row_size);
        if (*row < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static struct idn_rows rows_with(const void *rows, size_t count, size_t row_size, uint32_t key)
{
    return (struct idn_rows){bisect(rows, count, row_size, key),
                             bisect(rows, count, row_size, key + 1)};
}

const struct idn_range *idn_table_find_range(const struct idn_table *table, uint32_t point)
{
    size_t row = bisect(table->ranges, table->range_count, sizeof *table->ranges, point);
    if (row == table->range_count || table->ranges[row].first > point)
        return NULL;
    return &table->ranges[row];
}

struct idn_rows idn_table_find_sequences(const struct idn_table *table, uint32_t first)
{
    return rows_with(table->sequences, table->sequence_count, sizeof *table->sequences, first);
}

struct idn_rows idn_table_find_mappings(const struct idn_table *table, uint32_t first)
{
    return rows_with(table->mappings, table->mapping_count, sizeof *table->mappings, first);
}
