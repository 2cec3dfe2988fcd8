#include "common/dns/name.h"

#include "common/base/list.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <idn2.h>
#include <string.h>

#define NAME_LIMIT 253
#define LABEL_LIMIT 63
#define BAD_CHARACTER "only letters, digits, hyphens and dots are allowed"

static bool has_a_label(const char *name)
{
    return text_starts(name, "xn--") || strstr(name, ".xn--");
}

static struct name_fault encoding_fault(int code)
{
    return (struct name_fault){.why = idn2_strerror(code), .encoding = true};
}

static char *to_ascii(struct arena *arena, const char *text, struct name_fault *fault)
{
    if (text_is_ascii(text))
        return text_lower(arena_string(arena, text));
    char *converted = NULL;
    int code = idn2_to_ascii_8z(unicode_from_unknown(arena, text), &converted,
                                IDN2_NFC_INPUT | IDN2_NONTRANSITIONAL);
    char *name = NULL;
    if (code == IDN2_OK)
        name = arena_string(arena, converted);
    else
        *fault = encoding_fault(code);
    idn2_free(converted);
    /* libidn2 reports a blank as a failed round trip. */
    if (!name && strpbrk(text, TEXT_BLANKS))
        fault->why = BAD_CHARACTER;
    return name;
}

static const char *syntax_fault(const char *name)
{
    if (strlen(name) > NAME_LIMIT)
        return "it is longer than 253 characters";
    for (const char *label = name;; label++) {
        size_t length = text_word_length(label, "-");
        if (label[length] && label[length] != '.')
            return BAD_CHARACTER;
        if (length == 0)
            return "it has an empty label";
        if (length > LABEL_LIMIT)
            return "a label is longer than 63 characters";
        if (label[0] == '-' || label[length - 1] == '-')
            return "a label starts or ends with a hyphen";
        if (!label[length])
            return strspn(label, TEXT_DIGITS) == length ? "its last label is a number" : NULL;
        label += length;
    }
}

/* Checks each xn-- label by IDNA's rules for registration, which are stricter than for look-up. */
static int check_a_labels(struct arena *arena, const char *name)
{
    struct list labels = list_split(arena, name, ".");
    int code = IDN2_OK;
    for (size_t i = 0; i < labels.count && code == IDN2_OK; i++) {
        if (!text_starts(labels.items[i], "xn--"))
            continue;
        uint8_t *checked = NULL;
        code = idn2_register_u8(NULL, (const uint8_t *)labels.items[i], &checked, 0);
        idn2_free(checked);
    }
    return code;
}

/* Drops a trailing dot. NULL and a fault if the labels are not of letters, digits and hyphens. */
static const char *check_syntax(char *name, struct name_fault *fault)
{
    size_t length = strlen(name);
    if (length > 0 && name[length - 1] == '.')
        name[length - 1] = '\0';
    *fault = (struct name_fault){.why = syntax_fault(name)};
    return fault->why ? NULL : name;
}

const char *name_parse(struct arena *arena, const char *text, struct name_fault *fault)
{
    char *name = to_ascii(arena, text, fault);
    if (!name || !check_syntax(name, fault))
        return NULL;
    int code = has_a_label(name) ? check_a_labels(arena, name) : IDN2_OK;
    if (code != IDN2_OK) {
        *fault = encoding_fault(code);
        return NULL;
    }
    return name;
}

/*
 * A label in ASCII, or NULL. What IDNA2008 refuses is tried by the transitional rules of UTS 46,
 * which allow symbols as IDNA2003 did. They come second, because they turn "ß" into "ss".
 */
static const char *old_label_to_ascii(struct arena *arena, const char *label)
{
    if (text_is_ascii(label))
        return text_lower(arena_string(arena, label));
    char *converted = NULL;
    int code = idn2_to_ascii_8z(label, &converted, IDN2_NFC_INPUT | IDN2_NONTRANSITIONAL);
    if (code != IDN2_OK)
        code = idn2_to_ascii_8z(label, &converted, IDN2_NFC_INPUT | IDN2_TRANSITIONAL);
    const char *ascii = code == IDN2_OK ? arena_string(arena, converted) : NULL;
    idn2_free(converted);
    return ascii;
}

const char *name_parse_old(struct arena *arena, const char *text, struct name_fault *fault)
{
    *fault = (struct name_fault){0};
    const char *name = name_parse(arena, text, fault);
    if (name || !fault->encoding)
        return name;
    struct buffer ascii = {.arena = arena};
    for (const char *rest = unicode_from_unknown(arena, text); *rest;) {
        size_t length = strcspn(rest, ".");
        const char *label = old_label_to_ascii(arena, arena_copy(arena, rest, length));
        if (!label)
            return NULL;
        rest += length;
        buffer_format(&ascii, "%s%.1s", label, rest);
        rest += *rest == '.';
    }
    return check_syntax(arena_string(arena, buffer_text(&ascii)), fault);
}

const char *name_parse_zone(struct arena *arena, const char *text, struct name_fault *fault)
{
    if (text_equal(text, "."))
        return "";
    /* People write a top-level domain as ".example". */
    if (*text == '.')
        text++;
    return name_parse(arena, text, fault);
}

const char *name_show(const char *name)
{
    return *name ? name : ".";
}

const char *name_to_unicode(struct arena *arena, const char *name)
{
    char *converted = NULL;
    if (!has_a_label(name) || idn2_to_unicode_8z8z(name, &converted, 0) != IDN2_OK)
        return NULL;
    const char *unicode = arena_string(arena, converted);
    idn2_free(converted);
    /* An old xn-- label may stand for anything, such as a control character, or a plain "com". */
    struct name_fault fault;
    bool is_spelling = check_a_labels(arena, name) == IDN2_OK ||
                       text_equal(name_parse_old(arena, unicode, &fault), name);
    return is_spelling ? unicode : NULL;
}

bool name_within(const char *name, const char *ancestor)
{
    size_t length = strlen(name), tail = strlen(ancestor);
    if (tail == 0)
        return true;
    return length >= tail && strcmp(name + length - tail, ancestor) == 0 &&
           (length == tail || name[length - tail - 1] == '.');
}

const char *name_parent(const char *name)
{
    if (!*name)
        return NULL;
    const char *end = strchrnul(name, '.');
    return *end ? end + 1 : end;
}

int64_t name_label_count(const char *name)
{
    int64_t count = 0;
    for (; *name; name = name_parent(name))
        count++;
    return count;
}

/* The labels of the first `length` bytes in reverse order, each followed by a dot. */
static char *reverse_labels(struct arena *arena, const char *name, size_t length)
{
    char *reversed = arena_allocate(arena, length + 2), *at = reversed;
    while (length > 0) {
        const char *dot = memrchr(name, '.', length);
        size_t start = dot ? (size_t)(dot - name) + 1 : 0;
        at = mempcpy(at, name + start, length - start);
        *at++ = '.';
        length = start ? start - 1 : 0;
    }
    return reversed;
}

const char *name_to_key(struct arena *arena, const char *name)
{
    return reverse_labels(arena, name, strlen(name));
}

const char *name_from_key(struct arena *arena, const char *key)
{
    size_t length = strcspn(key, " ");
    if (length < 2)
        return "";
    char *name = reverse_labels(arena, key, length - 1);
    name[length - 1] = '\0';
    return name;
}
