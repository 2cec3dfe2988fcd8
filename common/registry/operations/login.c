#include "common/registry/operations/login.h"

#include "common/base/address.h"
#include "common/base/subject.h"
#include "common/base/text.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/schema/fields.h"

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
    call->actor =
        (struct actor){.kind = ACTOR_REGISTRAR, .id = registrar->id, .registrar = registrar};
    return true;
}

static bool matches(struct call *call, struct login *login, const char *hash)
{
    login->hash = hash;
    return call_ok(call) &&
           call_take_secret_answer(call, secret_check(call->arena, call->secret_work, hash,
                                                      login->secret, &login->derived));
}

void login_announce(struct call *call, const struct login *login)
{
    if (field_is_registrar_id(call->arena, login->id))
        store_expect_read(call->store, call->arena, &registrar_table.store, login->id);
}

bool login_check(struct call *call, struct login *login)
{
    struct registrar *registrar = registrar_load(call, login->id);
    login->known = registrar != NULL;
    if (registrar &&
        (matches(call, login, registrar->auth) || matches(call, login, registrar->old_auth)))
        return admit(call, registrar, login->peer);
    return call_refuse(call, RESULT_WRONG_SECRET, "the registrar's id or secret is wrong");
}

bool login_resume(struct call *call, const struct login *login)
{
    struct registrar *registrar = registrar_load(call, login->id);
    if (registrar &&
        (text_equal(login->hash, registrar->auth) || text_equal(login->hash, registrar->old_auth)))
        return admit(call, registrar, login->peer);
    return call_refuse(call, RESULT_WRONG_SECRET, "the registrar's secret has changed");
}
