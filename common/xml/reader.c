#include "common/xml/reader.h"

#include "common/base/buffer.h"
#include "common/base/list.h"
#include "common/base/text.h"

#include <expat.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Expat may ask for this much memory in all. An ordinary document needs 2 to 6 times its size. */
#define MEMORY_FOR_ANY_DOCUMENT ((size_t)256 * 1024)
#define MEMORY_FOR_EACH_BYTE 16
#define LONGEST_DOCUMENT (INT_MAX / 2 / MEMORY_FOR_EACH_BYTE)
#define LONGEST_NAME 100
#define LONGEST_URI 200

/* Expat puts it between a namespace and a local name. */
#define SEPARATOR ' '
#define SCHEMA_INSTANCE "http://www.w3.org/2001/XMLSchema-instance "

#define UNDECLARED_ENTITY "an entity is not declared; write & as &amp;"

/* An element whose end has not been read yet. */
struct open_element {
    struct xml_element *element;
    struct xml_element **next_child; /* where its next child is to be linked */
    struct buffer text;
    struct open_element *parent;
};

struct reader {
    XML_Parser parser;
    struct arena *arena;
    struct arena scratch;
    struct xml_limits limits;
    const struct xml_namespace *namespaces; /* NULL to take names as they are written */
    struct xml_element *root;
    struct open_element *open;
    size_t depth, elements;
    bool has_external_subset;
    bool misspells_utf8;
    struct buffer tag; /* the latest start tag, as it was written */
    const char *fault;
};

/* Expat gives its allocator no context. */
static _Thread_local size_t memory_left;

static void *reallocate(void *memory, size_t size)
{
    if (size > memory_left)
        return NULL;
    memory_left -= size;
    return realloc(memory, size);
}

static void *allocate(size_t size)
{
    return reallocate(NULL, size);
}

static size_t current_line(const struct reader *reader)
{
    return XML_GetCurrentLineNumber(reader->parser);
}

/* Expat may call a few more handlers before it stops. */
static void refuse(struct reader *reader, const char *cause)
{
    if (reader->fault)
        return;
    reader->fault = arena_format(reader->arena, "line %zu: %s", current_line(reader), cause);
    XML_StopParser(reader->parser, XML_FALSE);
}

static void on_doctype(void *context, const char *name, const char *system_id,
                       const char *public_id, int has_internal_subset)
{
    (void)name;
    struct reader *reader = context;
    reader->has_external_subset = system_id || public_id;
    if (has_internal_subset)
        refuse(reader, "a DOCTYPE may not have an internal subset");
}

static void on_skipped_entity(void *context, const char *name, int is_parameter)
{
    (void)name, (void)is_parameter;
    refuse(context, UNDECLARED_ENTITY);
}

/* Python's ElementTree, among others, declares "utf8" if its caller spells it so. */
static int on_unknown_encoding(void *context, const char *name, XML_Encoding *encoding)
{
    (void)encoding;
    struct reader *reader = context;
    reader->misspells_utf8 = strcasecmp(name, "utf8") == 0;
    return XML_STATUS_ERROR;
}

static void on_piece_of_tag(void *context, const char *bytes, int length)
{
    struct reader *reader = context;
    buffer_append(&reader->tag, bytes, (size_t)length);
}

static bool is_built_in_reference(const char *reference)
{
    static const char *const starts[] = {"&#", "&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    for (size_t i = 0; i < COUNT(starts); i++)
        if (text_starts(reference, starts[i]))
            return true;
    return false;
}

/*
 * If an external subset might declare an entity, expat drops it from an attribute's value and tells
 * no handler. So the tag is searched as it was written.
 */
static bool tag_has_undeclared_entity(struct reader *reader)
{
    buffer_drop(&reader->tag, reader->tag.length);
    XML_SetDefaultHandlerExpand(reader->parser, on_piece_of_tag);
    XML_DefaultCurrent(reader->parser);
    XML_SetDefaultHandlerExpand(reader->parser, NULL);
    for (const char *at = buffer_text(&reader->tag); (at = strchr(at, '&')); at++)
        if (!is_built_in_reference(at))
            return true;
    return false;
}

/* Expat gives "uri local", or only the local name if it is in no namespace. */
static size_t uri_length(const char *name)
{
    const char *separator = strrchr(name, SEPARATOR);
    return separator ? (size_t)(separator - name) : 0;
}

static const char *local_name(const char *name)
{
    const char *separator = strrchr(name, SEPARATOR);
    return separator ? separator + 1 : name;
}

static const char *check_name(struct arena *arena, const char *name)
{
    /* Names are bounded so that a fault can quote them. */
    if (uri_length(name) > LONGEST_URI)
        return arena_format(arena, "a namespace is longer than %d bytes", LONGEST_URI);
    name = local_name(name);
    if (strlen(name) > LONGEST_NAME)
        return arena_format(arena, "a name is longer than %d bytes", LONGEST_NAME);
    /* XML allows none of these three in a name, but expat does in encodings other than UTF-8. */
    if (strstr(name, "\u00aa") || strstr(name, "\u00b5") || strstr(name, "\u00ba"))
        return "a name has a character that XML does not allow there";
    return NULL;
}

static const char *name_with_uri(struct arena *arena, const char *name)
{
    return arena_format(arena, "{%.*s}%s", (int)uri_length(name), name, local_name(name));
}

/* The name that the tree has for an element. */
static const char *tree_name(const struct reader *reader, const char *name)
{
    if (!reader->namespaces)
        return arena_string(reader->arena, name);
    size_t length = uri_length(name);
    for (const struct xml_namespace *row = reader->namespaces; row->uri; row++)
        if (strncmp(row->uri, name, length) == 0 && !row->uri[length])
            return text_join(reader->arena, row->prefix, *row->prefix ? ":" : "", local_name(name));
    return name_with_uri(reader->arena, name);
}

static size_t count_attributes(const struct reader *reader)
{
    return (size_t)XML_GetSpecifiedAttributeCount(reader->parser) / 2;
}

static const char *check_start_tag(struct reader *reader, const char *name, const char **pairs)
{
    struct arena *arena = &reader->scratch;
    struct xml_limits limits = reader->limits;
    const char *fault = check_name(arena, name);
    for (; *pairs && !fault; pairs += 2)
        fault = check_name(arena, *pairs);
    if (fault)
        return fault;
    if (reader->depth >= limits.depth)
        return arena_format(arena, "elements are nested more than %zu deep", limits.depth);
    if (reader->elements >= limits.elements)
        return arena_format(arena, "there are more than %zu elements", limits.elements);
    if (count_attributes(reader) > limits.attributes)
        return arena_format(arena, "%s has more than %zu attributes", tree_name(reader, name),
                            limits.attributes);
    if (reader->has_external_subset && tag_has_undeclared_entity(reader))
        return UNDECLARED_ENTITY;
    return NULL;
}

static int compare_attributes(const void *one, const void *other)
{
    return strcmp(((const struct xml_attribute *)one)->name,
                  ((const struct xml_attribute *)other)->name);
}

/* A listed namespace may have no prefix, so with prefixes `a` and `e:a` could get one name. */
static struct xml_attribute new_attribute(const struct reader *reader, const char *name,
                                          const char *value)
{
    struct arena *arena = reader->arena;
    struct xml_attribute attribute = {.name = uri_length(name) ? name_with_uri(arena, name)
                                                               : arena_string(arena, name),
                                      .value = arena_string(arena, value)};
    if (reader->namespaces)
        attribute.value = xml_collapse(arena, attribute.value);
    return attribute;
}

static struct xml_element *new_element(struct reader *reader, const char *name, const char **pairs)
{
    struct arena *arena = reader->arena;
    size_t count = 0;
    struct xml_attribute *attributes =
        arena_allocate(arena, count_attributes(reader) * sizeof *attributes);
    for (; *pairs; pairs += 2)
        if (!text_starts(pairs[0], SCHEMA_INSTANCE))
            attributes[count++] = new_attribute(reader, pairs[0], pairs[1]);
    qsort(attributes, count, sizeof *attributes, compare_attributes);
    struct xml_element *element = arena_allocate(arena, sizeof *element);
    *element = (struct xml_element){
        .name = tree_name(reader, name), .attributes = attributes, .attribute_count = count};
    return element;
}

static void open_element(struct reader *reader, struct xml_element *element)
{
    struct open_element *parent = reader->open;
    if (parent) {
        *parent->next_child = element;
        parent->next_child = &element->next;
    } else {
        reader->root = element;
    }
    reader->open = arena_allocate(&reader->scratch, sizeof *reader->open);
    *reader->open = (struct open_element){.element = element,
                                          .next_child = &element->first_child,
                                          .text = {.arena = &reader->scratch},
                                          .parent = parent};
    reader->depth++;
    reader->elements++;
}

static void on_start(void *context, const char *name, const char **pairs)
{
    struct reader *reader = context;
    size_t line = current_line(reader);
    const char *cause = check_start_tag(reader, name, pairs);
    if (cause)
        refuse(reader, cause);
    if (reader->fault)
        return;
    struct xml_element *element = new_element(reader, name, pairs);
    element->line = line;
    open_element(reader, element);
}

static void on_text(void *context, const char *bytes, int length)
{
    struct reader *reader = context;
    if (!reader->fault)
        buffer_append(&reader->open->text, bytes, (size_t)length);
}

static void on_end(void *context, const char *name)
{
    (void)name;
    struct reader *reader = context;
    if (reader->fault)
        return;
    struct open_element *open = reader->open;
    open->element->text = arena_string(reader->arena, buffer_text(&open->text));
    reader->open = open->parent;
    reader->depth--;
}

static const char *describe_error(struct reader *reader)
{
    enum XML_Error error = XML_GetErrorCode(reader->parser);
    if (reader->open && (error == XML_ERROR_TAG_MISMATCH || error == XML_ERROR_NO_ELEMENTS))
        return arena_format(&reader->scratch, "%s of line %zu is not closed",
                            reader->open->element->name, reader->open->element->line);
    /* Only EPP reads with namespaces. The SRS's reply to this error has expat's words. */
    if (reader->namespaces && error == XML_ERROR_INCORRECT_ENCODING)
        return "the document is not in the encoding that it declares; save it as UTF-8, and "
               "declare that";
    switch (error) {
    case XML_ERROR_UNBOUND_PREFIX:
        return "a prefix is used with no xmlns declaration";
    case XML_ERROR_UNDEFINED_ENTITY:
        return UNDECLARED_ENTITY;
    case XML_ERROR_NO_MEMORY:
        return "the document needs too much memory";
    case XML_ERROR_INVALID_TOKEN:
        return arena_format(&reader->scratch,
                            "not well-formed at column %zu: look for broken markup, a bare & or "
                            "<, or bytes that are not UTF-8",
                            (size_t)XML_GetCurrentColumnNumber(reader->parser) + 1);
    default:
        return XML_ErrorString(error);
    }
}

/*
 * With no handler for external entities, expat loads nothing. It gets the whole document at once,
 * since it would scan a long token again for each piece.
 */
static void parse(struct reader *reader, const char *bytes, size_t length, const char *encoding)
{
    static const XML_Memory_Handling_Suite memory = {allocate, reallocate, free};
    static const char separator[] = {SEPARATOR, '\0'};
    memory_left = MEMORY_FOR_ANY_DOCUMENT + MEMORY_FOR_EACH_BYTE * length;
    XML_Parser parser = reader->parser =
        XML_ParserCreate_MM(encoding, &memory, reader->namespaces ? separator : NULL);
    if (!parser)
        abort();
    reader->fault = NULL;
    XML_SetUserData(parser, reader);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    XML_SetSkippedEntityHandler(parser, on_skipped_entity);
    XML_SetUnknownEncodingHandler(parser, on_unknown_encoding, reader);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    if (XML_Parse(parser, bytes, (int)length, XML_TRUE) != XML_STATUS_OK && !reader->fault)
        refuse(reader, describe_error(reader));
    XML_ParserFree(parser);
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
    struct reader reader = {.arena = arena,
                            .limits = limits,
                            .namespaces = namespaces,
                            .tag = {.arena = &reader.scratch}};
    parse(&reader, bytes, length, NULL);
    if (reader.misspells_utf8)
        parse(&reader, bytes, length, "UTF-8");
    arena_free(&reader.scratch);
    *fault = reader.fault;
    return reader.fault ? NULL : reader.root;
}

const char *xml_collapse(struct arena *arena, const char *text)
{
    if (!strpbrk(text, XML_WHITE_SPACE))
        return text;
    struct list words = list_split(arena, text, XML_WHITE_SPACE);
    return list_join(arena, &words, " ");
}

const char *xml_attribute(const struct xml_element *element, const char *name)
{
    for (size_t i = 0; element && i < element->attribute_count; i++)
        if (strcmp(element->attributes[i].name, name) == 0)
            return element->attributes[i].value;
    return NULL;
}

static const struct xml_element *first_of_name(const struct xml_element *element, const char *name)
{
    while (element && strcmp(element->name, name) != 0)
        element = element->next;
    return element;
}

const struct xml_element *xml_child(const struct xml_element *element, const char *name)
{
    return element ? first_of_name(element->first_child, name) : NULL;
}

const struct xml_element *xml_next_of_name(const struct xml_element *element)
{
    return element ? first_of_name(element->next, element->name) : NULL;
}
