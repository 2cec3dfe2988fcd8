/* Collects what a reader finds in a table's file. Like a call, it remembers its first fault. */
#ifndef IDN_BUILDER_H
#define IDN_BUILDER_H

#include "common/idn/table.h"

struct idn_builder {
    struct arena *arena;
    size_t line;       /* the one that is being read */
    const char *fault; /* "LINE: cause" */
    const char *format;
    bool refuse_repeats; /* a code point or a sequence may be listed only once */
    struct buffer parts[IDN_PARTS];
    struct idn_entry *entries;
    size_t entry_count;
};

void idn_builder_start(struct idn_builder *builder, struct arena *arena);

/* Appends the compiled form to `out`. If there was a fault, the form has only that. */
void idn_builder_finish(struct idn_builder *builder, struct buffer *out);

/* Records a fault on the current line, unless there is one already. Always returns false. */
bool idn_builder_fail(struct idn_builder *builder, const char *format, ...) PRINTF(2, 3);

/* The start of a text from the file, in quotes, and safe to put in a message. */
const char *idn_builder_quote(struct idn_builder *builder, const char *text);

/* Reads four to eight hexadecimal digits and moves past them. Returns false if they are not so. */
bool idn_builder_read_point(const char **text, uint32_t *point);

idn_list idn_builder_add_list(struct idn_builder *builder, const uint32_t *items, size_t count);
idn_string idn_builder_add_string(struct idn_builder *builder, const char *text);
idn_node_id idn_builder_add_node(struct idn_builder *builder, struct idn_node node);
void idn_builder_add_action(struct idn_builder *builder, struct idn_action action);

void idn_builder_add_range(struct idn_builder *builder, uint32_t first, uint32_t last,
                           idn_node_id condition);

/* Adds one code point, or a sequence of them. */
void idn_builder_add_points(struct idn_builder *builder, const struct idn_label *points,
                            idn_node_id condition);

/* Adds a variant mapping, and its reverse. `type` may be NULL. */
void idn_builder_add_variant(struct idn_builder *builder, const struct idn_label *from,
                             const struct idn_label *to, idn_node_id condition, const char *type);

#endif
