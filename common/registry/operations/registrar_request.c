#include "common/registry/operations/registrar_request.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/call/alias.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/schema/fields.h"
#include "common/registry/schema/record.h"

#include <inttypes.h>

static struct registrar *find_as_operator(struct call *call, const char *id)
{
    return actor_require_operator(call) ? registrar_find(call, id) : NULL;
}

struct registrar *registrar_request_start(struct call *call, const char *id, const char *hash)
{
    const struct registrar *holder = registrar_load(call, id);
    if (!field_is_registrar_id(call->arena, id))
        call_refuse(call, RESULT_INVALID,
                    "a registrar's id is up to %d letters, digits, hyphens and underscores, and "
                    "starts with a letter or a digit",
                    REGISTRAR_ID_LIMIT);
    else if (holder && holder->removed)
        call_refuse(call, RESULT_NOT_UNIQUE,
                    "a removed registrar had the id \"%s\", and its ledger and history keep it; "
                    "choose another id",
                    id);
    else if (holder)
        call_refuse(call, RESULT_NOT_UNIQUE, "there is a registrar \"%s\" already", id);
    else if (registrar_with_alias(call, alias_of_registrar(call->arena, id)))
        call_refuse(call, RESULT_NOT_UNIQUE,
                    "\"%s\" would get the same alias as another registrar; choose another id", id);
    if (!call_ok(call))
        return NULL;
    struct registrar *registrar = arena_allocate(call->arena, sizeof *registrar);
    *registrar = (struct registrar){.id = id, .auth = hash, .created = call->now};
    return registrar;
}

static bool settle_number(struct call *call, struct registrar *registrar)
{
    int64_t *number = &registrar->details.number;
    if (!*number)
        *number = registrar_number_of_id(call, registrar->id);
    if (!*number)
        *number = registrar_free_number(call);
    const char *holder = registrar_with_number(call, *number);
    if (holder && !text_equal(holder, registrar->id))
        return call_refuse(call, RESULT_NOT_UNIQUE,
                           "registrar %s has the number %" PRId64 " already", holder, *number);
    return call_ok(call);
}

bool registrar_request_save(struct call *call, struct registrar *registrar)
{
    if (!actor_require_operator(call) || !settle_number(call, registrar))
        return false;
    if (registrar->record.stored)
        return registrar_save(call, registrar, EVENT_UPDATE);
    record_save(call, &account_table, &(struct account){.registrar = registrar->id});
    return registrar_save(call, registrar, EVENT_CREATE);
}

bool registrar_request_set_suspended(struct call *call, const char *id, bool suspended)
{
    struct registrar *registrar = find_as_operator(call, id);
    if (!registrar)
        return false;
    registrar->suspended = suspended;
    return registrar_save(call, registrar, suspended ? EVENT_SUSPEND : EVENT_RESUME);
}

static bool set_auth(struct call *call, struct registrar *registrar, const char *hash,
                     bool keep_old)
{
    /* Which of the two is in use cannot be known, and dropping that one would shut it out. */
    if (keep_old && registrar->old_auth)
        return call_refuse(call, RESULT_INVALID,
                           "%s has two secrets already; drop the old or the new one first",
                           registrar->id);
    registrar->old_auth = keep_old ? registrar->auth : NULL;
    registrar->auth = hash;
    return registrar_save(call, registrar, EVENT_SET_AUTH);
}

bool registrar_request_set_auth(struct call *call, const char *id, const char *hash, bool keep_old)
{
    struct registrar *registrar = find_as_operator(call, id);
    return registrar && set_auth(call, registrar, hash, keep_old);
}

bool registrar_request_undo_rotation(struct call *call, struct registrar *registrar)
{
    if (!registrar->old_auth)
        return call_refuse(call, RESULT_NO_SUCH_VALUE, "%s has only one secret", registrar->id);
    registrar->auth = registrar->old_auth;
    registrar->old_auth = NULL;
    return true;
}

bool registrar_request_choose_auth(struct call *call, struct login *login, const char *secret)
{
    if (!actor_require_registrar(call))
        return false;
    enum secret_answer answer =
        secret_hash_slowly(call->arena, call->secret_work, secret, &login->hash);
    return call_take_secret_answer(call, answer) &&
           set_auth(call, call->actor.registrar, login->hash, false);
}
