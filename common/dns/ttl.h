/* A TTL for one type of record, as text: TYPE SECONDS. */
#ifndef DNS_TTL_H
#define DNS_TTL_H

#include "common/base/list.h"

#define TTL_MAXIMUM INT32_MAX
#define TTL_DEFAULT (-1) /* in place of the seconds: none has been chosen */

enum record_type {
    RECORD_NS,
    RECORD_DS,
    RECORD_A,
    RECORD_AAAA,
    RECORD_TYPES,
};
/* Ends with NULL. */
extern const char *const record_type_words[];

const char *ttl_format(struct arena *arena, enum record_type type, int64_t seconds);
bool ttl_is_valid(struct arena *arena, const char *text);

/* The seconds that a list of such texts has for the type, or TTL_DEFAULT. */
int64_t ttl_find(const struct list *ttls, enum record_type type);

#endif
