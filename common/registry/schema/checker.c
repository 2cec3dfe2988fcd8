#include "common/registry/schema/checker.h"

#include "common/base/text.h"
#include "common/registry/schema/record.h"

#include <stdio.h>

void checker_fault(struct checker *checker, const char *format, ...)
{
    struct arena *arena = checker->call->arena;
    /* After a failure of the store nothing is found, which says nothing of the registry. */
    if (store_error(checker->call->store))
        return;
    va_list arguments;
    va_start(arguments, format);
    checker->report(arena_format(arena, "%s %s: %s", checker->table, checker->key,
                                 arena_vformat(arena, format, arguments)));
    va_end(arguments);
    checker->faults++;
}

void checker_need_registrar(struct checker *checker, const char *id)
{
    if (id && !record_exists(checker->call, &registrar_table.store, id))
        checker_fault(checker, "there is no registrar %s", id);
}

void checker_need_sponsor(struct checker *checker, const char *id)
{
    checker_need_registrar(checker, id);
    if (id && list_has(&checker->removed_registrars, id))
        checker_fault(checker, "registrar %s has been removed", id);
}

bool checker_starts_anew(struct checker *checker, const char *owner)
{
    bool anew = !text_equal(checker->previous, owner);
    snprintf(checker->previous, sizeof checker->previous, "%s", owner);
    return anew;
}
