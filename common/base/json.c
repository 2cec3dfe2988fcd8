#include "common/base/json.h"

#include "common/base/escape.h"
#include "common/base/text.h"

static void add_separator(struct json *json, char mark)
{
    buffer_add_byte(json->out, mark);
    if (json->spaced)
        buffer_add_byte(json->out, ' ');
}

static void separate(struct json *json)
{
    if (json->needs_comma)
        add_separator(json, ',');
    json->needs_comma = false;
}

static void end_value(struct json *json, const char *last_text)
{
    buffer_add(json->out, last_text);
    json->needs_comma = true;
}

void json_begin_object(struct json *json)
{
    separate(json);
    buffer_add_byte(json->out, '{');
}

void json_end_object(struct json *json)
{
    end_value(json, "}");
}

void json_begin_array(struct json *json)
{
    separate(json);
    buffer_add_byte(json->out, '[');
}

void json_end_array(struct json *json)
{
    end_value(json, "]");
}

void json_name(struct json *json, const char *name)
{
    separate(json);
    escape_json(json->out, name);
    add_separator(json, ':');
}

void json_string(struct json *json, const char *text)
{
    separate(json);
    if (text)
        escape_json(json->out, text);
    else
        buffer_add(json->out, "null");
    json->needs_comma = true;
}

void json_number(struct json *json, int64_t number)
{
    separate(json);
    end_value(json, text_number(json->out->arena, number, 1));
}

void json_member(struct json *json, const char *name, const char *text)
{
    json_name(json, name);
    json_string(json, text);
}

void json_boolean(struct json *json, bool value)
{
    separate(json);
    end_value(json, value ? "true" : "false");
}

void json_strings(struct json *json, const struct list *texts)
{
    json_begin_array(json);
    for (size_t i = 0; i < texts->count; i++)
        json_string(json, texts->items[i]);
    json_end_array(json);
}

void json_begin_array_member(struct json *json, const char *name)
{
    json_name(json, name);
    json_begin_array(json);
}

void json_begin_object_member(struct json *json, const char *name)
{
    json_name(json, name);
    json_begin_object(json);
}
