#include "tools/srrpadm/statistics/summary.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "tools/srrpadm/statistics/zone_place.h"

#include <stdio.h>
#include <string.h>

/* The longest periods that are shown by the day, and by the month. */
#define MOST_DAYS 62
#define MOST_MONTHS 36

/* How each fact changes a registrar's number of domains. */
static const int domains_gained[FIGURES] = {
    [FIGURE_REGISTRATIONS] = 1,  [FIGURE_IMPORTS] = 1,   [FIGURE_TRANSFERS_IN] = 1,
    [FIGURE_TRANSFERS_OUT] = -1, [FIGURE_RELEASES] = -1,
};

bool tally_is_empty(const struct tally *tally)
{
    for (size_t figure = 0; figure < FIGURES; figure++)
        if (tally->of[figure])
            return false;
    return !tally->next_expiry;
}

/* The start of the span of `months` months that has the time, counted from January 1970. */
static int64_t start_of_months(int64_t time, int64_t months)
{
    return date_add_months(0, date_months_between(0, date_of(time)) / months * months);
}

int64_t summary_month_of(int64_t time)
{
    return start_of_months(time, 1);
}

static int64_t start_of_next_step(enum step_unit unit, int64_t start)
{
    int64_t months = unit == STEP_YEAR ? 12 : 1;
    if (unit == STEP_DAY)
        return start + DATE_DAY;
    return date_add_months(start_of_months(start, months), months);
}

void summary_start(struct summary *summary)
{
    struct arena *arena = summary->arena;
    summary->zones =
        arena_allocate(arena, zone_place_count(summary->config) * sizeof *summary->zones);
    if (summary->to - summary->from < MOST_DAYS * DATE_DAY)
        summary->unit = STEP_DAY;
    else if (date_months_between(summary->from, summary->to) < MOST_MONTHS)
        summary->unit = STEP_MONTH;
    else
        summary->unit = STEP_YEAR;
    for (int64_t start = summary->from; start <= summary->to;
         start = start_of_next_step(summary->unit, start)) {
        summary->steps =
            arena_grow(arena, summary->steps, summary->step_count, sizeof *summary->steps);
        summary->steps[summary->step_count++] = (struct step){.start = start};
    }
}

static struct registrar_tally *insert_registrar(struct summary *summary, size_t place,
                                                const char *id)
{
    struct arena *arena = summary->arena;
    size_t size = sizeof(struct registrar_tally *);
    struct registrar_tally *registrar = arena_allocate(arena, sizeof *registrar);
    registrar->id = arena_string(arena, id);
    registrar->in_zone =
        arena_allocate(arena, zone_place_count(summary->config) * sizeof(struct tally *));
    summary->registrars = arena_grow(arena, summary->registrars, summary->registrar_count, size);
    memmove(&summary->registrars[place + 1], &summary->registrars[place],
            (summary->registrar_count++ - place) * size);
    return summary->registrars[place] = registrar;
}

/* Adds the registrar if it is new. NULL if the filter leaves it out. */
static struct registrar_tally *find_registrar(struct summary *summary, const char *id)
{
    if (summary->only_registrar && !text_equal(id, summary->only_registrar))
        return NULL;
    id = id ? id : "";
    size_t low = 0, high = summary->registrar_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        int order = strcmp(id, summary->registrars[middle]->id);
        if (order == 0)
            return summary->registrars[middle];
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return insert_registrar(summary, low, id);
}

void summary_add_registrar(struct summary *summary, const char *id, const char *name,
                           bool is_current)
{
    struct registrar_tally *registrar = find_registrar(summary, id);
    if (!registrar)
        return;
    registrar->name = name ? arena_string(summary->arena, name) : NULL;
    registrar->is_current = is_current;
}

static bool takes_zone(const struct summary *summary, size_t place)
{
    return !summary->only_zone || (size_t)(summary->only_zone - summary->config->zones) == place;
}

/* The tallies that one of a registrar's domains counts in. */
struct tallies {
    const struct registrar_tally *registrar;
    struct tally *items[5];
    size_t count;
};

static struct tallies find_tallies(struct summary *summary, const char *domain, const char *id)
{
    size_t place = zone_place_of(summary->config, domain ? name_parent(domain) : NULL);
    struct registrar_tally *registrar =
        takes_zone(summary, place) ? find_registrar(summary, id) : NULL;
    if (!registrar)
        return (struct tallies){0};
    if (!registrar->in_zone[place])
        registrar->in_zone[place] = arena_allocate(summary->arena, sizeof(struct tally));
    return (struct tallies){
        registrar,
        {&summary->total, &summary->zones[place], &registrar->all, registrar->in_zone[place]},
        4};
}

static void add_to_all(struct summary *summary, const struct tallies *tallies, enum figure figure,
                       int64_t amount)
{
    for (size_t i = 0; i < tallies->count; i++) {
        int64_t *sum = &tallies->items[i]->of[figure];
        summary->overflowed |= __builtin_add_overflow(*sum, amount, sum);
    }
}

static struct step *step_at(const struct summary *summary, int64_t time)
{
    size_t place = summary->step_count - 1;
    while (place > 0 && summary->steps[place].start > time)
        place--;
    return &summary->steps[place];
}

void summary_add_fact(struct summary *summary, const char *domain, const char *id, struct fact fact)
{
    struct tallies tallies = find_tallies(summary, domain, id);
    if (tallies.count == 0 || date_of(fact.time) > summary->to)
        return;
    if (fact.time < summary->from) {
        add_to_all(summary, &tallies, FIGURE_DOMAINS_AT_START, domains_gained[fact.figure]);
    } else {
        tallies.items[tallies.count++] = &step_at(summary, fact.time)->tally;
        add_to_all(summary, &tallies, fact.figure, fact.amount);
    }
    add_to_all(summary, &tallies, FIGURE_DOMAINS, domains_gained[fact.figure]);
}

static void keep_if_next(struct summary *summary, const struct domain *domain,
                         const struct registrar_tally *registrar)
{
    int64_t time = domain_expiry_time(domain);
    size_t place = summary->next_count;
    while (place > 0 && summary->next[place - 1].time > time)
        place--;
    if (place == SUMMARY_NEXT_DOMAINS)
        return;
    if (summary->next_count < SUMMARY_NEXT_DOMAINS)
        summary->next_count++;
    struct expiring_domain *entry = &summary->next[place];
    memmove(entry + 1, entry, (summary->next_count - 1 - place) * sizeof *entry);
    *entry = (struct expiring_domain){.time = time, .registrar = registrar};
    snprintf(entry->name, sizeof entry->name, "%s", domain->name);
}

void summary_add_expiry(struct summary *summary, const struct domain *domain)
{
    int64_t time = domain_expiry_time(domain);
    struct tallies tallies = find_tallies(summary, domain->name, domain->registrar);
    if (tallies.count == 0 || domain->stage != STAGE_REGISTERED || time <= summary->now)
        return;
    int64_t days = (domain->expires - date_of(summary->now)) / DATE_DAY;
    add_to_all(summary, &tallies, FIGURE_EXPIRING_30, days <= 30);
    add_to_all(summary, &tallies, FIGURE_EXPIRING_90, days <= 90);
    for (size_t i = 0; i < tallies.count; i++)
        if (!tallies.items[i]->next_expiry || time < tallies.items[i]->next_expiry)
            tallies.items[i]->next_expiry = time;
    int64_t month = date_months_between(summary_month_of(summary->now), domain->expires);
    if (month < SUMMARY_EXPIRY_MONTHS)
        summary->expiries[month]++;
    keep_if_next(summary, domain, tallies.registrar);
}

/* Until now, a step's FIGURE_DOMAINS has been the change within it. */
void summary_finish(struct summary *summary)
{
    int64_t domains = summary->total.of[FIGURE_DOMAINS_AT_START];
    for (size_t i = 0; i < summary->step_count; i++) {
        int64_t *figures = summary->steps[i].tally.of;
        figures[FIGURE_DOMAINS_AT_START] = domains;
        domains += figures[FIGURE_DOMAINS];
        figures[FIGURE_DOMAINS] = domains;
    }
}

bool summary_shows_zone(const struct summary *summary, size_t place)
{
    return takes_zone(summary, place) &&
           (place < summary->config->zone_count || !tally_is_empty(&summary->zones[place]));
}

bool summary_shows_registrar(const struct registrar_tally *registrar)
{
    return registrar->is_current || !tally_is_empty(&registrar->all);
}

bool summary_has_column(const struct summary *summary, enum figure figure)
{
    if (figure == FIGURE_IMPORTS)
        return summary->total.of[figure] > 0;
    return figure != FIGURE_DOMAINS_AT_START && figure != FIGURE_RESTORES &&
           figure != FIGURE_RELEASES && figure <= FIGURE_INCOME;
}
