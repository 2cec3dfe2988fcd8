/* Which elements and attributes of an object are imported, so that no other is dropped unseen. */
#ifndef DEPOSIT_SHAPE_H
#define DEPOSIT_SHAPE_H

#include "tools/srrpadm/import/deposit/object.h"

/* One child of an element. A list of them ends with a NULL name. */
struct deposit_part {
    const char *name;
    const struct deposit_part *parts; /* its own children; NULL if it has none */
    const char *attribute;            /* the one that is read; or NULL */
    bool repeats;
};

/* A row for a child that has only text and stands at most once. */
#define DEPOSIT_VALUE(element)                                                                     \
    {                                                                                              \
        .name = (element)                                                                          \
    }

/* The rows for what domains, hosts and contacts all have. `prefix` is like "rdeHost:". */
#define DEPOSIT_COMMON_PARTS(prefix)                                                               \
    DEPOSIT_VALUE(prefix "roid"), {prefix "status", .attribute = "s", .repeats = true},            \
        DEPOSIT_VALUE(prefix "clID"), DEPOSIT_VALUE(prefix "crRr"),                                \
        DEPOSIT_VALUE(prefix "crDate"), DEPOSIT_VALUE(prefix "upRr"),                              \
        DEPOSIT_VALUE(prefix "upDate")

/* The rows for the children of <trnData>. */
#define DEPOSIT_TRANSFER_PARTS(prefix)                                                             \
    DEPOSIT_VALUE(prefix "trStatus"), DEPOSIT_VALUE(prefix "reRr"),                                \
        DEPOSIT_VALUE(prefix "reDate"), DEPOSIT_VALUE(prefix "acRr"),                              \
        DEPOSIT_VALUE(prefix "acDate")

/*
 * Warns once of each kind of element or attribute in the object that `parts` lacks. An element that
 * is repeated and may not be is a fault. Their order is free.
 */
void deposit_check_shape(const struct deposit_object *object, const struct deposit_part *parts);

#endif
