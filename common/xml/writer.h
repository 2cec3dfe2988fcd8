/* The one writer of XML. It adds no white space, and whatever it is given stays text. */
#ifndef XML_WRITER_H
#define XML_WRITER_H

#include "common/base/buffer.h"

/* Start with `{.out = buffer}`. */
struct xml_writer {
    struct buffer *out;
    bool in_start_tag; /* attributes may still be added */
};

void xml_open(struct xml_writer *writer, const char *name);

/* An element with no content is written as <Name/>. */
void xml_close(struct xml_writer *writer, const char *name);

/* Adds an attribute to the element that was just opened, unless `value` is NULL. */
void xml_set(struct xml_writer *writer, const char *name, const char *value);
void xml_set_number(struct xml_writer *writer, const char *name, int64_t number);

/*
 * Here and in attributes, & < > " and CR are always escaped, and a character that XML cannot hold
 * becomes U+FFFD.
 */
void xml_add_text(struct xml_writer *writer, const char *text);

/* Adds <Name>text</Name>, unless `text` is NULL. */
void xml_add_element(struct xml_writer *writer, const char *name, const char *text);

/* Adds whole elements that another writer has written. */
void xml_add_written(struct xml_writer *writer, const char *elements);

#endif
