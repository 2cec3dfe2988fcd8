#include "tools/srrpadm/commands/list_filter.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/base/wildcard.h"
#include "common/dns/name.h"
#include "common/registry/objects/status.h"

#include <string.h>
#include <strings.h>

/* In srrpadm "inactive" means out of the zone, so EPP's word for no name servers needs another. */
static const struct status_name own_words[] = {
    {"inactive", STATUSES_UNPUBLISHED, 0},
    {"no-name-servers", STATUS_INACTIVE, 0},
    {"lapsed", STATUS_LAPSED, 0},
    {"redemption", STATUS_REDEMPTION_PERIOD, 0},
    {"delete-notify", STATUS_DELETE_NOTIFY, 0},
    {"registry-lock", STATUS_SERVER_LOCK, 0},
    {"registry-hold", STATUS_OPERATOR_HOLD, 0},
    {"registrar-lock", STATUS_CLIENT_LOCK, 0},
    {0},
};

static struct list words_of(struct arena *arena, unsigned statuses)
{
    struct list words = status_rename(arena, statuses, own_words);
    struct list epp_words = status_words(arena, statuses);
    list_remove(&epp_words, "inactive");
    list_add_new(arena, &words, status_effective(statuses));
    for (size_t i = 0; i < epp_words.count; i++)
        list_add(arena, &words, epp_words.items[i]);
    return words;
}

static bool add_status(struct arena *arena, struct list_filter *filter, const char *word)
{
    struct list known = words_of(arena, 0), others = words_of(arena, ~(unsigned)STATUS_LINKED);
    for (size_t i = 0; i < others.count; i++)
        list_add(arena, &known, others.items[i]);
    for (size_t i = 0; i < known.count; i++) {
        if (strcasecmp(known.items[i], word) == 0) {
            list_add(arena, &filter->statuses, known.items[i]);
            return true;
        }
    }
    return admin_fail("\"%s\" is not a status; --status takes %s", word,
                      list_join(arena, &known, ", "));
}

static bool read_statuses(struct admin *admin, struct list_filter *filter)
{
    struct arena *arena = &admin->arena;
    const struct list *given = &admin->options[OPTION_STATUS];
    struct list words = list_split(arena, list_join(arena, given, ","), "," TEXT_BLANKS);
    if (given->count > 0 && words.count == 0)
        return add_status(arena, filter, "");
    for (size_t i = 0; i < words.count; i++)
        if (!add_status(arena, filter, words.items[i]))
            return false;
    return true;
}

static bool read_date(const struct admin *admin, enum option option, struct list_filter *filter,
                      int64_t *date)
{
    const char *text = admin_option(admin, option);
    if (!text)
        return true;
    filter->expiry.given = true;
    return date_parse(text, date) == DATE_VALID ||
           admin_fail("an expiry date is written as YYYY-MM-DD, and \"%s\" is none", text);
}

static bool read_expiry(const struct admin *admin, struct list_filter *filter)
{
    struct date_range *range = &filter->expiry;
    range->to = DATE_LAST;
    return read_date(admin, OPTION_EXPIRES_FROM, filter, &range->from) &&
           read_date(admin, OPTION_EXPIRES_TO, filter, &range->to) &&
           (range->from <= range->to || admin_fail("--expires-from is after --expires-to"));
}

/* The whole labels after the last wildcard are a name that all matches lie within. */
static void read_pattern(struct arena *arena, const char *text, struct list_filter *filter)
{
    char *pattern = unicode_trim(arena_string(arena, unicode_from_unknown(arena, text)));
    size_t length = strlen(pattern);
    if (length > 1 && pattern[length - 1] == '.')
        pattern[length - 1] = '\0';
    const char *tail = pattern;
    while (wildcard_is_in(tail))
        tail = name_parent(tail);
    struct name_fault fault;
    const char *name = name_parse_old(arena, tail, &fault);
    filter->pattern = name && tail == pattern ? name : pattern;
    if (name && name_within(name, filter->within))
        filter->within = name;
}

bool list_filter_read(struct admin *admin, struct list_filter *filter)
{
    const char *zone = admin_option(admin, OPTION_ZONE);
    const char *pattern = admin_option(admin, OPTION_MATCH);
    *filter =
        (struct list_filter){.registrar = admin_option(admin, OPTION_REGISTRAR), .within = ""};
    if (admin->options[OPTION_ZONE].count > 1)
        return admin_fail("give --zone only once");
    if (zone) {
        filter->zone = admin_zone(admin, zone);
        if (!filter->zone)
            return false;
        filter->within = filter->zone->name;
    }
    if (pattern)
        read_pattern(&admin->arena, pattern, filter);
    return read_expiry(admin, filter) && read_statuses(admin, filter) &&
           (!filter->registrar || admin_has_registrar(admin, filter->registrar));
}

bool list_filter_fits_name(struct call *call, const struct list_filter *filter, const char *name)
{
    const struct config_zone *zone = filter->zone ? config_zone_of(call->config, name) : NULL;
    if (filter->zone && (!zone || !text_equal(zone->name, filter->zone->name)))
        return false;
    if (wildcard_match(filter->pattern, name))
        return true;
    const char *unicode = name_to_unicode(call->arena, name);
    return unicode && wildcard_match(filter->pattern, unicode);
}

bool list_filter_fits_statuses(struct arena *arena, const struct list_filter *filter,
                               unsigned statuses)
{
    if (filter->statuses.count == 0)
        return true;
    struct list words = words_of(arena, statuses);
    for (size_t i = 0; i < words.count; i++)
        if (list_has(&filter->statuses, words.items[i]))
            return true;
    return false;
}
