#include "tests/fuzz/documents.h"

#include "common/base/list.h"
#include "common/base/text.h"
#include "srrpd/rdap/page/style.h"

#include <stdlib.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyz"

/* Reads one character of two to four bytes, in its shortest form, and moves past it. */
static uint32_t read_multibyte(const unsigned char **at)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    unsigned char first = *(*at)++;
    REQUIRE(first >= 0xc0 && first < 0xf8);
    unsigned further = first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : 1;
    uint32_t character = first & (0x3fU >> further);
    for (unsigned i = 0; i < further; i++) {
        REQUIRE((**at & 0xc0) == 0x80);
        character = character << 6 | (*(*at)++ & 0x3fU);
    }
    REQUIRE(character >= least[further] && character <= 0x10ffff);
    REQUIRE(character < 0xd800 || character > 0xdfff);
    return character;
}

void documents_check_text(const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        uint32_t character = *at < 0x80 ? *at++ : read_multibyte(&at);
        REQUIRE(character == '\n' || (character >= ' ' && character < 0x7f) || character > 0x9f);
    }
}

struct reader {
    struct arena *arena;
    const char *at;
};

/* Moves past `text` if that comes next, and returns whether it did. */
static bool take(struct reader *reader, const char *text)
{
    size_t length = 0;
    while (text[length] && text[length] == reader->at[length])
        length++;
    if (!text[length])
        reader->at += length;
    return !text[length];
}

static const char *take_bytes(struct reader *reader, size_t length)
{
    reader->at += length;
    return arena_copy(reader->arena, reader->at - length, length);
}

/* Returns the string with its escapes as they are. */
static const char *read_string(struct reader *reader)
{
    REQUIRE(take(reader, "\""));
    const char *start = reader->at;
    for (; *reader->at != '"'; reader->at++) {
        REQUIRE((unsigned char)*reader->at >= ' ');
        if (*reader->at != '\\')
            continue;
        reader->at++;
        REQUIRE(*reader->at && strchr("\"\\/bfnrtu", *reader->at));
        REQUIRE(*reader->at != 'u' || strspn(reader->at + 1, TEXT_DIGITS "abcdefABCDEF") >= 4);
    }
    return arena_copy(reader->arena, start, (size_t)(reader->at++ - start));
}

static void read_value(struct reader *reader);

/* Starts after the opening brace. Returns the member errorCode, or 0. */
static long read_object(struct reader *reader)
{
    struct list names = {0};
    long error_code = 0;
    while (!take(reader, "}")) {
        REQUIRE(names.count == 0 || take(reader, ","));
        const char *name = read_string(reader);
        REQUIRE(!list_has(&names, name) && take(reader, ":"));
        list_add(reader->arena, &names, name);
        if (text_equal(name, "errorCode"))
            error_code = strtol(reader->at, NULL, 10);
        read_value(reader);
    }
    return error_code;
}

/* The server writes no blanks between tokens, no null, and only whole numbers from 0 up. */
static void read_value(struct reader *reader)
{
    if (take(reader, "{")) {
        read_object(reader);
    } else if (take(reader, "[")) {
        for (bool is_first = true; !take(reader, "]"); is_first = false) {
            REQUIRE(is_first || take(reader, ","));
            read_value(reader);
        }
    } else if (*reader->at == '"') {
        read_string(reader);
    } else if (!take(reader, "true") && !take(reader, "false") && !take(reader, "0")) {
        REQUIRE(*take_bytes(reader, strspn(reader->at, TEXT_DIGITS)));
    }
}

long documents_check_json(struct arena *arena, const char *text)
{
    struct reader reader = {arena, text};
    REQUIRE(take(&reader, "{"));
    long error_code = read_object(&reader);
    take(&reader, "\n");
    REQUIRE(!*reader.at);
    return error_code;
}

/* Each tag that srrpd/rdap/page writes, with the attributes that it may have between blanks. */
static const struct tag {
    const char *name, *attributes;
    bool is_void;
} tags[] = {
    {"a", " href ", false},
    {"b", "", false},
    {"bdi", "", false},
    {"body", "", false},
    {"br", "", true},
    {"button", "", false},
    {"code", "", false},
    {"dd", "", false},
    {"details", "", false},
    {"div", " class ", false},
    {"dl", "", false},
    {"dt", "", false},
    {"footer", "", false},
    {"form", " role action ", false},
    {"h1", "", false},
    {"h2", "", false},
    {"head", "", false},
    {"header", "", false},
    {"html", " lang ", false},
    {"input", " id name type value required dir inputmode autocapitalize spellcheck ", true},
    {"label", " for ", false},
    {"li", "", false},
    {"link", " rel href ", true},
    {"main", "", false},
    {"meta", " charset name content ", true},
    {"p", " class dir ", false},
    {"section", "", false},
    {"strong", "", false},
    {"style", "", false},
    {"summary", "", false},
    {"time", " datetime ", false},
    {"title", "", false},
    {"ul", "", false},
};

static const struct tag *read_tag_name(struct reader *reader)
{
    const char *name = take_bytes(reader, strspn(reader->at, LETTERS TEXT_DIGITS));
    for (size_t i = 0; i < COUNT(tags); i++)
        if (text_equal(tags[i].name, name))
            return &tags[i];
    fuzz_fail(__FILE__, __LINE__, text_join(reader->arena, "the page has no tag <", name, ">"));
}

/* Up to the next quote or angle bracket. Each ampersand must start a character's number. */
static const char *read_text(struct reader *reader)
{
    const char *text = take_bytes(reader, strcspn(reader->at, "<>\""));
    for (const char *mark = text; (mark = strchr(mark, '&')); mark++)
        REQUIRE(mark[1] == '#' && mark[2 + strspn(mark + 2, TEXT_DIGITS)] == ';');
    return text;
}

/* To a browser, a path that starts with two slashes names another site. */
static bool is_safe_link(const char *url)
{
    if (!fuzz_is_printable(url, "") || strpbrk(url, " \\"))
        return false;
    return (url[0] == '/' && url[1] != '/') || text_starts(url, "https://") ||
           text_starts(url, "http://") || text_starts(url, "mailto:") || text_starts(url, "tel:") ||
           text_equal(url, "data:,");
}

static void read_attributes(struct reader *reader, const struct tag *tag)
{
    while (take(reader, " ")) {
        const char *name = take_bytes(reader, strspn(reader->at, LETTERS));
        REQUIRE(strstr(tag->attributes, text_join(reader->arena, " ", name, " ")));
        if (!take(reader, "=\""))
            continue;
        const char *value = read_text(reader);
        REQUIRE(take(reader, "\""));
        if (text_equal(name, "href") || text_equal(name, "action"))
            REQUIRE(is_safe_link(value));
    }
    REQUIRE(take(reader, ">"));
}

static void read_element(struct reader *reader)
{
    REQUIRE(take(reader, "<"));
    const struct tag *tag = read_tag_name(reader);
    read_attributes(reader, tag);
    if (tag->is_void)
        return;
    if (text_equal(tag->name, "style")) {
        REQUIRE(take(reader, style_sheet) && take(reader, "</style>"));
        return;
    }
    for (read_text(reader); !take(reader, "</"); read_text(reader))
        read_element(reader);
    REQUIRE(take(reader, tag->name) && take(reader, ">"));
}

void documents_check_page(struct arena *arena, const char *text)
{
    struct reader reader = {arena, text};
    REQUIRE(take(&reader, "<!DOCTYPE html>\n"));
    read_element(&reader);
    REQUIRE(text_equal(reader.at, "\n"));
}
