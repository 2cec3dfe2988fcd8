/* Checks of the fields that have parts of their own. Each returns NULL, or what is wrong. */
#ifndef ZONE_FILE_COMPOUND_H
#define ZONE_FILE_COMPOUND_H

#include "common/base/list.h"

/* All of a LOC record (RFC 1876). */
const char *compound_location_fault(const struct list *words);

/* One item of an APL record (RFC 3123), such as !1:192.0.2.0/24. */
const char *compound_prefix_fault(struct arena *arena, const char *item);

/* The parameters of an SVCB or HTTPS record (RFC 9460). */
const char *compound_service_fault(struct arena *arena, const struct list *parameters);

#endif
