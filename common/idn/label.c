#include "common/idn/label.h"

#include "common/base/text.h"
#include "common/base/unicode.h"

#include <idn2.h>

/* Punycode's parameters, from RFC 3492. libidn2 encodes only labels that are whole and valid. */
enum {
    BASE = 36,
    LEAST_THRESHOLD = 1,
    GREATEST_THRESHOLD = 26,
    SKEW = 38,
    FIRST_DAMPING = 700,
    FIRST_BIAS = 72,
};

/* Not by name_to_unicode, which takes the time to check the label too. */
bool idn_label_decode(struct arena *arena, const char *stored, struct idn_label *label)
{
    const char *text = stored;
    if (text_starts(stored, IDN_PREFIX)) {
        char *converted = NULL;
        bool decoded = idn2_to_unicode_8z8z(stored, &converted, 0) == IDN2_OK;
        text = decoded ? arena_string(arena, converted) : NULL;
        idn2_free(converted);
    }
    label->length = 0;
    while (text && *text && label->length < IDN_LABEL_LIMIT)
        label->points[label->length++] = unicode_next(&text);
    return text && !*text;
}

static void add_number(struct buffer *out, uint32_t number, int bias)
{
    static const char digits[] = "abcdefghijklmnopqrstuvwxyz0123456789";
    for (int level = BASE - bias;; level += BASE) {
        uint32_t threshold = level < LEAST_THRESHOLD      ? LEAST_THRESHOLD
                             : level > GREATEST_THRESHOLD ? GREATEST_THRESHOLD
                                                          : (uint32_t)level;
        if (number < threshold)
            break;
        buffer_add_byte(out, digits[threshold + (number - threshold) % (BASE - threshold)]);
        number = (number - threshold) / (BASE - threshold);
    }
    buffer_add_byte(out, digits[number]);
}

static int next_bias(uint32_t delta, uint32_t encoded, bool first)
{
    int bias = 0;
    delta /= first ? FIRST_DAMPING : 2;
    delta += delta / encoded;
    for (; delta > (BASE - LEAST_THRESHOLD) * GREATEST_THRESHOLD / 2; bias += BASE)
        delta /= BASE - LEAST_THRESHOLD;
    return bias + (int)((BASE - LEAST_THRESHOLD + 1) * delta / (delta + SKEW));
}

static uint32_t lowest_from(const struct idn_label *label, uint32_t floor)
{
    uint32_t lowest = UINT32_MAX;
    for (size_t i = 0; i < label->length; i++)
        if (label->points[i] >= floor && label->points[i] < lowest)
            lowest = label->points[i];
    return lowest;
}

static void add_insertions(struct buffer *out, const struct idn_label *label, uint32_t ascii_count)
{
    uint32_t delta = 0, encoded = ascii_count;
    int bias = FIRST_BIAS;
    for (uint32_t floor = IDN_LAST_ASCII + 1; encoded < label->length; delta++) {
        uint32_t point = lowest_from(label, floor);
        delta += (point - floor) * (encoded + 1);
        for (size_t i = 0; i < label->length; i++) {
            delta += label->points[i] < point;
            if (label->points[i] != point)
                continue;
            add_number(out, delta, bias);
            bias = next_bias(delta, encoded + 1, encoded == ascii_count);
            delta = 0;
            encoded++;
        }
        floor = point + 1;
    }
}

const char *idn_label_encode(struct arena *arena, const struct idn_label *label)
{
    struct buffer out = {.arena = arena};
    for (size_t i = 0; i < label->length; i++)
        if (label->points[i] <= IDN_LAST_ASCII)
            buffer_add_byte(&out, (char)label->points[i]);
    uint32_t ascii_count = (uint32_t)out.length;
    if (ascii_count == label->length)
        return buffer_text(&out);
    if (ascii_count > 0)
        buffer_add_byte(&out, '-');
    add_insertions(&out, label, ascii_count);
    return text_join(arena, IDN_PREFIX, buffer_text(&out));
}
