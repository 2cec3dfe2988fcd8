#include "tools/srrpadm/import/retire.h"

#include "common/registry/objects/registrar.h"
#include "common/registry/operations/registrar_removal.h"

struct search {
    struct admin *admin;
    const char *id;
    enum holding_kind kind;
    const char *after, *next;
    bool is_gone, has_something;
};

static void search_batch(struct call *call, void *argument)
{
    struct search *search = argument;
    const struct registrar *registrar = registrar_load(call, search->id);
    search->is_gone = !registrar || registrar->removed;
    struct holding_batch batch = holding_read(call, search->id, search->kind, search->after);
    search->has_something = batch.ids.count > 0;
    search->next = batch.next ? arena_string(&search->admin->arena, batch.next) : NULL;
}

static void finish(struct call *call, void *argument)
{
    struct search *search = argument;
    search->has_something =
        !registrar_removal_finish(call, search->id) && !call_is_temporary(call->result);
    if (search->has_something)
        call_withdraw_refusal(call);
}

bool retire_registrar(struct admin *admin, const char *id)
{
    struct search search = {.admin = admin, .id = id};
    while (search.kind < HOLDING_KINDS && !search.has_something) {
        if (!admin_call(admin, STORE_READ, search_batch, &search))
            return false;
        if (search.is_gone)
            return true;
        search.after = search.next;
        if (!search.after)
            search.kind++;
    }
    if (!search.has_something && !admin_call(admin, STORE_WRITE, finish, &search))
        return false;
    if (search.has_something)
        admin_say("the registrar %s has ended, but still has objects or a balance here, so it is "
                  "only suspended; see: srrpadm registrar remove %s --dry-run",
                  id, id);
    return true;
}
