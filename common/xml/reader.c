#include "common/xml/reader.h"

#include "common/xml/builder.h"

#include <limits.h>

/* Expat may ask for this much memory in all. An ordinary document needs 2 to 6 times its size. */
#define MEMORY_FOR_ANY_DOCUMENT ((size_t)256 * 1024)
#define MEMORY_FOR_EACH_BYTE 16
#define LONGEST_DOCUMENT (INT_MAX / 2 / MEMORY_FOR_EACH_BYTE)

/* Expat gets the whole document at once, since it would scan a long token again for each piece. */
static void parse(struct xml_builder *builder, const char *bytes, size_t length,
                  const char *encoding)
{
    xml_builder_start(builder, encoding, MEMORY_FOR_ANY_DOCUMENT + MEMORY_FOR_EACH_BYTE * length);
    if (XML_Parse(builder->parser, bytes, (int)length, XML_TRUE) != XML_STATUS_OK)
        xml_builder_take_error(builder, builder->open ? builder->open->element : NULL);
    XML_ParserFree(builder->parser);
}

const struct xml_element *xml_read(struct arena *arena, const char *bytes, size_t length,
                                   struct xml_limits limits, const char **fault)
{
    return xml_read_with_namespaces(arena, bytes, length, limits, NULL, fault);
}

const struct xml_element *xml_read_with_namespaces(struct arena *arena, const char *bytes,
                                                   size_t length, struct xml_limits limits,
                                                   const struct xml_namespace *namespaces,
                                                   const char **fault)
{
    if (length > LONGEST_DOCUMENT) {
        *fault = "line 1: the document is too long";
        return NULL;
    }
    struct xml_builder builder = {.arena = arena, .limits = limits, .namespaces = namespaces};
    parse(&builder, bytes, length, NULL);
    if (builder.misspells_utf8)
        parse(&builder, bytes, length, "UTF-8");
    arena_free(&builder.scratch);
    *fault = builder.fault ? arena_format(arena, "line %zu: %s", builder.fault_line, builder.fault)
                           : NULL;
    return builder.fault ? NULL : builder.root;
}
