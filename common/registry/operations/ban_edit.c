#include "common/registry/operations/ban_edit.h"

#include "common/base/text.h"
#include "common/registry/schema/ban.h"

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

bool ban_edit_apply(struct call *call, const struct edits *edits, int64_t settable, int64_t *bans)
{
    struct list allowed = words_of(call->arena, settable), words = words_of(call->arena, *bans);
    for (size_t i = 0; i < edits->count; i++)
        if (!check_settable(call, edits->items[i].from, &allowed) ||
            !check_settable(call, edits->items[i].to, &allowed))
            return false;
    if (!edit_apply(call, edits, &words))
        return false;
    *bans = bans_of(&words);
    return true;
}

const char *ban_edit_describe(struct arena *arena, int64_t bans)
{
    struct list words = words_of(arena, bans);
    return text_join(arena, "status to ", bans ? list_join(arena, &words, " ") : "none");
}
