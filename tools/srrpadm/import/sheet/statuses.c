#include "tools/srrpadm/import/sheet/statuses.h"

#include "common/base/text.h"
#include "common/registry/objects/status.h"

#include <string.h>

/* No domain is "linked", so the bit is free to say that the row has told its status. */
#define KNOWN STATUS_LINKED
#define REDEMPTION (STATUS_REDEMPTION_PERIOD | STATUS_PENDING_DELETE)
#define LAPSED (STATUS_LAPSED | STATUS_SERVER_HOLD)
#define DELETE_NOTIFY (STATUS_DELETE_NOTIFY | STATUS_PENDING_DELETE)
#define LONGEST_PHRASE 3 /* words */

/* Each key is a phrase without its spaces and marks, so RDAP's "client hold" is EPP's clientHold.
 */
static const struct status_word {
    const char *key;
    unsigned statuses;
    bool is_epps;
} status_words_known[] = {
    {"ok", 0, true},
    {"clienthold", STATUS_CLIENT_HOLD, true},
    {"serverhold", STATUS_SERVER_HOLD, true},
    {"clientdeleteprohibited", BAN_CLIENT_DELETE, true},
    {"clientrenewprohibited", BAN_CLIENT_RENEW, true},
    {"clienttransferprohibited", BAN_CLIENT_TRANSFER, true},
    {"clientupdateprohibited", BAN_CLIENT_UPDATE, true},
    {"serverdeleteprohibited", BAN_SERVER_DELETE, true},
    {"serverrenewprohibited", BAN_SERVER_RENEW, true},
    {"servertransferprohibited", BAN_SERVER_TRANSFER, true},
    {"serverupdateprohibited", BAN_SERVER_UPDATE, true},
    {"deleteprohibited", BAN_CLIENT_DELETE, true},
    {"renewprohibited", BAN_CLIENT_RENEW, true},
    {"transferprohibited", BAN_CLIENT_TRANSFER, true},
    {"updateprohibited", BAN_CLIENT_UPDATE, true},
    {"pendingdelete", STATUS_PENDING_DELETE, true},
    {"pendingtransfer", STATUS_PENDING_TRANSFER, true},
    {"pendingrenew", 0, true},
    {"pendingupdate", 0, true},
    {"pendingrestore", REDEMPTION, true},
    {"redemptionperiod", REDEMPTION, true},
    {"addperiod", STATUS_ADD_PERIOD, true},
    {"renewperiod", STATUS_RENEW_PERIOD, true},
    {"autorenewperiod", STATUS_AUTO_RENEW_PERIOD, true},
    {"transferperiod", STATUS_TRANSFER_PERIOD, true},

    {"active", 0, false},
    {"inactive", STATUS_INACTIVE, false},
    {"registrarhold", STATUS_CLIENT_HOLD, false},
    {"registrarlock", BANS_OF_CLIENT_LOCK, false},
    {"registryhold", STATUS_SERVER_HOLD, false},
    {"registrylock", BANS_OF_SERVER_LOCK, false},
    {"registrydeletenotify", DELETE_NOTIFY, false},
    {"deletenotify", DELETE_NOTIFY, false},
    {"lapsed", LAPSED, false},
    {"redemption", REDEMPTION, false},
    {"pendingrelease", REDEMPTION, false},

    {"registered", 0, false},
    {"live", 0, false},
    {"delegated", 0, false},
    {"unlocked", 0, false},
    /* The expiry date tells these, and the life cycle acts on it. */
    {"expired", 0, false},
    {"expiring", 0, false},
    {"expiringsoon", 0, false},
    {"grace", 0, false},
    {"graceperiod", 0, false},
    {"locked", BANS_OF_CLIENT_LOCK, false},
    {"transferlock", BAN_CLIENT_TRANSFER, false},
    {"hold", STATUS_CLIENT_HOLD, false},
    {"onhold", STATUS_CLIENT_HOLD, false},
    {"suspended", STATUS_SERVER_HOLD, false},
};

/* Finds the longest phrase that starts at `*next`, and moves past it. NULL if there is none. */
static const struct status_word *take_phrase(struct arena *arena, const struct list *words,
                                             size_t *next)
{
    size_t left = words->count - *next;
    for (size_t length = left < LONGEST_PHRASE ? left : LONGEST_PHRASE; length > 0; length--) {
        const char *key = list_join(arena, &(struct list){words->items + *next, length}, "");
        for (size_t i = 0; i < COUNT(status_words_known); i++) {
            if (strcasecmp(key, status_words_known[i].key) != 0)
                continue;
            *next += length;
            return &status_words_known[i];
        }
    }
    return NULL;
}

/* WHOIS follows each status with a link, which is left out. */
static struct list split_words(struct arena *arena, const char *text)
{
    char *copy = arena_string(arena, text);
    for (char *link = copy; (link = strstr(link, "http")) && strstr(link, "://");)
        memset(link, ' ', strcspn(link, " \n,;|)"));
    return list_split(arena, copy, " \t\n,;|/+&_-()[]{}\"'");
}

bool sheet_statuses_are_epps(struct arena *arena, const char *text)
{
    struct list words = split_words(arena, text);
    const struct status_word *word;
    for (size_t next = 0; (word = take_phrase(arena, &words, &next));)
        if (word->is_epps)
            return true;
    return false;
}

static unsigned read_status_cell(struct sheet *sheet, const struct sheet_column *column)
{
    struct arena *arena = sheet_row_arena(sheet);
    const char *text = sheet_cell(sheet, column);
    struct list words = split_words(arena, text);
    unsigned statuses = 0;
    for (size_t next = 0; next < words.count;) {
        const struct status_word *word = take_phrase(arena, &words, &next);
        if (!word) {
            sheet_refuse(sheet, column, text,
                         "has a status that is not known; write one such as ok or clientHold, or "
                         "leave statuses out with --column status=");
            break;
        }
        statuses |= KNOWN | word->statuses;
    }
    return statuses;
}

static unsigned read_lock_cell(struct sheet *sheet, enum sheet_field field, unsigned bans)
{
    static const char *const yes[] = {"yes", "y", "true",   "t",       "on",
                                      "1",   "x", "locked", "enabled", NULL};
    static const char *const no[] = {"no", "n",        "false",      "f",        "off",
                                     "0",  "unlocked", "not locked", "disabled", NULL};
    const struct sheet_column *column = sheet_column_of(sheet, field);
    const char *text = sheet_cell(sheet, column);
    if (text_choice(text, yes) >= 0)
        return KNOWN | bans;
    if (text_choice(text, no) >= 0)
        return KNOWN;
    if (*text)
        sheet_refuse(sheet, column, text, "is neither yes nor no");
    return 0;
}

/* The text after `start` and a space, "" if the piece is only `start`, or NULL. */
static const char *after(const char *piece, const char *start)
{
    size_t length = strlen(start);
    if (strncasecmp(piece, start, length) != 0 || (piece[length] && piece[length] != ' '))
        return NULL;
    return piece + length + strspn(piece + length, " ");
}

/* Reads a condition such as "lapsed until 2030-01-15T00:00:00Z". Returns 0 if it is no stage. */
static unsigned read_stage(const char *piece)
{
    static const unsigned statuses[] = {[STAGE_DELETE_NOTIFY] = DELETE_NOTIFY,
                                        [STAGE_LAPSED] = LAPSED,
                                        [STAGE_REDEMPTION] = REDEMPTION};
    for (size_t stage = STAGE_DELETE_NOTIFY; stage < COUNT(statuses); stage++) {
        const char *rest = after(piece, stage_words[stage]);
        if (rest && (!*rest || after(rest, "until")))
            return statuses[stage];
    }
    return 0;
}

/* Returns 0 if the piece is no condition. Sets `reason` to where its reason is, if it has one. */
static unsigned read_condition(const char *piece, struct domain *values, const char ***reason)
{
    const char *rest;
    *reason = NULL;
    if ((rest = after(piece, "registry-hold")) && *rest && !values->registry_hold) {
        *reason = &values->registry_hold;
        **reason = rest;
        return STATUS_OPERATOR_HOLD | STATUS_SERVER_HOLD | BANS_OF_SERVER_LOCK;
    }
    if ((rest = after(piece, "registry-lock")) && *rest && !values->registry_lock) {
        *reason = &values->registry_lock;
        **reason = rest;
        return STATUS_OPERATOR_LOCK | BANS_OF_SERVER_LOCK;
    }
    if ((rest = after(piece, "pending-transfer to")) && *rest) {
        values->transfer_to = rest;
        return STATUS_PENDING_TRANSFER;
    }
    if ((rest = after(piece, "registrar-lock")) && !*rest)
        return STATUS_CLIENT_LOCK;
    unsigned ban = status_of_word(piece) & (BANS_OF_CLIENT | BANS_OF_SERVER);
    return ban ? ban : read_stage(piece);
}

/* Semicolons separate the conditions, and the operator's reason may have some of its own. */
static unsigned read_conditions(struct sheet *sheet, struct domain *values)
{
    struct arena *arena = sheet_row_arena(sheet);
    const struct sheet_column *column = sheet_column_of(sheet, SHEET_CONDITIONS);
    char *rest = arena_string(arena, sheet_cell(sheet, column));
    const char **open_reason = NULL, **reason;
    unsigned statuses = 0;
    for (const char *piece; (piece = strsep(&rest, ";"));) {
        const char *trimmed = piece + strspn(piece, " ");
        unsigned more = read_condition(trimmed, values, &reason);
        if (more)
            open_reason = reason;
        else if (open_reason)
            *open_reason = text_join(arena, *open_reason, ";", piece);
        else if (*trimmed)
            sheet_refuse(sheet, column, trimmed,
                         "is no condition that `domain list` writes; leave the column out with "
                         "--column conditions=");
        statuses |= more;
    }
    /* The sponsor's lock is whole, unless the list names its bans. */
    if ((statuses & STATUS_CLIENT_LOCK) && !(statuses & BANS_OF_CLIENT_LOCK))
        statuses |= BANS_OF_CLIENT_LOCK;
    return statuses ? KNOWN | statuses : 0;
}

/*
 * In EPP "inactive" only says that the domain has no name servers. In SRRP and in `domain list` it
 * is kept out of the zone: by its sponsor's hold, unless another status is the cause.
 */
static unsigned explain_inactive(const struct sheet *sheet, const struct import_domain *domain,
                                 unsigned statuses)
{
    bool is_explained = (statuses & STATUSES_UNPUBLISHED) ||
                        (sheet->has_epp_statuses && domain->name_servers.count == 0);
    if ((statuses & STATUS_INACTIVE) && !is_explained)
        statuses |= STATUS_CLIENT_HOLD;
    return statuses & ~(unsigned)STATUS_INACTIVE;
}

void sheet_read_statuses(struct sheet *sheet, struct import_domain *domain)
{
    unsigned statuses = 0;
    for (const struct sheet_column *column = sheet_column_of(sheet, SHEET_STATUS); column;
         column = sheet_next_column(sheet, column))
        statuses |= read_status_cell(sheet, column);
    statuses |= read_conditions(sheet, &domain->values);
    statuses |= read_lock_cell(sheet, SHEET_LOCK, BANS_OF_CLIENT_LOCK);
    statuses |= read_lock_cell(sheet, SHEET_TRANSFER_LOCK, BAN_CLIENT_TRANSFER);
    domain->statuses = explain_inactive(sheet, domain, statuses);
}
