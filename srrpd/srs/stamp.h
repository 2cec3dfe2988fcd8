/* Writes times, and who did something when, as the SRS has them. */
#ifndef SRS_STAMP_H
#define SRS_STAMP_H

#include "common/xml/writer.h"

/* Adds Year, Month and so on, in UTC, to the element that was just opened. */
void stamp_set(struct xml_writer *xml, int64_t time);

/* Adds an element that is only a time stamp. */
void stamp_add(struct xml_writer *xml, const char *name, int64_t time);

/* What is 0 or NULL is left out. */
struct stamp_audit {
    int64_t registrar_number;
    const char *action_id, *text;
    int64_t from, to;
};

/* Adds AuditDetails, unless it would be empty. */
void stamp_add_audit(struct xml_writer *xml, struct stamp_audit audit);

#endif
