#include "common/registry/schema/record_text.h"

#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"

#include <string.h>

#define UNKNOWN_NAME_LIMIT 64
#define FIRST_TIME INT64_C(-62135596800) /* 0001-01-01 */
#define LAST_TIME (DATE_LAST + DATE_DAY - 1)

static bool is_valid_text(struct arena *arena, const struct field *field, const char *text)
{
    if (field->type == FIELD_TEXT && !*text)
        return false;
    return !field->valid || field->valid(arena, text);
}

static bool has_room(const struct field *field, size_t count)
{
    return field->most == 0 || count <= field->most;
}

static bool decode_set_member(const struct field *field, const char *text, int64_t *set)
{
    int place = text_choice(text, field->choices);
    if (place < 0)
        return false;
    *set |= INT64_C(1) << place;
    return true;
}

static bool decode_value(struct arena *arena, const struct field *field, const char *text,
                         void *member)
{
    int64_t *number = member;
    switch (field->type) {
    case FIELD_TEXT:
        *(const char **)member = text;
        return is_valid_text(arena, field, text);
    case FIELD_LIST:
        list_add(arena, member, text);
        return has_room(field, ((struct list *)member)->count) && is_valid_text(arena, field, text);
    case FIELD_NUMBER:
        return text_parse_number(text, 0, INT64_MAX, number);
    case FIELD_MONEY:
        return money_parse(text, number);
    case FIELD_DATE:
        return date_parse(text, number) == DATE_VALID;
    case FIELD_TIME:
        return date_parse_time(text, number);
    case FIELD_CHOICE:
        *number = text_choice(text, field->choices);
        return *number >= 0;
    case FIELD_SET:
        return decode_set_member(field, text, number);
    }
    return false;
}

struct decoder {
    struct arena *arena;
    const struct table *table;
    struct record *record;
    const struct field *latest; /* the field of the line before */
    uint64_t seen;              /* a bit for each field */
};

static const struct field *find_field_from(const struct field *field, const char *name)
{
    for (; field->name; field++)
        if (*field->name == *name && strcmp(field->name, name) == 0)
            return field;
    return NULL;
}

/* Lines are written in the order of their fields, so the search starts where the last one ended. */
static const struct field *find_field(const struct decoder *decoder, const char *name)
{
    const struct field *field = find_field_from(decoder->latest, name);
    return field ? field : find_field_from(decoder->table->fields, name);
}

/* Returns NULL, or what is wrong with the line. */
static const char *decode_line(struct decoder *decoder, char *line)
{
    struct arena *arena = decoder->arena;
    char *value = strchr(line, '=');
    if (!value || value == line || text_has_control(line, strlen(line)))
        return "a line is not attribute=value";
    *value++ = '\0';
    const struct field *field = find_field(decoder, line);
    if (!field) {
        wire_add(arena, &decoder->record->unknown, line, value);
        return text_is_word(line, "-", UNKNOWN_NAME_LIMIT) ? NULL : "an attribute has a bad name";
    }
    uint64_t bit = UINT64_C(1) << (field - decoder->table->fields);
    bool may_repeat = field->type == FIELD_LIST || field->type == FIELD_SET;
    if ((decoder->seen & bit) && !may_repeat)
        return text_join(arena, field->name, " is repeated");
    decoder->seen |= bit;
    decoder->latest = field;
    if (!decode_value(arena, field, value, (char *)decoder->record + field->offset))
        return text_join(arena, field->name, " has a bad value");
    return NULL;
}

void *record_decode(struct arena *arena, const struct table *table, const char *text,
                    struct record_fault *fault)
{
    struct decoder decoder = {arena, table, arena_allocate(arena, table->size), table->fields, 0};
    decoder.record->stored = text;
    *fault = (struct record_fault){0};
    char *rest = arena_string(arena, text);
    for (char *line; (line = text_next_line(&rest));) {
        fault->line++;
        fault->why = decode_line(&decoder, line);
        if (fault->why)
            return NULL;
    }
    fault->line = 0;
    for (size_t i = 0; table->fields[i].name; i++) {
        if (table->fields[i].required && !(decoder.seen & UINT64_C(1) << i)) {
            fault->why = text_join(arena, table->fields[i].name, " is missing");
            return NULL;
        }
    }
    return decoder.record;
}

static void add_line(struct buffer *text, const char *name, const char *value)
{
    buffer_join(text, name, "=", value, "\n");
}

/* The encoders write the field's lines, and return whether its value is a valid one. */
static bool encode_texts(struct buffer *text, const struct field *field, struct list values)
{
    bool valid = has_room(field, values.count);
    for (size_t i = 0; i < values.count; i++) {
        const char *value = values.items[i];
        add_line(text, field->name, value);
        if (text_has_control(value, strlen(value)) || !is_valid_text(text->arena, field, value))
            valid = false;
    }
    return valid;
}

static bool encode_set(struct buffer *text, const struct field *field, int64_t set)
{
    size_t place = 0;
    for (; field->choices[place]; place++)
        if (set & INT64_C(1) << place)
            add_line(text, field->name, field->choices[place]);
    return set >> place == 0;
}

static bool encode_choice(struct buffer *text, const struct field *field, int64_t choice)
{
    for (int64_t place = 0; field->choices[place]; place++) {
        if (place == choice) {
            add_line(text, field->name, field->choices[place]);
            return true;
        }
    }
    return false;
}

static bool encode_number(struct buffer *text, const struct field *field, int64_t number)
{
    if (number == 0 && !field->required)
        return true;
    switch (field->type) {
    case FIELD_MONEY:
        add_line(text, field->name, money_format(text->arena, number));
        return number >= -MONEY_MAXIMUM && number <= MONEY_MAXIMUM;
    case FIELD_DATE:
        add_line(text, field->name, date_format(text->arena, number));
        return number >= FIRST_TIME && number <= LAST_TIME;
    case FIELD_TIME:
        add_line(text, field->name, date_format_time(text->arena, number));
        return number >= FIRST_TIME && number <= LAST_TIME;
    case FIELD_CHOICE:
        return encode_choice(text, field, number);
    case FIELD_SET:
        return encode_set(text, field, number);
    default:
        add_line(text, field->name, text_number(text->arena, number, 1));
        return number >= 0;
    }
}

static bool encode_field(struct buffer *text, const struct field *field, const void *member)
{
    if (field->type == FIELD_LIST)
        return encode_texts(text, field, *(const struct list *)member);
    if (field->type != FIELD_TEXT)
        return encode_number(text, field, *(const int64_t *)member);
    const char *value = *(const char *const *)member;
    return !value || encode_texts(text, field, (struct list){&value, 1});
}

const char *record_encode(struct arena *arena, const struct table *table, const void *record,
                          struct record_fault *fault)
{
    struct buffer text = {.arena = arena};
    *fault = (struct record_fault){0};
    for (const struct field *field = table->fields; field->name; field++) {
        size_t length = text.length;
        if (!encode_field(&text, field, (const char *)record + field->offset))
            fault->why = text_join(arena, field->name, " has a bad value");
        else if (field->required && text.length == length)
            fault->why = text_join(arena, field->name, " is missing");
    }
    const struct wire_message *unknown = &((const struct record *)record)->unknown;
    for (size_t i = 0; i < unknown->count; i++)
        add_line(&text, unknown->pairs[i].name, unknown->pairs[i].value);
    return buffer_text(&text);
}

bool record_line_is_secret(const struct table *table, const char *line)
{
    for (const struct field *field = table->fields; field->name; field++)
        if (field->secret && text_starts(line, field->name) && line[strlen(field->name)] == '=')
            return true;
    return false;
}
