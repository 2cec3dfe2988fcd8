/* Reads the rules and the actions of RFC 7940, sections 6 and 7. */
#ifndef IDN_LGR_RULES_H
#define IDN_LGR_RULES_H

#include "common/idn/lgr_reader.h"

/* Reads the element <rules>, or NULL if there is none, and adds the default actions. */
void lgr_read_rules(struct lgr_reader *reader, const struct xml_element *rules);

/* The condition that an element's `when` or `not-when` names; or IDN_ALWAYS. */
idn_node_id lgr_read_context(struct lgr_reader *reader, const struct xml_element *element);

#endif
