/* Reads an XML document into a tree. Nothing outside the document is ever loaded. */
#ifndef XML_READER_H
#define XML_READER_H

#include "common/base/arena.h"

#define XML_WHITE_SPACE " \t\r\n"

struct xml_attribute {
    const char *name, *value;
};

struct xml_element {
    const char *name;
    struct xml_attribute *attributes; /* sorted by name */
    size_t attribute_count;
    const char *text; /* all of its own character data, joined; never NULL */
    struct xml_element *first_child, *next;
    size_t line;
};

struct xml_limits {
    size_t depth, elements;
    size_t attributes; /* of one element */
};

/*
 * The root; or NULL, and a fault that names the line and the cause. A DOCTYPE line is allowed, but
 * an internal subset is not, and so no entity can be declared. All text in the tree is UTF-8.
 */
const struct xml_element *xml_read(struct arena *arena, const char *bytes, size_t length,
                                   struct xml_limits limits, const char **fault);

/* A namespace, and the prefix that its names get in the tree. With "" they get none. */
struct xml_namespace {
    const char *uri, *prefix;
};

/*
 * As xml_read, but names go by their namespaces, whatever prefixes the document has for them. An
 * element in a listed namespace is "prefix:name", and any other is "{uri}name". An attribute is
 * "{uri}name" if it is in any namespace, and its value is collapsed. Declarations and XML Schema's
 * own attributes, such as xsi:schemaLocation, are left out. The list ends with a NULL uri.
 */
const struct xml_element *xml_read_with_namespaces(struct arena *arena, const char *bytes,
                                                   size_t length, struct xml_limits limits,
                                                   const struct xml_namespace *namespaces,
                                                   const char **fault);

/* The text as XML Schema reads a token: trimmed, with one space for each run of white space. */
const char *xml_collapse(struct arena *arena, const char *text);

/* Each returns NULL if there is none, or if `element` is NULL. */
const char *xml_attribute(const struct xml_element *element, const char *name);
const struct xml_element *xml_child(const struct xml_element *element, const char *name);
const struct xml_element *xml_next_of_name(const struct xml_element *element);

#endif
