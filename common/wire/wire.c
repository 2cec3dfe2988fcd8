#include "common/wire/wire.h"

#include "common/base/escape.h"
#include "common/base/list.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <string.h>
#include <strings.h>

#define ATTRIBUTE_NAME_LIMIT 64

bool wire_is_end(char byte)
{
    return byte == '\0' || byte == '\x04' || byte == '\x1a';
}

bool wire_is_secret(const char *name)
{
    return text_equal(name, "registrar-auth") || text_equal(name, "domain-auth");
}

bool wire_is_contact_text(const char *name)
{
    static const char *const names[] = {"name",     "organization", "street", "city",
                                        "province", "postal-code",  "email",  NULL};
    return text_choice(name, names) >= 0;
}

static bool starts_with_any(const char *command, const char *const *verbs)
{
    while (*verbs && !text_starts(command, *verbs))
        verbs++;
    return *verbs;
}

bool wire_is_write(const char *command)
{
    return starts_with_any(command, (const char *const[]){"CREATE ", "SET ", "DELETE ", "TRANSFER ",
                                                          "RESTORE ", NULL});
}

bool wire_is_read(const char *command)
{
    return starts_with_any(command,
                           (const char *const[]){"QUERY ", "STATUS ", "CHECK ", "LIST ", NULL});
}

const char *wire_check_request_id(const char *id)
{
    if (text_is_word(id, "-_.:", 64))
        return NULL;
    return "request-id must be 1 to 64 letters, digits and the marks - _ . :";
}

bool wire_parse_header(struct arena *arena, const char *line, struct wire_header *header)
{
    struct list fields = list_split(arena, line, TEXT_BLANKS);
    if (fields.count != 3 || strncasecmp(fields.items[2], "SRRP/", strlen("SRRP/")) != 0)
        return false;
    const char *version = fields.items[2] + strlen("SRRP/");
    size_t major = strspn(version, TEXT_DIGITS);
    if (major == 0 || version[major] != '.' ||
        !text_made_of(version + major + 1, TEXT_DIGITS, WIRE_LINE_LIMIT))
        return false;
    header->command = text_upper(text_join(arena, fields.items[0], " ", fields.items[1]));
    header->supported = strcasecmp(fields.items[2], WIRE_VERSION) == 0;
    return true;
}

static enum wire_fault parse_line(struct arena *arena, char *line, struct wire_message *message)
{
    char *value = strchr(line, '=');
    if (value)
        *value++ = '\0';
    const char *name = text_lower(unicode_trim(line));
    if (value && !wire_is_secret(name))
        value = unicode_trim(value);
    if (!value && !*name)
        return WIRE_VALID;
    if (text_has_control(name, strlen(name)))
        return WIRE_CONTROL_CHARACTER;
    if (!value || !text_is_word(name, "-_", ATTRIBUTE_NAME_LIMIT))
        return WIRE_NOT_A_PAIR;
    if (text_has_control(value, strlen(value)))
        return WIRE_CONTROL_CHARACTER;
    wire_add(arena, message, name, value);
    return WIRE_VALID;
}

enum wire_fault wire_parse_body(struct arena *arena, char *body, struct wire_message *message,
                                size_t *line)
{
    enum wire_fault fault = WIRE_VALID;
    for (char *text; fault == WIRE_VALID && (text = text_next_line(&body)); ++*line)
        fault = parse_line(arena, text, message);
    return fault;
}

void wire_add(struct arena *arena, struct wire_message *message, const char *name,
              const char *value)
{
    message->pairs = arena_grow(arena, message->pairs, message->count, sizeof *message->pairs);
    message->pairs[message->count++] = (struct wire_pair){name, value};
}

const char *wire_get(const struct wire_message *message, const char *name)
{
    for (size_t i = 0; i < message->count; i++)
        if (strcmp(message->pairs[i].name, name) == 0)
            return message->pairs[i].value;
    return NULL;
}

void wire_write_reply_line(struct buffer *out, const char *name, const char *value)
{
    buffer_join(out, name, "=");
    if (wire_is_contact_text(name))
        escape_reversibly(out, value);
    else
        escape_ascii(out, value);
    buffer_add(out, "\r\n");
}
