#include "common/registry/operations/domain_search.h"

#include "common/base/text.h"
#include "common/base/wildcard.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/version.h"
#include "common/registry/schema/page.h"

#include <stdio.h>
#include <string.h>

/* A step reads this many keys of an index, and at most this many versions. */
#define KEYS_IN_STEP 250
#define VERSIONS_IN_STEP 40

struct step {
    struct call *call;
    const struct domain_search *search;
    struct search_place *place;
    int versions_left;
    double deadline;
};

static bool reads_history(const struct domain_search *search)
{
    return search->shown.given || search->tested.given || search->changed.given;
}

static bool fits_patterns(struct arena *arena, const struct domain_search *search, const char *name)
{
    for (size_t i = 0; i < search->patterns.count; i++) {
        const char *pattern = search->patterns.items[i];
        const char *unicode = text_is_ascii(pattern) ? NULL : name_to_unicode(arena, name);
        if (wildcard_match_name(pattern, unicode ? unicode : name))
            return true;
    }
    return search->patterns.count == 0 && search->names.count == 0;
}

/* The keys of the names that may match, from the search's place up to and with `last`. */
struct candidates {
    struct list keys;
    const char *last; /* NULL if nothing lies beyond them */
};

static void add_page(const struct step *step, struct page page,
                     const char *(*name_of)(struct arena *, const char *),
                     struct candidates *candidates)
{
    struct arena *arena = step->call->arena;
    for (size_t i = 0; i < page.count; i++) {
        const char *name = name_of(arena, page.rows[i].key);
        if (fits_patterns(arena, step->search, name))
            list_add(arena, &candidates->keys, name_to_key(arena, name));
    }
    const char *last = page.next ? name_to_key(arena, name_of(arena, page.next)) : NULL;
    if (last && (!candidates->last || strcmp(last, candidates->last) < 0))
        candidates->last = last;
}

static struct candidates find_candidates(const struct step *step)
{
    struct call *call = step->call;
    struct arena *arena = call->arena;
    const struct domain_search *search = step->search;
    const char *after = *step->place->name ? step->place->name : NULL;
    struct candidates candidates = {0};
    bool walks = search->patterns.count > 0 || search->names.count == 0;
    if (walks) {
        struct range own = domains_of_registrar(arena, call->actor.id);
        add_page(
            step,
            page_read(call, own, after ? range_key_of_name(arena, own, after) : NULL, KEYS_IN_STEP),
            key_last_name, &candidates);
    }
    if (walks && (search->shown.given || search->tested.given)) {
        struct range lost = events_of_former_sponsor(arena, call->actor.id);
        add_page(step,
                 page_read(call, lost, after ? event_entry_after_name(arena, lost, after) : NULL,
                           KEYS_IN_STEP),
                 event_name_of_entry, &candidates);
    }
    const char *after_key = after ? name_to_key(arena, after) : "";
    for (size_t i = 0; i < search->names.count; i++) {
        const char *key = name_to_key(arena, search->names.items[i]);
        if (strcmp(key, after_key) > 0)
            list_add(arena, &candidates.keys, key);
    }
    list_sort_unique(&candidates.keys);
    while (candidates.last && candidates.keys.count > 0 &&
           strcmp(candidates.keys.items[candidates.keys.count - 1], candidates.last) > 0)
        candidates.keys.count--;
    return candidates;
}

static bool passes(const struct domain_search *search, const struct domain_version *version)
{
    return version->view && !version->is_intermediate &&
           (!search->passes || search->passes(version, search->argument));
}

/* Returns whether the domain's versions are wanted. */
static bool offer_domain(const struct step *step)
{
    enum search_answer answer =
        step->search->take_domain(step->place->name, step->search->argument);
    step->place->ended = answer == SEARCH_STOP;
    return answer == SEARCH_TAKE;
}

static void visit_present(struct step *step, const char *name)
{
    const struct domain_search *search = step->search;
    /* A name that the index gave is registered, so counting it needs no record. */
    bool must_test = search->passes || list_has(&search->names, name);
    if (!must_test && !offer_domain(step))
        return;
    step->versions_left--;
    struct domain_version version = domain_version_present(step->call, name, search->parts);
    if (passes(search, &version) && (!must_test || offer_domain(step)))
        search->take_version(&version, search->argument);
}

static bool lies_in(struct date_range range, const struct domain_version *version)
{
    return date_range_meets(range, version->from, version->until);
}

static bool starts_before_ranges(const struct domain_search *search, int64_t time)
{
    const struct date_range ranges[] = {search->shown, search->tested, search->changed};
    for (size_t i = 0; i < COUNT(ranges); i++)
        if (ranges[i].given && ranges[i].from <= time)
            return false;
    return true;
}

/* Most domains have not changed for long, and then their earlier versions need not be read. */
static void start_history(struct step *step, const char *name)
{
    struct search_place *place = step->place;
    struct domain_version present = domain_version_present(step->call, name, VIEW_AUDIT);
    step->versions_left--;
    if (present.number && starts_before_ranges(step->search, present.from)) {
        place->first = present.number;
    } else {
        const struct event *event = version_event_after(step->call, OBJECT_DOMAIN, name, 0);
        place->first = event ? event->number : 0;
    }
    place->next = place->first;
    place->has_passed = place->has_changed = place->was_own = false;
    place->phase = place->first ? SEARCH_TESTING : SEARCH_BETWEEN_DOMAINS;
}

/* Of a domain that the caller did not have in the range, only the present version is looked at. */
static void test_version(const struct step *step, const struct domain_version *version)
{
    const struct domain_search *search = step->search;
    struct search_place *place = step->place;
    struct date_range range = search->tested.given ? search->tested : search->shown;
    bool is_present = !version->next, is_own = version->view && version->view->is_whole;
    bool is_in_range = range.given ? lies_in(range, version) : is_present;
    bool may_match = is_own || (is_present && list_has(&search->names, version->name));
    if (is_own && is_in_range)
        place->was_own = true;
    if ((is_own || is_present || place->was_own) && date_in_range(search->changed, version->from))
        place->has_changed = true;
    if (is_in_range && may_match && passes(search, version))
        place->has_passed = true;
    if (!is_present)
        return;

    bool wanted = place->has_passed && place->has_changed && offer_domain(step);
    place->phase = wanted ? SEARCH_TAKING : SEARCH_BETWEEN_DOMAINS;
    place->next = search->shown.given && place->was_own ? place->first : version->number;
}

static bool is_shown(const struct domain_search *search, const struct domain_version *version)
{
    if (!search->shown.given)
        return true;
    return version->view && !version->is_intermediate && lies_in(search->shown, version) &&
           (search->tested.given || passes(search, version));
}

static void take_version(const struct step *step, const struct domain_version *version)
{
    const struct domain_search *search = step->search;
    if (is_shown(search, version))
        search->take_version(version, search->argument);
    if (!search->shown.given || !version->next)
        step->place->phase = SEARCH_BETWEEN_DOMAINS;
}

static bool may_go_on(const struct step *step)
{
    bool has_time = step->versions_left == VERSIONS_IN_STEP || date_monotonic() < step->deadline;
    return has_time && step->versions_left > 0 && !step->place->ended && call_ok(step->call);
}

static void read_history(struct step *step)
{
    struct search_place *place = step->place;
    for (; place->phase != SEARCH_BETWEEN_DOMAINS && may_go_on(step); step->versions_left--) {
        struct domain_version version =
            domain_version_at(step->call, arena_string(step->call->arena, place->name), place->next,
                              step->search->parts);
        place->next = version.next;
        if (place->phase == SEARCH_TESTING)
            test_version(step, &version);
        else
            take_version(step, &version);
    }
}

static const char *move_to(const struct step *step, const char *key)
{
    const char *name = name_from_key(step->call->arena, key);
    snprintf(step->place->name, sizeof step->place->name, "%s", name);
    return name;
}

bool domain_search_step(struct call *call, const struct domain_search *search,
                        struct search_place *place)
{
    struct step step = {call, search, place, VERSIONS_IN_STEP,
                        date_monotonic() + PAGE_STEP_SECONDS};
    if (!actor_require_registrar(call))
        return false;
    read_history(&step);
    if (place->phase != SEARCH_BETWEEN_DOMAINS || place->ended)
        return !place->ended && call_ok(call);

    struct candidates candidates = find_candidates(&step);
    for (size_t i = 0; i < candidates.keys.count; i++) {
        const char *name = move_to(&step, candidates.keys.items[i]);
        if (reads_history(search))
            start_history(&step, name);
        else
            visit_present(&step, name);
        read_history(&step);
        if (place->phase != SEARCH_BETWEEN_DOMAINS || !may_go_on(&step))
            return !place->ended && call_ok(call);
    }
    if (candidates.last)
        move_to(&step, candidates.last);
    place->ended = !candidates.last;
    return !place->ended && call_ok(call);
}
