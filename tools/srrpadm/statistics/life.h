/*
 * Reads the events of one name, oldest first, and adds what they tell to a summary.
 *
 * No event names the sponsor that it leaves the domain with, and those of format 1 have no earlier
 * version of the record either. So the facts of a sponsorship are held back until it ends, when all
 * that could name its registrar has been seen.
 */
#ifndef STATISTICS_LIFE_H
#define STATISTICS_LIFE_H

#include "common/registry/schema/event_table.h"
#include "tools/srrpadm/statistics/summary.h"

struct life {
    struct summary *summary;
    struct arena arena;
    const char *name; /* NULL between names */

    bool is_registered, in_redemption;
    int64_t paid_until;        /* 0 if the events do not say */
    const char *sponsor;       /* likewise NULL */
    const char *applicant;     /* the registrar that last asked for a transfer */
    const char *imported_from; /* the sponsor before a repeated import, which was at this time: */
    int64_t imported_at;
    struct fact *facts;
    size_t fact_count;
};

/* Start with a zeroed struct whose `summary` is set. */
void life_add_event(struct life *life, const struct event *event);

/* Ends the name, and makes ready for the next. `domain` is its record, or NULL if it is free. */
void life_finish(struct life *life, const struct domain *domain);

#endif
