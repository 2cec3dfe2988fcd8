/* Reads a setting's value, by its type. */
#include "common/config/settings.h"

#include "common/base/address.h"
#include "common/base/file.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/base/url.h"
#include "common/dns/name.h"

#include <string.h>
#include <strings.h>

#define REPOSITORY_ID_LIMIT 8 /* RFC 5730's roidType */
#define CURRENCY_LETTERS 3    /* ISO 4217 */
/* Quotes are among them, so that each item may have its own. */
#define LIST_SEPARATORS TEXT_BLANKS ",\"'"
#define PATH_SEPARATORS TEXT_BLANKS ","

static const char *read_text(struct arena *arena, const char *text, const char **value)
{
    if (!*text)
        return "some text";
    if (unicode_from_unknown(arena, text) != text)
        return "some text, in a file that is saved as UTF-8";
    *value = arena_string(arena, text);
    return NULL;
}

static const char *add_paragraph(struct arena *arena, const char *text, struct list *paragraphs)
{
    const char *paragraph = NULL;
    const char *expected = *text ? read_text(arena, text, &paragraph) : NULL;
    if (paragraph)
        list_add(arena, paragraphs, paragraph);
    return expected;
}

static const char *read_url(struct arena *arena, const char *text, const char **url)
{
    *url = *text ? url_normalize(arena, text) : NULL;
    return *text && !*url ? "a URL such as https://www.nic.example/terms" : NULL;
}

static const char *read_base_url(struct arena *arena, const char *text, const char **url)
{
    *url = *text ? url_normalize_base(arena, text) : NULL;
    return *text && !*url ? "a URL with no ? or #, such as https://rdap.nic.example/" : NULL;
}

static const char *read_path(struct arena *arena, const char *file, const char *text)
{
    if (!*text)
        return NULL;
    return file_resolve(arena, file_folder(arena, file), arena_string(arena, text));
}

/* The quote that closes the one with which `text` starts, and that one's length; or NULL. */
static const char *closing_quote(const char *text, size_t *opening_length)
{
    static const char *const pairs[][2] = {{"\"", "\""}, {"'", "'"}, {"\u201c", "\u201d"}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        if (text_starts(text, pairs[i][0])) {
            *opening_length = strlen(pairs[i][0]);
            return pairs[i][1];
        }
    }
    return NULL;
}

static const char *read_paths(struct arena *arena, const char *file, const char *text,
                              struct list *paths)
{
    *paths = (struct list){0};
    while (*(text += strspn(text, PATH_SEPARATORS)) && !strchr(";#", *text)) {
        size_t opening_length = 0;
        const char *quote = closing_quote(text, &opening_length);
        text += opening_length;
        const char *end = quote ? strstr(text, quote) : text + strcspn(text, PATH_SEPARATORS);
        if (!end)
            return "a list of files in which each quote is closed";
        if (end > text)
            list_add_new(arena, paths,
                         read_path(arena, file, arena_copy(arena, text, (size_t)(end - text))));
        text = quote ? end + strlen(quote) : end;
    }
    return NULL;
}

static const char *read_database(struct arena *arena, const char *file, const char *text,
                                 const char **location)
{
    bool uri = config_is_uri(text);
    /* A mistyped URI, or libpq's other syntax, must not become a folder that shows the password. */
    if (!*text || (!uri && strpbrk(text, ":=")))
        return "a postgresql:// URI, or a folder with no : or = in its path";
    *location = uri ? arena_string(arena, text) : read_path(arena, file, text);
    return NULL;
}

static const char *read_number(struct arena *arena, const struct setting *setting, const char *text,
                               int64_t *number)
{
    if (text_parse_number(text, setting->minimum, setting->maximum, number))
        return NULL;
    return text_join(arena, "a whole number from ", text_number(arena, setting->minimum, 1), " to ",
                     text_number(arena, setting->maximum, 1));
}

static const char *read_numbers(struct arena *arena, const struct setting *setting,
                                const char *text, struct list *numbers)
{
    struct list words = list_split(arena, text, LIST_SEPARATORS);
    *numbers = (struct list){0};
    for (size_t i = 0; i < words.count; i++) {
        int64_t number;
        const char *expected = read_number(arena, setting, words.items[i], &number);
        if (expected)
            return text_join(arena, "a list in which each item is ", expected);
        list_add_new(arena, numbers, text_number(arena, number, 1));
    }
    return numbers->count ? NULL : "at least one number";
}

static const char *read_amount(const char *text, int64_t *amount)
{
    if (money_parse(text, amount) && *amount >= 0 && *amount <= SETTING_PRICE_MAXIMUM)
        return NULL;
    return "an amount from 0 to 1000000000, such as 12.50";
}

static const char *read_span(struct arena *arena, const struct setting *setting, const char *text,
                             struct config_span *span)
{
    char *least = arena_string(arena, text), *most = strchr(least, '-');
    if (most)
        *most++ = '\0';
    if (read_number(arena, setting, text_trim(least), &span->least) ||
        read_number(arena, setting, text_trim(most ? most : least), &span->most) ||
        span->least > span->most)
        return "a number of labels, such as 1, or a range, such as 1-2";
    return NULL;
}

static const char *read_choice(struct arena *arena, const struct setting *setting, const char *text,
                               int64_t *choice)
{
    *choice = text_choice(text, setting->choices);
    if (*choice >= 0)
        return NULL;
    struct buffer words = {.arena = arena};
    for (const char *const *word = setting->choices; *word; word++) {
        if (words.length > 0)
            buffer_add(&words, word[1] ? ", " : " or ");
        buffer_add(&words, *word);
    }
    return words.data;
}

static const char *read_choices(struct arena *arena, const struct setting *setting,
                                const char *text, int64_t *bits)
{
    struct list words = list_split(arena, text, LIST_SEPARATORS);
    *bits = 0;
    for (size_t i = 0; i < words.count; i++) {
        int64_t choice;
        const char *expected = read_choice(arena, setting, words.items[i], &choice);
        if (expected)
            return text_join(arena, "a list in which each item is ", expected);
        *bits |= INT64_C(1) << choice;
    }
    return NULL;
}

static const char *read_names(struct arena *arena, const char *text, struct list *names)
{
    struct list words = list_split(arena, text, LIST_SEPARATORS);
    struct name_fault fault;
    *names = (struct list){0};
    for (size_t i = 0; i < words.count; i++) {
        const char *name = name_parse(arena, words.items[i], &fault);
        if (!name)
            return "host names";
        list_add_new(arena, names, name);
    }
    return names->count == 0 ? "at least one host name" : NULL;
}

static const char *read_ranges(struct arena *arena, const char *text, struct list *ranges)
{
    struct list words = list_split(arena, text, LIST_SEPARATORS);
    *ranges = (struct list){0};
    for (size_t i = 0; i < words.count; i++) {
        const char *range = address_parse_range(arena, words.items[i]);
        if (!range)
            return "addresses, or ranges such as 192.0.2.0/24";
        list_add_new(arena, ranges, range);
    }
    return NULL;
}

/* Stores the address in the form that an SOA holds: first\.last.example.net */
static const char *read_mailbox(struct arena *arena, const char *text, const char **mailbox)
{
    struct name_fault fault;
    const char *at = strchr(text, '@');
    *mailbox = NULL;
    if (!*text)
        return NULL;
    const char *domain = name_parse(arena, at ? at + 1 : text, &fault);
    const char *local = arena_copy(arena, text, at ? (size_t)(at - text) : 0);
    if (!domain || (at && !text_is_word(local, ".-_+", 63)))
        return "an e-mail address";
    struct list parts = list_split(arena, local, ".");
    *mailbox = at ? text_join(arena, list_join(arena, &parts, "\\."), ".", domain) : domain;
    return NULL;
}

static bool is_currency(const char *text)
{
    return strlen(text) == CURRENCY_LETTERS &&
           text_made_of(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ", CURRENCY_LETTERS);
}

const char *setting_assign(struct arena *arena, const char *file, const struct setting *setting,
                           void *target, const char *text)
{
    void *member = (char *)target + setting->offset;
    const char **string = member;
    int64_t *number = member;
    switch (setting->type) {
    case SETTING_TEXT:
        return read_text(arena, text, string);
    case SETTING_PARAGRAPHS:
        return add_paragraph(arena, text, member);
    case SETTING_URL:
        return read_url(arena, text, string);
    case SETTING_BASE_URL:
        return read_base_url(arena, text, string);
    case SETTING_PATH:
        *string = read_path(arena, file, text);
        return NULL;
    case SETTING_PATHS:
        return read_paths(arena, file, text, member);
    case SETTING_LOG:
        *string = strcasecmp(text, "syslog") == 0 ? NULL : read_path(arena, file, text);
        return NULL;
    case SETTING_DATABASE:
        return read_database(arena, file, text, string);
    case SETTING_NUMBER:
        return read_number(arena, setting, text, number);
    case SETTING_NUMBERS:
        return read_numbers(arena, setting, text, member);
    case SETTING_SPAN:
        return read_span(arena, setting, text, member);
    case SETTING_MONEY:
        return read_amount(text, number);
    case SETTING_OPTIONAL_MONEY:
        *number = CONFIG_NO_AMOUNT;
        return *text ? read_amount(text, number) : NULL;
    case SETTING_CHOICE:
        return read_choice(arena, setting, text, number);
    case SETTING_CHOICES:
        return read_choices(arena, setting, text, number);
    case SETTING_REPOSITORY_ID:
        *string = arena_string(arena, text);
        return text_is_word(text, "", REPOSITORY_ID_LIMIT) ? NULL : "1 to 8 letters and digits";
    case SETTING_CURRENCY:
        *string = arena_string(arena, text);
        return is_currency(text) ? NULL : "three capital letters, such as EUR";
    case SETTING_NAMES:
        return read_names(arena, text, member);
    case SETTING_RANGES:
        return read_ranges(arena, text, member);
    case SETTING_MAILBOX:
        return read_mailbox(arena, text, string);
    }
    return NULL;
}
