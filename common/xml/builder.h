/* Builds trees from expat's events. It is what the reader of a document and of a stream share. */
#ifndef XML_BUILDER_H
#define XML_BUILDER_H

#include "common/base/buffer.h"
#include "common/xml/tree.h"

#include <expat.h>

/* An element whose end has not been read yet. */
struct xml_open_element {
    struct xml_element *element;
    struct xml_element **next_child; /* where its next child is to be linked */
    struct buffer text;
    struct xml_open_element *parent;
};

struct xml_builder {
    struct arena *arena; /* for the tree and the fault */
    struct xml_limits limits;
    const struct xml_namespace *namespaces; /* NULL to take names as they are written */

    XML_Parser parser; /* its user data is the builder */
    struct arena scratch;
    struct xml_element *root;
    struct xml_open_element *open;
    size_t depth, elements;
    const struct xml_namespace *latest_namespace;
    bool has_external_subset;
    struct buffer *tag;  /* while a start tag is searched: the tag as it was written */
    bool misspells_utf8; /* so the document must be parsed again, with the encoding "UTF-8" */
    const char *fault;
    size_t fault_line;
};

/*
 * Makes the parser, which may ask for `memory` bytes in all. The caller frees it. Its handlers of
 * elements and text are the three functions below. With no `encoding`, the document's own holds.
 */
void xml_builder_start(struct xml_builder *builder, const char *encoding, size_t memory);

void xml_builder_open(void *builder, const char *name, const char **pairs);
void xml_builder_add_text(void *builder, const char *bytes, int length);
void xml_builder_close(void *builder, const char *name);

/* Gives the open element a child "?TARGET", whose text is `data`. */
void xml_builder_add_instruction(struct xml_builder *builder, const char *target, const char *data);

size_t xml_builder_line(const struct xml_builder *builder);

/* Notes the fault, unless there is one, and stops the parser. It may call a few more handlers. */
void xml_builder_refuse(struct xml_builder *builder, const char *cause);
void xml_builder_refuse_depth(struct xml_builder *builder);

/* Notes the parser's own error as the fault. `open` is the innermost open element, or NULL. */
void xml_builder_take_error(struct xml_builder *builder, const struct xml_element *open);

#endif
