/* Which names can be registered. */
#ifndef OPERATIONS_AVAILABILITY_H
#define OPERATIONS_AVAILABILITY_H

#include "common/registry/call/call.h"

/*
 * Why the name is not free, because it is taken, overlaps, is blocked or is a variant; or NULL. A
 * name that no zone has a place for refuses the call.
 */
const char *availability_obstacle(struct call *call, const char *name);

enum availability {
    AVAILABILITY_FREE,
    AVAILABILITY_IN_USE,   /* it is registered, or lies above or below a name that is */
    AVAILABILITY_RESERVED, /* or blocked */
    AVAILABILITY_INVALID,  /* its zone takes no name of that form */
    AVAILABILITY_OUTSIDE_ZONES,
    AVAILABILITY_ZONE_NOT_ALLOWED, /* for this registrar */
    AVAILABILITY_TOO_SHORT,
    AVAILABILITY_TOO_LONG,
    AVAILABILITY_IDN_NOT_ALLOWED,
    AVAILABILITY_FITS_NO_TABLE,
    AVAILABILITY_VARIANT, /* of another registrar's domain */
};

/* Whether the actor, a registrar, could register the name. Only a failure refuses the call. */
enum availability availability_for_registrar(struct call *call, const char *name);

/* Returns whether a registrar could register the name now. */
bool availability_is_free(struct call *call, const char *name);

/*
 * What the public is told of a name that is not registered. One that looks like a domain of this
 * registry is free, or else reserved, whatever the cause. A zone's own name, and one as deep as a
 * host's, are invalid.
 */
enum availability availability_for_public(struct call *call, const char *name);

/* Why the zone's label rules or variants keep a name from the public; or NULL if they do not. */
const char *availability_explain_to_public(struct call *call, const char *name);

/*
 * Returns whether someone might register the name, for a warning. It reads no IDN table, so that a
 * damaged one does not stop the job that warns.
 */
bool availability_may_be_taken(struct call *call, const char *name);

/* The highest name at or above `name` that may be taken; or NULL. */
const char *availability_find_free_parent(struct call *call, const char *name);

/*
 * Refuses a name that no zone has a place for, or that is taken, overlaps, is blocked or reserved.
 */
bool availability_check_place(struct call *call, const char *name);

/* As availability_check_place, with the rules that bind a new name but not an imported one. */
bool availability_check_new(struct call *call, const char *name);

/* As availability_check_new, as if `registrar` asked. NULL is a registrar that has no domain. */
bool availability_check_on_behalf(struct call *call, const char *name, const char *registrar);

/*
 * For a domain that the operator creates for `registrar`. As availability_check_new, but the name
 * may be blocked, or reserved for the zone's name servers.
 */
bool availability_check_for_operator(struct call *call, const char *name, const char *registrar);

/*
 * For a domain that is moved in. It applies the block list and the rules on a name's form, but not
 * the reservations for the zone's name servers, nor variants. With `keep_old_names` it refuses only
 * a name that is outside the zones, is taken, overlaps, or is displaced by the operator's records.
 */
bool availability_check_import(struct call *call, const char *name, bool keep_old_names);

/* As availability_check_import, for a zone file: without the rules on bidi and on hyphens. */
bool availability_check_delegation(struct call *call, const char *name, bool keep_old_names);

#endif
