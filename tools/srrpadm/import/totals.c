#include "tools/srrpadm/import/totals.h"

#include "common/base/progress.h"

#include <stdio.h>

const char *totals_lead(enum import_outcome outcome, bool dry_run)
{
    if (outcome == IMPORT_DIFFERENT)
        return "the file would change ";
    if (outcome == IMPORT_UPDATED)
        return dry_run ? "to update " : "updated ";
    return NULL;
}

static void print_if_any(const char *words, size_t count)
{
    if (count)
        printf(", %s: %zu", words, count);
}

void totals_print(const char *noun, const size_t counts[IMPORT_OUTCOMES], bool dry_run)
{
    progress_clear();
    printf("%ss %s: %zu, there already: %zu, skipped: %zu", noun,
           dry_run ? "to import" : "imported", counts[IMPORT_ADDED], counts[IMPORT_PRESENT],
           counts[IMPORT_SKIPPED]);
    print_if_any(dry_run ? "to fill in" : "filled in", counts[IMPORT_FILLED]);
    print_if_any(dry_run ? "to update" : "updated", counts[IMPORT_UPDATED]);
    print_if_any(dry_run ? "to delete" : "deleted", counts[IMPORT_DELETED]);
    print_if_any("different", counts[IMPORT_DIFFERENT]);
    putchar('\n');
}
