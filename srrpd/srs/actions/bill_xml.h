/* What the actions on accounts share: reading their dates, and writing BillingTrans. */
#ifndef ACTIONS_BILL_XML_H
#define ACTIONS_BILL_XML_H

#include "common/registry/operations/bill_search.h"
#include "srrpd/srs/values.h"

/* As values_time, for a time that is to be stored, and so must be past the start of 1970. */
bool bill_xml_read_time(struct reading reading, const char *name, int64_t *time);

void bill_xml_add(struct action *action, const struct bill_line *line);

/* Counts the line as a match, and writes it if it is on the page. Returns whether to look on. */
bool bill_xml_add_to_page(struct action *action, const struct bill_line *line);

#endif
