/* Reads the character classes of RFC 7940, section 6.2. */
#ifndef IDN_LGR_CLASS_H
#define IDN_LGR_CLASS_H

#include "common/idn/lgr_reader.h"

/* Returns whether the element is <class>, or a set operation such as <union>. */
bool lgr_is_class(const struct xml_element *element);

/* `attribute` is one more that the class may have where it stands: "name", "count" or "". */
struct lgr_rule lgr_read_class(struct lgr_reader *reader, const struct xml_element *element,
                               const char *attribute);

#endif
