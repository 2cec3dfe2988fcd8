/*
 * An IDN table in its compiled form, whichever format it was read from. It is a few arrays with no
 * pointers in them, so it can be saved in a file, and used where that file is mapped.
 */
#ifndef IDN_TABLE_H
#define IDN_TABLE_H

#include "common/base/buffer.h"
#include "common/idn/label.h"

/* Raise it whenever a struct or an enum below, or the meaning of a table, changes. */
#define IDN_TABLE_FORMAT 1

/* Where a list of numbers is in IDN_NUMBERS: first their count, then they. 0 is the empty list. */
typedef uint32_t idn_list;

/* Where a string is in IDN_STRINGS. 0 is the empty one. */
typedef uint32_t idn_string;

/* The number of a node in IDN_NODES. */
typedef uint32_t idn_node_id;

/* The condition that always holds. */
#define IDN_ALWAYS 0

enum idn_node_kind {
    /* Conditions. `operand` is a rule, and `name` its name. */
    IDN_NO_CONDITION,
    IDN_WHEN,
    IDN_NOT_WHEN,
    /* Rules. */
    IDN_START,
    IDN_END,
    IDN_ANCHOR,
    IDN_LITERAL,  /* `operand` lists code points */
    IDN_IN_ORDER, /* `operand` lists rules */
    IDN_CHOICE,   /* `operand` lists rules */
    IDN_REPEAT,   /* the rule `operand`, from `least` to `most` times */
    /* Classes. Each is also a rule, which matches one code point. */
    IDN_ANY,
    IDN_SET,      /* `operand` lists the first and the last code point of each range, in order */
    IDN_PROPERTY, /* `operand` is an enum idn_property; its value is `value`, or `name` */
    /* For these, `operand` lists classes. */
    IDN_COMPLEMENT,
    IDN_UNION,
    IDN_INTERSECTION,
    IDN_DIFFERENCE,
    IDN_SYMMETRIC_DIFFERENCE,
};

struct idn_node {
    uint32_t kind, operand, value;
    uint16_t least, most;
    idn_string name;
};

/* Code points that a label may have. The ranges are in order, and do not overlap. */
struct idn_range {
    uint32_t last, first;
    idn_node_id condition;
};

/* Code points that a label may have together. Sorted by `first`, the first of them. */
struct idn_sequence {
    uint32_t first;
    idn_list points;
    idn_node_id condition;
};

/* `to` is a variant of `from`. Sorted by `first`, which starts `from`, or is 0 if that is empty. */
struct idn_mapping {
    uint32_t first;
    idn_list from, to; /* the same number if it maps something to itself */
    idn_node_id condition;
    idn_string type;
    uint32_t reversed; /* the file has it the other way round, so the condition is about `to` */
};

enum idn_trigger {
    IDN_NO_TRIGGER,
    IDN_ANY_VARIANT,
    IDN_ALL_VARIANTS,
    IDN_ONLY_VARIANTS,
};

/* In the order of idn_disposition_words. A label with one of the first two is refused. */
enum idn_disposition {
    IDN_INVALID,
    IDN_BLOCKED,
    IDN_ALLOCATABLE,
    IDN_ACTIVATED,
    IDN_VALID,
};
extern const char *const idn_disposition_words[];

struct idn_action {
    idn_node_id condition;
    uint32_t trigger;
    idn_list types; /* of strings */
    uint32_t disposition;
};

enum idn_part {
    IDN_RANGES,
    IDN_SEQUENCES,
    IDN_MAPPINGS,
    IDN_NODES,
    IDN_ACTIONS,
    IDN_NUMBERS,
    IDN_STRINGS,
    IDN_PARTS,
};

struct idn_table {
    const char *fault;  /* "LINE: cause" if the file could not be read; nothing else is set then */
    const char *format; /* its name, for people */
    const struct idn_range *ranges;
    const struct idn_sequence *sequences;
    const struct idn_mapping *mappings;
    const struct idn_node *nodes;
    const struct idn_action *actions;
    const uint32_t *numbers;
    const char *strings;
    size_t range_count, sequence_count, mapping_count, action_count;
};

struct idn_numbers {
    const uint32_t *items;
    size_t count;
};

/* The rows from `start` up to, but not with, `end`. */
struct idn_rows {
    size_t start, end;
};

/* Appends the compiled form, whose length is a multiple of four, to `out`. */
void idn_table_pack(struct buffer *out, const struct buffer parts[IDN_PARTS], idn_string format,
                    idn_string fault);

/*
 * Points `table` into a compiled form, which must be aligned. Returns false if that is damaged, or
 * of another IDN_TABLE_FORMAT.
 */
bool idn_table_open(struct idn_table *table, const void *bytes, size_t length);

struct idn_numbers idn_table_list(const struct idn_table *table, idn_list list);

/* Returns whether the label has the code points of `list` at `place`. */
bool idn_table_list_is_at(const struct idn_table *table, idn_list list,
                          const struct idn_label *label, size_t place);

/* The range that has the code point, or NULL. */
const struct idn_range *idn_table_find_range(const struct idn_table *table, uint32_t point);

struct idn_rows idn_table_find_sequences(const struct idn_table *table, uint32_t first);
struct idn_rows idn_table_find_mappings(const struct idn_table *table, uint32_t first);

#endif
