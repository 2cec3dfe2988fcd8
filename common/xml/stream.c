#include "common/xml/stream.h"

#include "common/base/text.h"
#include "common/xml/builder.h"

#include <errno.h>
#include <string.h>

/* Expat scans an unfinished token again for each piece. At this size that happens at most twice. */
#define PIECE_BYTES XML_STREAM_TOKEN_LIMIT
/* Expat keeps each different name that it meets. An ordinary document needs a hundredth of this. */
#define PARSER_MEMORY ((size_t)32 * 1024 * 1024)

struct entered {
    struct arena arena; /* which holds this struct too */
    struct xml_element element;
    struct entered *parent;
};

struct reading {
    struct xml_builder builder; /* first, since it is the parser's user data */
    const struct xml_stream *stream;
    struct arena tree_arena;
    struct entered *entered;
    size_t outer_depth;   /* of the entered elements and the skipped ones */
    size_t skipped_depth; /* of the skipped ones alone */
    XML_Index tree_start, bytes_given;
    bool stopped; /* by the stream's user */
};

static bool has_ended(const struct reading *reading)
{
    return reading->builder.fault || reading->stopped;
}

static void stop(struct reading *reading)
{
    reading->stopped = true;
    XML_StopParser(reading->builder.parser, XML_FALSE);
}

static void refuse_length(struct reading *reading, const char *what, size_t limit)
{
    xml_builder_refuse(&reading->builder, arena_format(&reading->tree_arena,
                                                       "%s is longer than %zu bytes", what, limit));
}

static void refuse_token(struct reading *reading)
{
    refuse_length(reading, "a tag or a comment", XML_STREAM_TOKEN_LIMIT);
}

static const struct xml_element *entered_element(const struct reading *reading)
{
    return reading->entered ? &reading->entered->element : NULL;
}

static void forget_tree(struct reading *reading)
{
    struct xml_builder *builder = &reading->builder;
    arena_free(&reading->tree_arena);
    arena_free(&builder->scratch);
    builder->root = NULL;
    builder->open = NULL;
    builder->depth = builder->elements = 0;
}

static void enter(struct reading *reading, const struct xml_element *element)
{
    struct arena arena = {0};
    struct entered *entered = arena_allocate(&arena, sizeof *entered);
    entered->element = (struct xml_element){
        .name = arena_string(&arena, element->name), .text = "", .line = element->line};
    entered->parent = reading->entered;
    entered->arena = arena;
    reading->entered = entered;
}

static void leave(struct reading *reading)
{
    struct arena arena = reading->entered->arena;
    reading->entered = reading->entered->parent;
    arena_free(&arena);
}

/* Returns whether the parser's present event is within the limits, and the reading goes on. */
static bool admit_event(struct reading *reading, bool is_token)
{
    const struct xml_builder *builder = &reading->builder;
    if (has_ended(reading))
        return false;
    int length = XML_GetCurrentByteCount(builder->parser);
    if (is_token && length > XML_STREAM_TOKEN_LIMIT)
        refuse_token(reading);
    else if (builder->open &&
             XML_GetCurrentByteIndex(builder->parser) + length - reading->tree_start >
                 (XML_Index)reading->stream->tree_bytes)
        refuse_length(reading,
                      arena_format(&reading->tree_arena, "%s of line %zu", builder->root->name,
                                   builder->root->line),
                      reading->stream->tree_bytes);
    return !builder->fault;
}

static void offer(struct reading *reading, const char *name, const char **pairs)
{
    struct xml_builder *builder = &reading->builder;
    const struct xml_stream *stream = reading->stream;
    reading->tree_start = XML_GetCurrentByteIndex(builder->parser);
    xml_builder_open(builder, name, pairs);
    if (builder->fault)
        return;
    switch (stream->choose(stream->context, builder->root, entered_element(reading))) {
    case XML_STREAM_TAKE:
        return;
    case XML_STREAM_ENTER:
        enter(reading, builder->root);
        break;
    case XML_STREAM_SKIP:
        reading->skipped_depth = 1;
        break;
    case XML_STREAM_STOP:
        stop(reading);
        break;
    }
    reading->outer_depth++;
    forget_tree(reading);
}

static void on_start(void *context, const char *name, const char **pairs)
{
    struct reading *reading = context;
    size_t depth_limit = reading->stream->limits.depth;
    if (!admit_event(reading, true))
        return;
    if (reading->outer_depth + reading->builder.depth >= depth_limit) {
        xml_builder_refuse_depth(&reading->builder);
    } else if (reading->builder.open) {
        xml_builder_open(&reading->builder, name, pairs);
    } else if (reading->skipped_depth) {
        reading->skipped_depth++;
        reading->outer_depth++;
    } else {
        offer(reading, name, pairs);
    }
}

static void on_text(void *context, const char *bytes, int length)
{
    struct reading *reading = context;
    const struct xml_open_element *open = reading->builder.open;
    if (!open || !admit_event(reading, false))
        return;
    if (open->text.length + (size_t)length > XML_STREAM_TOKEN_LIMIT)
        refuse_length(reading, text_join(&reading->tree_arena, "the text of ", open->element->name),
                      XML_STREAM_TOKEN_LIMIT);
    else
        xml_builder_add_text(&reading->builder, bytes, length);
}

static void close_in_tree(struct reading *reading, const char *name)
{
    const struct xml_stream *stream = reading->stream;
    xml_builder_close(&reading->builder, name);
    if (reading->builder.open)
        return;
    if (!stream->take(stream->context, &reading->tree_arena, reading->builder.root,
                      entered_element(reading)))
        stop(reading);
    forget_tree(reading);
}

static void on_end(void *context, const char *name)
{
    struct reading *reading = context;
    if (!admit_event(reading, true))
        return;
    if (reading->builder.open) {
        close_in_tree(reading, name);
        return;
    }
    reading->outer_depth--;
    if (reading->skipped_depth)
        reading->skipped_depth--;
    else
        leave(reading);
}

static void on_instruction(void *context, const char *target, const char *data)
{
    struct reading *reading = context;
    if (admit_event(reading, true) && reading->builder.open)
        xml_builder_add_instruction(&reading->builder, target, data);
}

static void on_comment(void *context, const char *text)
{
    (void)text;
    admit_event(context, true);
}

static void start(struct reading *reading, const char *encoding)
{
    xml_builder_start(&reading->builder, encoding, PARSER_MEMORY);
    XML_Parser parser = reading->builder.parser;
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetProcessingInstructionHandler(parser, on_instruction);
    XML_SetCommentHandler(parser, on_comment);
    reading->bytes_given = 0;
}

static void parse_piece(struct reading *reading, const char *bytes, size_t length)
{
    struct xml_builder *builder = &reading->builder;
    reading->bytes_given += (XML_Index)length;
    bool is_last = length < PIECE_BYTES;
    if (XML_Parse(builder->parser, bytes, (int)length, is_last) != XML_STATUS_OK) {
        if (!reading->stopped)
            xml_builder_take_error(builder, builder->open ? builder->open->element
                                                          : entered_element(reading));
        return;
    }
    /* Between events, expat's position is the start of the token that it is waiting to finish. */
    if (reading->bytes_given - XML_GetCurrentByteIndex(builder->parser) > XML_STREAM_TOKEN_LIMIT)
        refuse_token(reading);
}

static void parse_file(struct reading *reading, FILE *file, char *piece)
{
    struct xml_builder *builder = &reading->builder;
    size_t length = PIECE_BYTES;
    for (bool is_first = true; length == PIECE_BYTES && !has_ended(reading); is_first = false) {
        length = fread(piece, 1, PIECE_BYTES, file);
        if (ferror(file)) {
            xml_builder_refuse(builder, strerror(errno));
            return;
        }
        parse_piece(reading, piece, length);
        if (is_first && builder->misspells_utf8) {
            XML_ParserFree(builder->parser);
            start(reading, "UTF-8");
            parse_piece(reading, piece, length);
        }
        if (reading->stream->count_bytes)
            reading->stream->count_bytes(length);
    }
}

struct xml_fault xml_stream_read(struct arena *arena, const struct xml_stream *stream, FILE *file)
{
    struct arena own = {0};
    struct reading reading = {.builder = {.arena = &reading.tree_arena,
                                          .limits = stream->limits,
                                          .namespaces = stream->namespaces},
                              .stream = stream};
    start(&reading, NULL);
    parse_file(&reading, file, arena_allocate(&own, PIECE_BYTES));
    XML_ParserFree(reading.builder.parser);

    struct xml_fault fault = {0};
    if (reading.builder.fault)
        fault = (struct xml_fault){arena_string(arena, reading.builder.fault),
                                   reading.builder.fault_line};
    while (reading.entered)
        leave(&reading);
    forget_tree(&reading);
    arena_free(&own);
    return fault;
}
