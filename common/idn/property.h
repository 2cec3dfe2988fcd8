/* The Unicode properties that a class of RFC 7940 can name. Their values come from libunistring. */
#ifndef IDN_PROPERTY_H
#define IDN_PROPERTY_H

#include "common/idn/builder.h"

enum idn_property {
    IDN_GENERAL_CATEGORY,
    IDN_SCRIPT,
    IDN_COMBINING_CLASS,
    IDN_BIDI_CLASS,
    IDN_JOINING_TYPE,
    IDN_JOINING_GROUP,
    IDN_DEPRECATED,
};

/* Makes a class of a text such as "gc:Mn", or records the fault. */
struct idn_node idn_property_read(struct idn_builder *builder, const char *text);

bool idn_property_has(const struct idn_table *table, const struct idn_node *class, uint32_t point);

#endif
