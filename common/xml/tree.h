/* The tree that XML is read into. */
#ifndef XML_TREE_H
#define XML_TREE_H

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

/* A namespace, and the prefix that its names get in the tree. With "" they get none. */
struct xml_namespace {
    const char *uri, *prefix;
};

/* The text as XML Schema reads a token: trimmed, with one space for each run of white space. */
const char *xml_collapse(struct arena *arena, const char *text);

/* Each returns NULL if there is none, or if `element` is NULL. */
const char *xml_attribute(const struct xml_element *element, const char *name);
const struct xml_element *xml_child(const struct xml_element *element, const char *name);
const struct xml_element *xml_next_of_name(const struct xml_element *element);

#endif
