/*
 * Checks a tree against tables that say what a DTD would. One set of tables serves all versions of
 * a protocol: a row holds from version `since` up to version `until`, and 0 leaves that end open.
 */
#ifndef XML_VALIDATOR_H
#define XML_VALIDATOR_H

#include "common/xml/reader.h"

enum xml_occurrence {
    XML_ONE,
    XML_OPTIONAL,    /* ? */
    XML_ANY_NUMBER,  /* * */
    XML_ONE_OR_MORE, /* + */
};

/* White space may stand between children, and in an element that has none. */
enum xml_content {
    XML_SEQUENCE,  /* the children in the table's order */
    XML_CHOICES,   /* one or more of the table's children, in any order */
    XML_TEXT,      /* text, and no children */
    XML_UNCHECKED, /* anything, and any attributes */
};

struct xml_attribute_rule {
    const char *name;
    bool required;
    const char *const *values; /* all that are allowed, and then NULL; or NULL for any text */
    int since;
};

struct xml_child_rule {
    const char *name;
    const struct xml_rule *rule;
    enum xml_occurrence occurrence;
    int since, until;
};

/* What an element may hold. Each table may be NULL, and ends with a row that has no name. */
struct xml_rule {
    enum xml_content content;
    const struct xml_attribute_rule *attributes;
    const struct xml_child_rule *children;
};

/* Each writes a table in place. */
#define XML_ATTRIBUTES(...) .attributes = ((const struct xml_attribute_rule[]){__VA_ARGS__, {0}})
#define XML_CHILDREN(...) .children = ((const struct xml_child_rule[]){__VA_ARGS__, {0}})

struct xml_fault {
    const struct xml_element *element; /* the one that is wrong, out of place or incomplete */
    const char *reason;                /* has the line, and quotes names but no text or value */
};

/* The first fault. Both of its fields are NULL if there is none. */
struct xml_fault xml_validate(struct arena *arena, const struct xml_element *element,
                              const struct xml_rule *rule, int64_t version);

#endif
