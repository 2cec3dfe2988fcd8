#include "tools/srrp/request.h"

#include "common/base/text.h"
#include "common/base/unicode.h"

#include <string.h>

#define COMMAND_LIMIT 64

static bool is_comment(const char *line)
{
    return line[strspn(line, TEXT_BLANKS)] == '#';
}

static const char *parse_pair(struct arena *arena, char *line, struct wire_message *message)
{
    size_t lines = 0;
    /* To the wire's parser, a line break would start another attribute. */
    enum wire_fault fault = strpbrk(line, "\r\n") ? WIRE_CONTROL_CHARACTER
                                                  : wire_parse_body(arena, line, message, &lines);
    if (fault == WIRE_CONTROL_CHARACTER)
        return "holds a line break or another control character";
    return fault == WIRE_VALID ? NULL : "is not attribute=value";
}

const char *request_parse_lines(struct arena *arena, char *text, size_t line,
                                struct wire_message *message)
{
    for (char *next; (next = text_next_line(&text)); line++) {
        const char *fault = is_comment(next) ? NULL : parse_pair(arena, next, message);
        if (fault)
            return arena_format(arena, "line %zu %s", line, fault);
    }
    return NULL;
}

/* The command of a header, with or without its version; or NULL. */
static const char *parse_command(struct arena *arena, const char *line)
{
    struct wire_header header;
    if (!wire_parse_header(arena, line, &header) &&
        !wire_parse_header(arena, text_join(arena, line, " " WIRE_VERSION), &header))
        return NULL;
    bool words = text_is_word(header.command, "-_ ", COMMAND_LIMIT);
    return header.supported && words ? header.command : NULL;
}

const char *request_parse_file(struct arena *arena, char *text, struct request *request)
{
    size_t line = 1;
    for (char *next; (next = text_next_line(&text)); line++) {
        next = unicode_trim(next);
        if (!*next || is_comment(next))
            continue;
        request->command = parse_command(arena, next);
        if (!request->command)
            return arena_format(arena, "line %zu is not a header such as QUERY DOMAIN %s", line,
                                WIRE_VERSION);
        return request_parse_lines(arena, text, line + 1, &request->body);
    }
    return "there is no request in it";
}

static const char *usual_spelling(const char *name)
{
    return text_equal(name, "expiry-date") ? "expire-date" : name;
}

static void remove_attribute(struct wire_message *message, const char *name)
{
    size_t kept = 0;
    for (size_t i = 0; i < message->count; i++)
        if (!text_equal(usual_spelling(message->pairs[i].name), usual_spelling(name)))
            message->pairs[kept++] = message->pairs[i];
    message->count = kept;
}

static const char *parse_arguments(struct arena *arena, const struct list *words, size_t first,
                                   struct wire_message *given)
{
    for (size_t i = first; i < words->count; i++) {
        const char *fault = parse_pair(arena, arena_string(arena, words->items[i]), given);
        if (fault)
            return arena_format(arena, "word %zu of the request %s", i + 1, fault);
    }
    if (wire_get(given, "registrar-id") || wire_get(given, "registrar-auth"))
        return "registrar-id and registrar-auth cannot be arguments, which every user of the "
               "machine can see; use --credentials FILE";
    return NULL;
}

const char *request_parse_words(struct arena *arena, const struct list *words,
                                struct request *request)
{
    size_t first = request->command ? 0 : 2;
    if (!request->command && words->count >= 2)
        request->command =
            parse_command(arena, text_join(arena, words->items[0], " ", words->items[1]));
    if (!request->command)
        return "give a command of two words, such as \"status defaults\", or --file FILE";
    struct wire_message given = {0};
    const char *fault = parse_arguments(arena, words, first, &given);
    if (fault)
        return fault;
    for (size_t i = 0; i < given.count; i++)
        remove_attribute(&request->body, given.pairs[i].name);
    for (size_t i = 0; i < given.count; i++)
        wire_add(arena, &request->body, given.pairs[i].name, given.pairs[i].value);
    return NULL;
}

const char *request_set(struct arena *arena, struct request *request, const char *name,
                        const char *value)
{
    if (text_has_control(value, strlen(value)))
        return text_join(arena, name, " holds a line break or another control character");
    remove_attribute(&request->body, name);
    wire_add(arena, &request->body, name, value);
    return NULL;
}

const char *request_identify(struct arena *arena, struct request *request, const char *fresh)
{
    const char *id = wire_get(&request->body, "request-id");
    if (id)
        return wire_check_request_id(id);
    if (!wire_is_write(request->command))
        return NULL;
    return request_set(arena, request, "request-id", fresh);
}

struct buffer request_render(struct arena *arena, const struct request *request)
{
    struct buffer out = {.arena = arena};
    buffer_join(&out, request->command, " " WIRE_VERSION "\r\n");
    for (size_t i = 0; i < request->body.count; i++)
        buffer_join(&out, request->body.pairs[i].name, "=", request->body.pairs[i].value, "\r\n");
    buffer_append(&out, "", 1);
    return out;
}

const char *request_check_size(struct arena *arena, const struct request *request)
{
    for (size_t i = 0; i < request->body.count; i++) {
        struct wire_pair pair = request->body.pairs[i];
        if (strlen(pair.name) + 1 + strlen(pair.value) > WIRE_LINE_LIMIT)
            return arena_format(arena, "the line of %s is longer than the limit of %zu bytes",
                                pair.name, WIRE_LINE_LIMIT);
    }
    if (request_render(arena, request).length - 1 > WIRE_REQUEST_LIMIT)
        return arena_format(arena, "the request is longer than the limit of %zu bytes",
                            WIRE_REQUEST_LIMIT);
    return NULL;
}
