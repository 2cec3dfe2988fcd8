/* The figures of a report. Their size depends on the zones and registrars, and not on the domains.
 */
#ifndef STATISTICS_SUMMARY_H
#define STATISTICS_SUMMARY_H

#include "common/registry/schema/domain_table.h"
#include "tools/srrpadm/statistics/figure.h"

#define SUMMARY_NEXT_DOMAINS 20
#define SUMMARY_EXPIRY_MONTHS 13 /* the rest of this month, and a year */

struct tally {
    int64_t of[FIGURES];
    int64_t next_expiry; /* or 0 */
};

bool tally_is_empty(const struct tally *tally);

struct registrar_tally {
    const char *id; /* "" if the history does not say */
    const char *name;
    bool is_current; /* it is listed even if it has no figures */
    struct tally all;
    struct tally **in_zone; /* for each zone's place; NULL while there is nothing in it */
};

enum step_unit {
    STEP_DAY,
    STEP_MONTH,
    STEP_YEAR,
};

/* A day, month or year of the period. The first and the last may be parts of one. */
struct step {
    int64_t start;
    struct tally tally;
};

struct expiring_domain {
    int64_t time;
    char name[256];
    const struct registrar_tally *registrar;
};

struct summary {
    struct arena *arena;
    const struct config *config;
    int64_t from, to; /* the period's first and last date */
    int64_t now;
    const struct config_zone *only_zone; /* or NULL */
    const char *only_registrar;          /* or NULL */
    bool overflowed;

    struct tally total;
    struct tally *zones;                 /* for each zone's place */
    struct registrar_tally **registrars; /* sorted by id */
    size_t registrar_count;
    enum step_unit unit;
    struct step *steps;
    size_t step_count;

    /* From `now` on. */
    int64_t expiries[SUMMARY_EXPIRY_MONTHS];
    struct expiring_domain next[SUMMARY_NEXT_DOMAINS];
    size_t next_count;
};

/* The first day of the time's month. */
int64_t summary_month_of(int64_t time);

/* Prepares a summary whose first members, up to the filters, are set. */
void summary_start(struct summary *summary);

/* These three ignore what the filters leave out. `id` may be NULL if it is not known. */
void summary_add_registrar(struct summary *summary, const char *id, const char *name,
                           bool is_current);

/* Something that happened to a domain. What came before the period counts towards its domains. */
struct fact {
    enum figure figure;
    int64_t time, amount;
};
void summary_add_fact(struct summary *summary, const char *domain, const char *id,
                      struct fact fact);

/* Notes when a domain that is in the registry now will expire. */
void summary_add_expiry(struct summary *summary, const struct domain *domain);

/* Works out the domains of each step, once all facts are in. */
void summary_finish(struct summary *summary);

/* Returns whether the report has a row for the zone's place, or for the registrar. */
bool summary_shows_zone(const struct summary *summary, size_t place);
bool summary_shows_registrar(const struct registrar_tally *registrar);

/* Returns whether the tables for people have the figure. They have imports only if there are any.
 */
bool summary_has_column(const struct summary *summary, enum figure figure);

#endif
