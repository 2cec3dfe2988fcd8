/* What the readers of the parts of a label generation ruleset (LGR, RFC 7940) share. */
#ifndef IDN_LGR_READER_H
#define IDN_LGR_READER_H

#include "common/idn/builder.h"
#include "common/xml/reader.h"

/* A class or a rule, with what must be known of it where it is used. */
struct lgr_rule {
    idn_node_id node;
    size_t size, depth; /* in nodes, with every reference written out */
    bool has_anchor, has_look_around;
};

enum lgr_kind {
    LGR_RULE,
    LGR_CLASS,
    LGR_TAG,
};

struct lgr_definition {
    enum lgr_kind kind;
    const char *name;
    struct lgr_rule rule;
    idn_node_id when, not_when; /* for a rule */
};

struct lgr_reader {
    struct idn_builder *builder;
    const struct xml_element *data;
    struct lgr_definition *definitions;
    size_t definition_count;
};

/* Records a fault on the element's line, after the element's name. Always returns false. */
bool lgr_fail(struct lgr_reader *reader, const struct xml_element *element, const char *format, ...)
    PRINTF(3, 4);

/* Records that the element is unknown, or cannot stand where it does. Always returns false. */
bool lgr_fail_as_misplaced(struct lgr_reader *reader, const struct xml_element *element,
                           const char *parent);

enum lgr_content {
    LGR_EMPTY,
    LGR_CHILDREN,
    LGR_TEXT,
};

/*
 * Returns whether there has been no fault, and the element has only that content, and no attribute
 * but `comment`, `ref` and those in `attributes`, which has blanks between them.
 */
bool lgr_expect(struct lgr_reader *reader, const struct xml_element *element,
                enum lgr_content content, const char *attributes);

/* Each reads an attribute that must be there. A list of code points may be empty. */
bool lgr_read_points(struct lgr_reader *reader, const struct xml_element *element,
                     const char *attribute, struct idn_label *points);
bool lgr_read_point(struct lgr_reader *reader, const struct xml_element *element,
                    const char *attribute, uint32_t *point);

/* The definition, or NULL. It is valid until the next one is added. */
const struct lgr_definition *lgr_find(const struct lgr_reader *reader, enum lgr_kind kind,
                                      const char *name);

/* As lgr_find, but it is a fault of `element` if there is none. */
const struct lgr_definition *lgr_require(struct lgr_reader *reader,
                                         const struct xml_element *element, enum lgr_kind kind,
                                         const char *name);

void lgr_define(struct lgr_reader *reader, const struct xml_element *element,
                struct lgr_definition definition);

/* A rule of one node. */
struct lgr_rule lgr_add_leaf(struct lgr_reader *reader, struct idn_node node);

/* Takes what is known of `part` into `whole`, and keeps that within the limits on size. */
void lgr_include(struct lgr_reader *reader, const struct xml_element *element,
                 struct lgr_rule *whole, struct lgr_rule part);

typedef struct lgr_rule lgr_child_reader(struct lgr_reader *reader, const struct xml_element *child,
                                         const char *parent);

/* A node of this kind, whose operand lists the element's children as `read` reads them. */
struct lgr_rule lgr_add_group(struct lgr_reader *reader, const struct xml_element *element,
                              enum idn_node_kind kind, lgr_child_reader *read);

size_t lgr_count_children(const struct xml_element *element);

#endif
