#include "tools/srrp/reply.h"

#include "common/base/escape.h"
#include "common/base/text.h"

#include <stdlib.h>
#include <string.h>

#define CODE_LENGTH 3

static bool parse_header(char *line, struct reply *reply)
{
    if (!line || strspn(line, TEXT_DIGITS) != CODE_LENGTH || !strchr("234", line[0]) ||
        !strchr(TEXT_BLANKS, line[CODE_LENGTH]))
        return false;
    reply->code = (int)strtol(line, NULL, 10);
    reply->description = text_trim(line + CODE_LENGTH);
    return true;
}

/* Unlike wire_parse_body, this accepts control characters, so that the reply's code is not lost. */
static bool parse_body(struct arena *arena, char *text, struct wire_message *body)
{
    for (char *line; (line = text_next_line(&text));) {
        char *value = strchr(line, '=');
        if (value)
            *value++ = '\0';
        const char *name = text_lower(text_trim(line));
        if (value && text_is_word(name, "-_", WIRE_LINE_LIMIT))
            wire_add(arena, body, name, value);
        else if (value || *name)
            return false;
    }
    return true;
}

const char *reply_parse(struct arena *arena, const char *bytes, size_t length, struct reply *reply)
{
    if (length == 0)
        return "the server closed the connection without a reply";
    char *text = arena_copy(arena, bytes, length);
    struct reply parsed = {0};
    bool whole = memchr(bytes, '\0', length);
    if (!parse_header(text_next_line(&text), &parsed) && (whole || length > CODE_LENGTH))
        return "the answer is not SRRP";
    if (!whole)
        return "the reply was cut short";
    if (!parse_body(arena, text, &parsed.body))
        return "the reply has a line that is not attribute=value";
    *reply = parsed;
    return NULL;
}

enum reply_class reply_class(const struct reply *reply)
{
    return (enum reply_class)(reply->code / 100);
}

static void write_header(struct buffer *out, const struct reply *reply)
{
    buffer_format(out, "%d ", reply->code);
    escape_ascii(out, reply->description);
}

const char *reply_summarize(struct arena *arena, const struct reply *reply)
{
    struct buffer out = {.arena = arena};
    write_header(&out, reply);
    for (size_t i = 0; i < reply->body.count; i++)
        if (text_equal(reply->body.pairs[i].name, "text")) {
            buffer_add(&out, ": ");
            escape_ascii(&out, reply->body.pairs[i].value);
        }
    return buffer_text(&out);
}

void reply_write_text(struct buffer *out, const struct reply *reply)
{
    write_header(out, reply);
    for (size_t i = 0; i < reply->body.count; i++) {
        buffer_join(out, "\n", reply->body.pairs[i].name, "=");
        escape_ascii(out, reply->body.pairs[i].value);
    }
    buffer_add(out, "\n");
}

static bool can_repeat(const char *name)
{
    static const char *const names[] = {"text",    "ds",     "domain",   "cluster", "message",
                                        "contact", "street", "disclose", NULL};
    if (text_choice(name, names) >= 0)
        return true;
    size_t digits = text_starts(name, "ns") ? strspn(name + 2, TEXT_DIGITS) : 0;
    return digits > 0 && text_equal(name + 2 + digits, "-address");
}

/* Orders places in `pairs` by name, and keeps the order of one name's values. */
static int compare_places(const void *one, const void *other, void *pairs)
{
    size_t left = *(const size_t *)one, right = *(const size_t *)other;
    const struct wire_pair *all = pairs;
    int order = strcmp(all[left].name, all[right].name);
    return order != 0 ? order : (left > right) - (left < right);
}

static void write_member(struct json *json, const char *name, bool array,
                         const struct wire_pair *pairs, const size_t *places, size_t count)
{
    json_name(json, name);
    if (array)
        json_begin_array(json);
    for (size_t i = 0; i < count; i++) {
        const char *value = pairs[places[i]].value;
        json_string(json,
                    wire_is_contact_text(name) ? escape_undo(json->out->arena, value) : value);
    }
    if (array)
        json_end_array(json);
}

void reply_write_json(struct json *json, const struct reply *reply)
{
    struct wire_pair *pairs = reply->body.pairs;
    size_t count = reply->body.count;
    size_t *places = arena_allocate(json->out->arena, (count + 1) * sizeof *places);
    for (size_t i = 0; i < count; i++)
        places[i] = i;
    qsort_r(places, count, sizeof *places, compare_places, pairs);
    json_begin_object(json);
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && text_equal(pairs[places[end]].name, pairs[places[start]].name))
            end++;
        const char *name = pairs[places[start]].name;
        write_member(json, name, end - start > 1 || can_repeat(name), pairs, places + start,
                     end - start);
        /* Programs know a single `condition` as a string, so the array has a name of its own. */
        if (text_equal(name, "condition") && !wire_get(&reply->body, "conditions"))
            write_member(json, "conditions", true, pairs, places + start, end - start);
    }
    json_end_object(json);
}
