/* A record to and from its text. */
#include "common/registry/schema/record.h"

#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"

#include <string.h>

static bool decode_value(struct arena *arena, const struct field *field, const char *text,
                         void *member)
{
    int64_t *number = member;
    switch (field->type) {
    case FIELD_TEXT:
        *(const char **)member = text;
        return *text && (!field->valid || field->valid(arena, text));
    case FIELD_LIST:
        list_add(arena, member, text);
        return !field->valid || field->valid(arena, text);
    case FIELD_NUMBER:
        return text_parse_number(text, 0, INT64_MAX, number);
    case FIELD_MONEY:
        return money_parse(text, number);
    case FIELD_DATE:
        return date_parse(text, number) == DATE_VALID;
    case FIELD_TIME:
        return date_parse_time(text, number);
    case FIELD_CHOICE:
        return (*number = text_choice(text, field->choices)) >= 0;
    }
    return false;
}

/* `seen` has a bit for each field. Returns NULL, or what is wrong with the line. */
static const char *decode_line(struct arena *arena, const struct table *table, char *line,
                               struct record *record, uint64_t *seen)
{
    char *value = strchr(line, '=');
    if (!value || value == line || text_has_control(line, strlen(line)))
        return "a line is not attribute=value";
    *value++ = '\0';
    const struct field *field = table->fields;
    while (field->name && (*field->name != *line || strcmp(field->name, line) != 0))
        field++;
    if (!field->name) {
        wire_add(arena, &record->unknown, line, value);
        return text_is_word(line, "-", 64) ? NULL : "an attribute has a bad name";
    }
    uint64_t bit = UINT64_C(1) << (field - table->fields);
    if ((*seen & bit) && field->type != FIELD_LIST)
        return text_join(arena, field->name, " is repeated");
    *seen |= bit;
    if (!decode_value(arena, field, value, (char *)record + field->offset))
        return text_join(arena, field->name, " has a bad value");
    return NULL;
}

void *record_decode_lines(struct arena *arena, const struct table *table, const char *text,
                          struct record_fault *fault)
{
    struct record *record = arena_allocate(arena, table->size);
    uint64_t seen = 0;
    record->stored = text;
    *fault = (struct record_fault){0};
    char *rest = arena_string(arena, text);
    for (char *line; (line = text_next_line(&rest));) {
        fault->line++;
        fault->why = decode_line(arena, table, line, record, &seen);
        if (fault->why)
            return NULL;
    }
    fault->line = 0;
    for (const struct field *field = table->fields; field->name && !fault->why; field++)
        if (field->required && !(seen >> (field - table->fields) & 1))
            fault->why = text_join(arena, field->name, " is missing");
    return fault->why ? NULL : record;
}

void *record_decode(struct arena *arena, const struct table *table, const char *text,
                    const char **why)
{
    struct record_fault fault;
    void *record = record_decode_lines(arena, table, text, &fault);
    *why = fault.why;
    return record;
}

/* NULL for a value that is not written. */
static const char *encode_value(struct arena *arena, const struct field *field, const void *member)
{
    if (field->type == FIELD_TEXT)
        return *(const char *const *)member;
    int64_t number = *(const int64_t *)member;
    if (number == 0 && !field->required)
        return NULL;
    switch (field->type) {
    case FIELD_MONEY:
        return money_format(arena, number);
    case FIELD_DATE:
        return date_format(arena, number);
    case FIELD_TIME:
        return date_format_time(arena, number);
    case FIELD_CHOICE:
        return field->choices[number];
    default:
        return text_number(arena, number, 1);
    }
}

const char *record_encode(struct arena *arena, const struct table *table, const void *record)
{
    struct buffer text = {.arena = arena};
    for (const struct field *field = table->fields; field->name; field++) {
        const void *member = (const char *)record + field->offset;
        const char *value = field->type == FIELD_LIST ? NULL : encode_value(arena, field, member);
        struct list values = {&value, value != NULL};
        if (field->type == FIELD_LIST)
            values = *(const struct list *)member;
        for (size_t i = 0; i < values.count; i++)
            buffer_join(&text, field->name, "=", values.items[i], "\n");
    }
    const struct wire_message *unknown = &((const struct record *)record)->unknown;
    for (size_t i = 0; i < unknown->count; i++)
        buffer_join(&text, unknown->pairs[i].name, "=", unknown->pairs[i].value, "\n");
    return buffer_text(&text);
}
