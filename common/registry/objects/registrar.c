#include "common/registry/objects/registrar.h"

#include "common/base/address.h"
#include "common/base/subject.h"
#include "common/base/text.h"

#include <string.h>

#define ID_LIMIT 64

bool registrar_is_id(const char *text)
{
    return text_is_word(text, "-_", ID_LIMIT) && !strchr("-_", *text);
}

static struct registrar *load(struct call *call, const char *id)
{
    return registrar_is_id(id) ? record_load(call, &registrar_table, id) : NULL;
}

struct registrar *registrar_find(struct call *call, const char *id)
{
    struct registrar *registrar = load(call, id);
    if (!registrar)
        call_refuse(call, RESULT_INVALID, "there is no registrar \"%.100s\"", id);
    return registrar;
}

struct registrar *registrar_add(struct call *call, const char *id, const char *hash)
{
    if (!registrar_is_id(id))
        call_refuse(call, RESULT_INVALID,
                    "a registrar's id is up to %d letters, digits, hyphens and underscores, and "
                    "starts with a letter or a digit",
                    ID_LIMIT);
    else if (load(call, id))
        call_refuse(call, RESULT_NOT_UNIQUE, "there is a registrar \"%s\" already", id);
    if (!call_ok(call))
        return NULL;
    struct registrar *registrar = arena_allocate(call->arena, sizeof *registrar);
    *registrar = (struct registrar){.id = id, .auth = hash, .created = call->now};
    record_save(call, &registrar_table, registrar);
    record_save(call, &account_table, &(struct account){.registrar = id});
    return registrar;
}

/* A stored subject may be in any spelling. */
static bool has_subject(struct arena *arena, const struct registrar *registrar, const char *subject)
{
    const char *wanted = subject_normalize(arena, subject);
    for (size_t i = 0; wanted && i < registrar->subjects.count; i++)
        if (text_equal(subject_normalize(arena, registrar->subjects.items[i]), wanted))
            return true;
    return false;
}

static bool admit(struct call *call, struct registrar *registrar, const struct peer *peer)
{
    if (registrar->addresses.count && !peer->address)
        return call_refuse(call, RESULT_DENIED,
                           "registrar %s is tied to addresses, and this peer's is not known",
                           registrar->id);
    if (registrar->addresses.count && !address_in_any(peer->address, &registrar->addresses))
        return call_refuse(call, RESULT_DENIED, "registrar %s may not connect from the address %s",
                           registrar->id, peer->address);
    if (registrar->subjects.count && !peer->subject)
        return call_refuse(call, RESULT_DENIED,
                           "registrar %s is tied to a client certificate, and none is known for "
                           "this connection",
                           registrar->id);
    if (registrar->subjects.count && !has_subject(call->arena, registrar, peer->subject))
        return call_refuse(call, RESULT_DENIED,
                           "registrar %s may not use the client certificate of %.400s",
                           registrar->id, peer->subject);
    if (registrar->suspended)
        return call_refuse(call, RESULT_DENIED, "registrar %s is suspended", registrar->id);
    call->caller = registrar;
    return true;
}

static bool matches(struct call *call, struct login *login, const char *hash)
{
    login->hash = hash;
    return call_ok(call) &&
           call_take_secret_answer(call, secret_check(call->arena, call->secret_work, hash,
                                                      login->secret, &login->derived));
}

bool registrar_log_in(struct call *call, struct login *login)
{
    struct registrar *registrar = load(call, login->id);
    login->known = registrar;
    if (registrar &&
        (matches(call, login, registrar->auth) || matches(call, login, registrar->old_auth)))
        return admit(call, registrar, login->peer);
    return call_refuse(call, RESULT_WRONG_SECRET, "the registrar's id or secret is wrong");
}

bool registrar_resume(struct call *call, const struct login *login)
{
    struct registrar *registrar = load(call, login->id);
    if (registrar &&
        (text_equal(login->hash, registrar->auth) || text_equal(login->hash, registrar->old_auth)))
        return admit(call, registrar, login->peer);
    return call_refuse(call, RESULT_WRONG_SECRET, "the registrar's secret has changed");
}

void registrar_set_auth(struct call *call, struct registrar *registrar, const char *hash,
                        bool keep_old)
{
    /* Which of the two is in use cannot be known, and dropping that one would shut it out. */
    if (keep_old && registrar->old_auth)
        call_refuse(call, RESULT_INVALID,
                    "%s has two secrets already; drop the old or the new one first", registrar->id);
    registrar->old_auth = keep_old ? registrar->auth : NULL;
    registrar->auth = hash;
    record_save(call, &registrar_table, registrar);
}

void registrar_undo_rotation(struct call *call, struct registrar *registrar)
{
    if (registrar->old_auth)
        registrar_set_auth(call, registrar, registrar->old_auth, false);
    else
        call_refuse(call, RESULT_NO_SUCH_VALUE, "%s has only one secret", registrar->id);
}

bool registrar_choose_auth(struct call *call, struct login *login, const char *secret)
{
    if (!call_take_secret_answer(
            call, secret_hash_slowly(call->arena, call->secret_work, secret, &login->hash)))
        return false;
    registrar_set_auth(call, call->caller, login->hash, false);
    return true;
}

bool registrar_may_act_for(const struct call *call, const char *id)
{
    return !call->caller || text_equal(call->caller->id, id);
}

const char *registrar_acting(const struct call *call)
{
    return call->caller ? call->caller->id : call->actor;
}
