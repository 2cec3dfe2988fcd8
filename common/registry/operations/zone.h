/* A zone's delegations, DS records and glue, and its serial number. */
#ifndef OPERATIONS_ZONE_H
#define OPERATIONS_ZONE_H

#include "common/registry/operations/own_names.h"

struct zone_walk {
    const struct config_zone *zone;
    const struct own_names *own;  /* the operator's names, which get no record from here */
    const struct list *addressed; /* the names to which the operator gives an address */
    void (*emit)(void *context, const char *owner, int64_t ttl, const char *type, const char *data);
    void (*warn)(void *context, const char *text); /* may get the same text again */
    void *context;

    /* Set by zone_walk, in the call's arena. */
    int64_t delegations;
    const char *state; /* the zone's stored state, as this snapshot has it; or NULL */
};

/*
 * Emits every NS, DS, A and AAAA record, in a fixed order. For a call on a snapshot. Refuses if
 * this zone, or one directly below, could not be reached or would take a domain's place.
 */
void zone_walk(struct call *call, struct zone_walk *walk);

/*
 * The serial for what a walk found, which rises if `fingerprint` is not the last one's. Refuses
 * a zone that has shrunk too much, unless forced. Returns -1, and does not
 * refuse, if another run has published since the snapshot: this one may be the older, so walk
 * again.
 */
int64_t zone_publish(struct call *call, const struct zone_walk *walk, const char *fingerprint,
                     bool force);

/* RFC 1982: serials are compared around a circle. */
bool zone_serial_is_after(int64_t one, int64_t other);

/* Makes later serials follow this one, which the zone's secondaries have seen. */
void zone_adopt_serial(struct call *call, const struct config_zone *zone, int64_t serial);

#endif
