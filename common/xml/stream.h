/*
 * Reads an XML document of any length in bounded memory. Its user enters the outer elements, and
 * takes the elements within them one at a time, each as a tree. Nothing outside the document is
 * ever loaded, and no entity can be declared.
 */
#ifndef XML_STREAM_H
#define XML_STREAM_H

#include "common/xml/tree.h"

#include <stdio.h>

/* In bytes: the longest tag, comment or processing instruction, and the most text of an element. */
#define XML_STREAM_TOKEN_LIMIT 65536

enum xml_stream_choice {
    XML_STREAM_ENTER, /* offer each of its children in turn; its own text is not read */
    XML_STREAM_TAKE,
    XML_STREAM_SKIP,
    XML_STREAM_STOP, /* read no more of the document */
};

struct xml_stream {
    const struct xml_namespace *namespaces; /* as for xml_read_with_namespaces */
    struct xml_limits limits;               /* of the outer elements, and of each tree */
    size_t tree_bytes;                      /* the most that a tree may take up in the document */

    /*
     * Is offered the root, which has no parent, and each child of an entered element. The element
     * has its name, attributes and line; the parent has its name and line.
     */
    enum xml_stream_choice (*choose)(void *context, const struct xml_element *element,
                                     const struct xml_element *parent);
    /*
     * Is given a taken element, which lasts until it returns, as does what it puts in `arena`. A
     * processing instruction in the tree is a child that is named "?TARGET". Returns whether to go
     * on.
     */
    bool (*take)(void *context, struct arena *arena, const struct xml_element *element,
                 const struct xml_element *parent);
    void (*count_bytes)(size_t more); /* is told how the reading goes on; may be NULL */
    void *context;
};

struct xml_fault {
    const char *cause; /* NULL if there is no fault */
    size_t line;
};

/* Reads `file` from its present position. The fault's cause is put in `arena`. */
struct xml_fault xml_stream_read(struct arena *arena, const struct xml_stream *stream, FILE *file);

#endif
