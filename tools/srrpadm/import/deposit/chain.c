#include "tools/srrpadm/import/deposit/chain.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/name.h"

static struct place place_of(const struct deposit_file *file)
{
    return (struct place){file->path, file->line};
}

/* The place of the deposit with this id among the files from `first` on; or their count. */
static size_t find(const struct deposit_chain *chain, size_t first, const char *id)
{
    while (first < chain->count && !text_equal(chain->files[first].id, id))
        first++;
    return first;
}

/* A full deposit is first. Others go by their watermarks, and at the same one by their prevIds. */
static size_t find_next(const struct deposit_chain *chain, size_t first)
{
    size_t best = first;
    for (size_t i = first; i < chain->count; i++) {
        const struct deposit_file *file = &chain->files[i], *other = &chain->files[best];
        if (file->type == DEPOSIT_FULL)
            return i;
        if (file->watermark < other->watermark ||
            (file->watermark == other->watermark &&
             find(chain, first, other->previous_id) < chain->count))
            best = i;
    }
    return best;
}

static void sort(struct deposit_chain *chain)
{
    for (size_t i = 0; i < chain->count; i++) {
        size_t next = find_next(chain, i);
        struct deposit_file file = chain->files[next];
        chain->files[next] = chain->files[i];
        chain->files[i] = file;
    }
}

static bool check_repeats(const struct deposit_chain *chain, struct findings *findings)
{
    bool is_good = true;
    for (size_t i = 1; i < chain->count; i++) {
        const struct deposit_file *file = &chain->files[i];
        size_t same = find(chain, 0, file->id);
        if (same < i)
            is_good = findings_fault(findings, place_of(file),
                                     "%s has the id %s too; of a deposit that was sent again, give "
                                     "only the last",
                                     chain->files[same].path, file->id);
        else if (file->type == DEPOSIT_FULL)
            is_good =
                findings_fault(findings, place_of(file),
                               "%s is a full deposit of %s too; give only the latest, and the "
                               "deposits that follow it",
                               chain->files[0].path, name_show(chain->zone));
    }
    return is_good;
}

/* It has all changes since a full deposit, but need not say which one that is. */
static void check_incremental(const struct deposit_chain *chain, const struct deposit_file *file,
                              struct findings *findings)
{
    const char *previous = file->previous_id;
    if (!text_equal(previous, chain->last.full_id) && !text_equal(previous, chain->last.id))
        findings_warn(findings, place_of(file),
                      "the incremental deposit %s is taken to have all changes since the full "
                      "deposit %s; if a full deposit was made between them, import that one first",
                      file->id, chain->last.full_id);
}

static bool follows(struct arena *arena, const struct deposit_chain *chain,
                    const struct deposit_file *file, struct findings *findings)
{
    const struct imported_deposit *last = &chain->last;
    if (!last->id)
        return findings_fault(findings, place_of(file),
                              "the deposit %s has only changes%s%s, and no deposit of %s has been "
                              "imported; give the full deposit too, and any between them",
                              file->id, file->previous_id ? ", and follows " : "",
                              file->previous_id ? file->previous_id : "", name_show(chain->zone));
    bool is_linked = text_equal(file->previous_id, last->id);
    if (!is_linked && file->watermark < last->watermark)
        return findings_fault(findings, place_of(file),
                              "the deposit %s of %s is older than %s of %s; leave it out", file->id,
                              date_format_time(arena, file->watermark), last->id,
                              date_format_time(arena, last->watermark));
    if (file->type == DEPOSIT_INCREMENTAL)
        check_incremental(chain, file, findings);
    else if (!is_linked)
        return findings_fault(findings, place_of(file),
                              "the deposit %s follows %s, but the last before it is %s; give the "
                              "missing deposits too",
                              file->id, file->previous_id, last->id);
    return true;
}

/* An older state would bring back what has been deleted since. */
static bool check_full(struct arena *arena, const struct deposit_chain *chain, bool again,
                       struct findings *findings)
{
    const struct imported_deposit *earlier = chain->earlier;
    const struct deposit_file *full = &chain->files[0];
    if (!earlier || find(chain, 0, earlier->id) < chain->count)
        return true;
    bool has_same_base = text_equal(earlier->full_id, full->id);
    if (!again && (chain->last.watermark < earlier->watermark ||
                   (chain->last.watermark == earlier->watermark && has_same_base)))
        return findings_fault(findings, place_of(full),
                              "the later deposit %s of %s has been imported; give the deposits up "
                              "to that one too, or --update to go back to the older objects",
                              earlier->id, date_format_time(arena, earlier->watermark));
    if (!has_same_base)
        findings_warn(
            findings, place_of(full),
            "the deposit %s was imported before; this full deposit deletes nothing of it, "
            "and changes objects only with --update",
            earlier->id);
    return true;
}

/* Sets where the chain starts, and returns the place of the first file that must follow that. */
static size_t find_start(struct deposit_chain *chain, bool again)
{
    const struct deposit_file *first = &chain->files[0];
    if (first->type == DEPOSIT_FULL) {
        chain->last = (struct imported_deposit){
            .id = first->id, .watermark = first->watermark, .full_id = first->id};
        return 1;
    }
    if (!chain->earlier)
        return 0;
    chain->last = *chain->earlier;
    size_t known = find(chain, 0, chain->earlier->id);
    if (known == chain->count)
        return 0;
    if (!again) {
        chain->done = known + 1;
        return chain->done;
    }
    chain->last.id = first->id;
    chain->last.watermark = first->watermark;
    return 1;
}

bool deposit_chain_order(struct arena *arena, struct deposit_chain *chain, bool again,
                         struct findings *findings)
{
    sort(chain);
    if (!check_repeats(chain, findings))
        return false;
    for (size_t i = find_start(chain, again); i < chain->count; i++) {
        const struct deposit_file *file = &chain->files[i];
        if (!follows(arena, chain, file, findings))
            return false;
        chain->last.id = file->id;
        chain->last.watermark = file->watermark;
    }
    return chain->files[0].type != DEPOSIT_FULL || check_full(arena, chain, again, findings);
}
