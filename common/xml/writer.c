#include "common/xml/writer.h"

#include "common/base/text.h"
#include "common/base/unicode.h"

#define REPLACEMENT_CHARACTER 0xfffd

/* A reader would turn a tab or a line feed in an attribute into a space. */
static const char *reference_for(uint32_t character, bool in_attribute)
{
    switch (character) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\r':
        return "&#13;";
    case '\n':
        return in_attribute ? "&#10;" : "\n";
    case '\t':
        return in_attribute ? "&#9;" : "\t";
    default:
        return NULL;
    }
}

static size_t plain_length(const char *text)
{
    size_t length = 0;
    while (text[length] >= ' ' && text[length] <= '~' &&
           !reference_for((uint32_t)text[length], false))
        length++;
    return length;
}

static void add_escaped(struct buffer *out, const char *text, bool in_attribute)
{
    for (;;) {
        size_t plain = plain_length(text);
        buffer_append(out, text, plain);
        text += plain;
        if (!*text)
            return;
        uint32_t character = unicode_next(&text);
        const char *reference = reference_for(character, in_attribute);
        if (reference)
            buffer_add(out, reference);
        else if (character < ' ' || character == 0xfffe || character == 0xffff)
            unicode_add(out, REPLACEMENT_CHARACTER);
        else
            unicode_add(out, character);
    }
}

static void end_start_tag(struct xml_writer *writer)
{
    if (writer->in_start_tag)
        buffer_add(writer->out, ">");
    writer->in_start_tag = false;
}

void xml_open(struct xml_writer *writer, const char *name)
{
    end_start_tag(writer);
    buffer_join(writer->out, "<", name);
    writer->in_start_tag = true;
}

void xml_close(struct xml_writer *writer, const char *name)
{
    if (writer->in_start_tag)
        buffer_add(writer->out, "/>");
    else
        buffer_join(writer->out, "</", name, ">");
    writer->in_start_tag = false;
}

void xml_set(struct xml_writer *writer, const char *name, const char *value)
{
    if (!value)
        return;
    buffer_join(writer->out, " ", name, "=\"");
    add_escaped(writer->out, value, true);
    buffer_add(writer->out, "\"");
}

void xml_set_number(struct xml_writer *writer, const char *name, int64_t number)
{
    xml_set(writer, name, text_number(writer->out->arena, number, 0));
}

void xml_add_text(struct xml_writer *writer, const char *text)
{
    if (!*text)
        return;
    end_start_tag(writer);
    add_escaped(writer->out, text, false);
}

void xml_add_element(struct xml_writer *writer, const char *name, const char *text)
{
    if (!text)
        return;
    xml_open(writer, name);
    xml_add_text(writer, text);
    xml_close(writer, name);
}

void xml_add_written(struct xml_writer *writer, const char *elements)
{
    if (!*elements)
        return;
    end_start_tag(writer);
    buffer_add(writer->out, elements);
}
