#include "common/registry/operations/ban_edit.h"

#include "common/base/text.h"
#include "common/registry/objects/permit.h"

#define SETTABLE_ON_HOST (BAN_CLIENT_DELETE | BAN_CLIENT_UPDATE)
#define SETTABLE_ON_CONTACT BANS_OF_CLIENT_LOCK

static struct list words_of(struct arena *arena, int64_t bans)
{
    struct list words = {0};
    for (size_t place = 0; ban_words[place]; place++)
        if (bans & INT64_C(1) << place)
            list_add(arena, &words, ban_words[place]);
    return words;
}

static int64_t bans_of(const struct list *words)
{
    int64_t bans = 0;
    for (size_t place = 0; ban_words[place]; place++)
        if (list_has(words, ban_words[place]))
            bans |= INT64_C(1) << place;
    return bans;
}

static bool check_settable(struct call *call, const char *word, const struct list *settable)
{
    return !word || list_has(settable, word) ||
           call_refuse(call, RESULT_NOT_SETTABLE,
                       "a registrar cannot set or clear %s on this kind of object", word);
}

/* Changes `bans`, and sets `binding` to those that bind this update. */
static bool apply(struct call *call, const struct edits *edits, int64_t settable, const char *place,
                  int64_t *bans, int64_t *binding)
{
    struct list allowed = words_of(call->arena, settable), words = words_of(call->arena, *bans);
    for (size_t i = 0; i < edits->count; i++)
        if (!check_settable(call, edits->items[i].from, &allowed) ||
            !check_settable(call, edits->items[i].to, &allowed))
            return false;
    if (!edit_apply_in(call, edits, &words, place))
        return false;
    int64_t after = bans_of(&words);
    *binding = *bans & after;
    *bans = after;
    return true;
}

bool ban_edit_host(struct call *call, struct host *host, const struct edits *edits)
{
    struct host bound = *host;
    return apply(call, edits, SETTABLE_ON_HOST, "the host's statuses", &host->bans, &bound.bans) &&
           host_permits(call, &bound, OPERATION_UPDATE);
}

bool ban_edit_contact(struct call *call, struct contact *contact, const struct edits *edits)
{
    struct contact bound = *contact;
    return apply(call, edits, SETTABLE_ON_CONTACT, "the contact's statuses", &contact->bans,
                 &bound.bans) &&
           contact_permits(call, &bound, OPERATION_UPDATE);
}

const char *ban_edit_describe(struct arena *arena, int64_t bans)
{
    struct list words = words_of(arena, bans);
    return text_join(arena, "status to ", bans ? list_join(arena, &words, " ") : "none");
}
