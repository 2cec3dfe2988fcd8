/*
 * Reads the values in an action. Each function takes a NULL element as one that has nothing. For a
 * bad value it refuses the call, and names the value and its field for the Error.
 */
#ifndef SRS_VALUES_H
#define SRS_VALUES_H

#include "common/base/date.h"
#include "common/registry/call/value.h"
#include "srrpd/srs/action.h"

/* One action, in one of its transactions. */
struct reading {
    struct call *call;
    struct action *action;
};

/* In bytes, for ids and references, and for prose such as AuditText. */
#define VALUES_ID_LIMIT 255
#define VALUES_TEXT_LIMIT 2000

/* Refuses the call, unless it is refused already. `fault` follows the field's name. Returns false.
 */
bool values_refuse(struct reading reading, const char *field, const char *value, const char *fault);

/* Blames the field if the call has been refused since `was_ok` was taken. Returns whether it is OK.
 */
bool values_blame_if_refused(struct reading reading, bool was_ok, const char *field,
                             const char *value);

/* An attribute as one trimmed line, which may be empty. NULL if it is absent or bad. */
const char *values_text(struct reading reading, const struct xml_element *element, const char *name,
                        size_t limit);

/* The same for the text of a child element. */
const char *values_child_text(struct reading reading, const struct xml_element *element,
                              const char *name, size_t limit);

/* An attribute as a domain name in stored form. NULL if it is absent or bad. */
const char *values_name(struct reading reading, const struct xml_element *element,
                        const char *name);

/* The action's DomainName, which is also noted for the log, and blamed for what is found wrong
 * later. */
const char *values_domain_name(struct reading reading);

/* The action's UDAI without the blanks around it, or NULL. It is never refused, and so never
 * repeated. */
const char *values_udai(struct reading reading);

/* Returns whether the attribute is there and good. Otherwise `number` stays as it is. */
bool values_number(struct reading reading, const struct xml_element *element, const char *name,
                   int64_t minimum, int64_t maximum, int64_t *number);

/* A Boolean attribute, which the grammar has checked. */
enum choice values_choice(const struct xml_element *element, const char *name);

/* Returns whether the child is there and is a good time stamp. Otherwise `time` stays as it is. */
bool values_time(struct reading reading, const struct xml_element *element, const char *name,
                 int64_t *time);

/* A child with From and To. Without the first it has no start, and without the second it ends now.
 */
struct date_range values_range(struct reading reading, const struct xml_element *element,
                               const char *name);

#endif
