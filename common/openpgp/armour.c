#include "common/openpgp/armour.h"

#include "common/base/list.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <sodium.h>
#include <string.h>

#define DASHES "-----"
#define BEGIN DASHES "BEGIN PGP "
#define END DASHES "END PGP "
#define LINE_LENGTH 64
#define CHECKSUM_LENGTH 5 /* = and four characters */

const char *armour_encode(struct arena *arena, const char *bytes, size_t length)
{
    size_t size = sodium_base64_encoded_len(length, sodium_base64_VARIANT_ORIGINAL);
    return sodium_bin2base64(arena_allocate(arena, size), size, (const unsigned char *)bytes,
                             length, sodium_base64_VARIANT_ORIGINAL);
}

bool armour_decode(const char *base64, struct buffer *out)
{
    size_t size = strlen(base64), length;
    unsigned char *bytes = arena_allocate(out->arena, size);
    /* Where char is signed, libsodium 1.0.18 reads a byte above 127 as a slash. */
    if (!text_is_ascii(base64) || sodium_base642bin(bytes, size, base64, size, NULL, &length, NULL,
                                                    sodium_base64_VARIANT_ORIGINAL) != 0)
        return false;
    buffer_append(out, bytes, length);
    return true;
}

/* The CRC-24 of the packets, in base64. */
static const char *checksum_of(struct arena *arena, const struct buffer *packets)
{
    uint32_t sum = 0xb704ce;
    for (size_t i = 0; i < packets->length; i++) {
        sum ^= (uint32_t)(unsigned char)packets->data[i] << 16;
        for (int bit = 0; bit < 8; bit++)
            sum = sum & 0x800000 ? (sum << 1) ^ 0x1864cfb : sum << 1;
    }
    return armour_encode(arena, (char[]){(char)(sum >> 16), (char)(sum >> 8), (char)sum}, 3);
}

/* Gathers a block's base64, and returns its checksum or NULL. Only a header line has a colon. */
static const char *gather_base64(char *body, struct buffer *base64)
{
    const char *checksum = NULL;
    for (char *line; (line = text_next_line(&body));) {
        if (strchr(line, ':'))
            continue;
        struct list words = list_split(base64->arena, unicode_trim(line), TEXT_BLANKS);
        for (size_t i = 0; i < words.count; i++) {
            if (words.items[i][0] == '=' && strlen(words.items[i]) == CHECKSUM_LENGTH)
                checksum = words.items[i] + 1;
            else
                buffer_add(base64, words.items[i]);
        }
    }
    return checksum;
}

static const char *read_block(char *body, struct buffer *packets)
{
    struct buffer base64 = {.arena = packets->arena}, block = {.arena = packets->arena};
    const char *checksum = gather_base64(body, &base64);
    if (!armour_decode(buffer_text(&base64), &block))
        return "the armour is damaged: it is not base64";
    if (checksum && !text_equal(checksum, checksum_of(packets->arena, &block)))
        return "the armour is damaged: its checksum is wrong";
    buffer_append(packets, block.data, block.length);
    return NULL;
}

/* A key that is copied from a web page may have no-break spaces. */
static void straighten_spaces(char *text)
{
    char *out = text;
    for (const char *in = text; *in; in++) {
        bool is_no_break = text_starts(in, "\u00a0");
        in += is_no_break;
        *out++ = (char)(is_no_break ? ' ' : *in);
    }
    *out = '\0';
}

const char *armour_read(const char *bytes, size_t length, struct buffer *packets)
{
    char *text = unicode_decode_file(packets->arena, bytes, length);
    if (text)
        straighten_spaces(text);
    char *begin = text ? strstr(text, BEGIN) : NULL;
    if (!begin)
        buffer_append(packets, bytes, length);
    while (begin) {
        if (text_starts(begin, BEGIN "SIGNED MESSAGE"))
            return "this is a signed message, not a key or a detached signature";
        char *label_end = strstr(begin + strlen(BEGIN), DASHES);
        char *end = label_end ? strstr(label_end + strlen(DASHES), END) : NULL;
        if (!end)
            return "the armour is cut short: it has no END line";
        *end = '\0';
        const char *fault = read_block(label_end + strlen(DASHES), packets);
        if (fault)
            return fault;
        begin = strstr(end + strlen(END), BEGIN);
    }
    return NULL;
}

const char *armour_write(struct arena *arena, const char *label, const struct buffer *packets)
{
    struct buffer out = {.arena = arena};
    const char *base64 = armour_encode(arena, buffer_text(packets), packets->length);
    buffer_join(&out, BEGIN, label, DASHES "\n\n");
    while (*base64) {
        size_t length = strnlen(base64, LINE_LENGTH);
        buffer_append(&out, base64, length);
        buffer_add(&out, "\n");
        base64 += length;
    }
    buffer_join(&out, "=", checksum_of(arena, packets), "\n" END, label, DASHES "\n");
    return out.data;
}
