#include "common/xml/builder.h"

#include "common/base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LONGEST_NAME 100
#define LONGEST_URI 200

/* Expat puts it between a namespace and a local name. */
#define SEPARATOR ' '
#define SCHEMA_INSTANCE "http://www.w3.org/2001/XMLSchema-instance "

#define UNDECLARED_ENTITY "an entity is not declared; write & as &amp;"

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

size_t xml_builder_line(const struct xml_builder *builder)
{
    return XML_GetCurrentLineNumber(builder->parser);
}

void xml_builder_refuse(struct xml_builder *builder, const char *cause)
{
    if (builder->fault)
        return;
    builder->fault = arena_string(builder->arena, cause);
    builder->fault_line = xml_builder_line(builder);
    XML_StopParser(builder->parser, XML_FALSE);
}

void xml_builder_refuse_depth(struct xml_builder *builder)
{
    xml_builder_refuse(builder,
                       arena_format(&builder->scratch, "elements are nested more than %zu deep",
                                    builder->limits.depth));
}

static void on_doctype(void *context, const char *name, const char *system_id,
                       const char *public_id, int has_internal_subset)
{
    (void)name;
    struct xml_builder *builder = context;
    builder->has_external_subset = system_id || public_id;
    if (has_internal_subset)
        xml_builder_refuse(builder, "a DOCTYPE may not have an internal subset");
}

static void on_skipped_entity(void *context, const char *name, int is_parameter)
{
    (void)name, (void)is_parameter;
    xml_builder_refuse(context, UNDECLARED_ENTITY);
}

/* Python's ElementTree, among others, declares "utf8" if its caller spells it so. */
static int on_unknown_encoding(void *context, const char *name, XML_Encoding *encoding)
{
    (void)encoding;
    struct xml_builder *builder = context;
    builder->misspells_utf8 = strcasecmp(name, "utf8") == 0;
    return XML_STATUS_ERROR;
}

static void on_piece_of_tag(void *context, const char *bytes, int length)
{
    struct xml_builder *builder = context;
    buffer_append(builder->tag, bytes, (size_t)length);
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
static bool tag_has_undeclared_entity(struct xml_builder *builder)
{
    struct buffer tag = {.arena = &builder->scratch};
    builder->tag = &tag;
    XML_SetDefaultHandlerExpand(builder->parser, on_piece_of_tag);
    XML_DefaultCurrent(builder->parser);
    XML_SetDefaultHandlerExpand(builder->parser, NULL);
    builder->tag = NULL;
    for (const char *at = buffer_text(&tag); (at = strchr(at, '&')); at++)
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
    if (!text_is_ascii(name) &&
        (strstr(name, "\u00aa") || strstr(name, "\u00b5") || strstr(name, "\u00ba")))
        return "a name has a character that XML does not allow there";
    return NULL;
}

static const char *name_with_uri(struct arena *arena, const char *name)
{
    return arena_format(arena, "{%.*s}%s", (int)uri_length(name), name, local_name(name));
}

static bool is_uri(const struct xml_namespace *row, const char *uri, size_t length)
{
    return strncmp(row->uri, uri, length) == 0 && !row->uri[length];
}

/* Most elements are in the namespace of the one before. */
static const struct xml_namespace *find_namespace(struct xml_builder *builder, const char *name)
{
    size_t length = uri_length(name);
    if (builder->latest_namespace && is_uri(builder->latest_namespace, name, length))
        return builder->latest_namespace;
    for (const struct xml_namespace *row = builder->namespaces; row->uri; row++)
        if (is_uri(row, name, length))
            return builder->latest_namespace = row;
    return NULL;
}

/* The name that the tree has for an element. */
static const char *tree_name(struct xml_builder *builder, const char *name)
{
    if (!builder->namespaces)
        return arena_string(builder->arena, name);
    const struct xml_namespace *row = find_namespace(builder, name);
    if (!row)
        return name_with_uri(builder->arena, name);
    return text_join(builder->arena, row->prefix, *row->prefix ? ":" : "", local_name(name));
}

static size_t count_attributes(const struct xml_builder *builder)
{
    return (size_t)XML_GetSpecifiedAttributeCount(builder->parser) / 2;
}

static const char *check_start_tag(struct xml_builder *builder, const char *name,
                                   const char **pairs)
{
    struct arena *arena = &builder->scratch;
    struct xml_limits limits = builder->limits;
    const char *fault = check_name(arena, name);
    for (; *pairs && !fault; pairs += 2)
        fault = check_name(arena, *pairs);
    if (fault)
        return fault;
    if (builder->elements >= limits.elements)
        return arena_format(arena, "there are more than %zu elements", limits.elements);
    if (count_attributes(builder) > limits.attributes)
        return arena_format(arena, "%s has more than %zu attributes", tree_name(builder, name),
                            limits.attributes);
    if (builder->has_external_subset && tag_has_undeclared_entity(builder))
        return UNDECLARED_ENTITY;
    return NULL;
}

static int compare_attributes(const void *one, const void *other)
{
    return strcmp(((const struct xml_attribute *)one)->name,
                  ((const struct xml_attribute *)other)->name);
}

/* A listed namespace may have no prefix, so with prefixes `a` and `e:a` could get one name. */
static struct xml_attribute new_attribute(const struct xml_builder *builder, const char *name,
                                          const char *value)
{
    struct arena *arena = builder->arena;
    struct xml_attribute attribute = {.name = uri_length(name) ? name_with_uri(arena, name)
                                                               : arena_string(arena, name),
                                      .value = arena_string(arena, value)};
    if (builder->namespaces)
        attribute.value = xml_collapse(arena, attribute.value);
    return attribute;
}

static struct xml_element *new_element(struct xml_builder *builder, const char *name,
                                       const char **pairs)
{
    struct arena *arena = builder->arena;
    size_t count = 0;
    struct xml_attribute *attributes =
        arena_allocate(arena, count_attributes(builder) * sizeof *attributes);
    for (; *pairs; pairs += 2)
        if (!text_starts(pairs[0], SCHEMA_INSTANCE))
            attributes[count++] = new_attribute(builder, pairs[0], pairs[1]);
    qsort(attributes, count, sizeof *attributes, compare_attributes);
    struct xml_element *element = arena_allocate(arena, sizeof *element);
    *element = (struct xml_element){
        .name = tree_name(builder, name), .attributes = attributes, .attribute_count = count};
    return element;
}

static void add_child(struct xml_open_element *parent, struct xml_element *child)
{
    *parent->next_child = child;
    parent->next_child = &child->next;
}

static void open_element(struct xml_builder *builder, struct xml_element *element)
{
    struct xml_open_element *parent = builder->open;
    if (parent)
        add_child(parent, element);
    else
        builder->root = element;
    builder->open = arena_allocate(&builder->scratch, sizeof *builder->open);
    *builder->open = (struct xml_open_element){.element = element,
                                               .next_child = &element->first_child,
                                               .text = {.arena = &builder->scratch},
                                               .parent = parent};
    builder->depth++;
    builder->elements++;
}

void xml_builder_open(void *context, const char *name, const char **pairs)
{
    struct xml_builder *builder = context;
    size_t line = xml_builder_line(builder);
    const char *cause = check_start_tag(builder, name, pairs);
    if (builder->depth >= builder->limits.depth)
        xml_builder_refuse_depth(builder);
    if (cause)
        xml_builder_refuse(builder, cause);
    if (builder->fault)
        return;
    struct xml_element *element = new_element(builder, name, pairs);
    element->line = line;
    open_element(builder, element);
}

void xml_builder_add_text(void *context, const char *bytes, int length)
{
    struct xml_builder *builder = context;
    if (!builder->fault)
        buffer_append(&builder->open->text, bytes, (size_t)length);
}

void xml_builder_close(void *context, const char *name)
{
    (void)name;
    struct xml_builder *builder = context;
    if (builder->fault)
        return;
    struct xml_open_element *open = builder->open;
    open->element->text = arena_string(builder->arena, buffer_text(&open->text));
    builder->open = open->parent;
    builder->depth--;
}

void xml_builder_add_instruction(struct xml_builder *builder, const char *target, const char *data)
{
    struct xml_element *element = arena_allocate(builder->arena, sizeof *element);
    *element = (struct xml_element){.name = text_join(builder->arena, "?", target),
                                    .text = arena_string(builder->arena, data),
                                    .line = xml_builder_line(builder)};
    add_child(builder->open, element);
}

static const char *describe_error(struct xml_builder *builder, const struct xml_element *open)
{
    enum XML_Error error = XML_GetErrorCode(builder->parser);
    if (open && (error == XML_ERROR_TAG_MISMATCH || error == XML_ERROR_NO_ELEMENTS))
        return arena_format(&builder->scratch, "%s of line %zu is not closed", open->name,
                            open->line);
    /* Only the SRS reads without namespaces, and its reply to this error has expat's words. */
    if (builder->namespaces && error == XML_ERROR_INCORRECT_ENCODING)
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
        return arena_format(&builder->scratch,
                            "not well-formed at column %zu: look for broken markup, a bare & or "
                            "<, or bytes that are not UTF-8",
                            (size_t)XML_GetCurrentColumnNumber(builder->parser) + 1);
    default:
        return XML_ErrorString(error);
    }
}

void xml_builder_take_error(struct xml_builder *builder, const struct xml_element *open)
{
    xml_builder_refuse(builder, describe_error(builder, open));
}

/* With no handler for external entities, expat loads nothing. */
void xml_builder_start(struct xml_builder *builder, const char *encoding, size_t memory)
{
    static const XML_Memory_Handling_Suite allocator = {allocate, reallocate, free};
    static const char separator[] = {SEPARATOR, '\0'};
    memory_left = memory;
    XML_Parser parser = builder->parser =
        XML_ParserCreate_MM(encoding, &allocator, builder->namespaces ? separator : NULL);
    if (!parser)
        abort();
    builder->fault = NULL;
    XML_SetUserData(parser, builder);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    XML_SetSkippedEntityHandler(parser, on_skipped_entity);
    XML_SetUnknownEncodingHandler(parser, on_unknown_encoding, builder);
    XML_SetElementHandler(parser, xml_builder_open, xml_builder_close);
    XML_SetCharacterDataHandler(parser, xml_builder_add_text);
}
