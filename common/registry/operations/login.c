#include "common/registry/operations/login.h"

#include "common/base/address.h"
#include "common/base/subject.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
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
    call->actor = (struct actor){.kind = ACTOR_REGISTRAR,
                                 .id = registrar->id,
                                 .registrar = registrar,
                                 .roles = registrar_roles(registrar)};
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
    const char *aliased = login->takes_alias ? registrar_with_alias(call, login->id) : NULL;
    if (aliased)
        login->id = aliased;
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

struct signer login_find_signer(struct call *call, struct arena *arena, int64_t number)
{
    const char *id = registrar_with_number(call, number);
    const struct registrar *registrar = id ? registrar_load(call, id) : NULL;
    if (!registrar)
        return (struct signer){0};
    struct signer signer = {.id = arena_string(arena, id)};
    for (size_t i = 0; i < registrar->openpgp_keys.count; i++)
        list_add(arena, &signer.openpgp_keys,
                 arena_string(arena, registrar->openpgp_keys.items[i]));
    return signer;
}

bool login_admit_signer(struct call *call, struct login *login)
{
    struct registrar *registrar = registrar_find(call, login->id);
    login->known = registrar != NULL;
    return registrar && admit(call, registrar, login->peer);
}

static bool become_agent(struct call *call, struct registrar *registrar)
{
    if (!registrar || !registrar_require_present(call, registrar))
        return false;
    const char *own_id = actor_login_id(call);
    call->actor = (struct actor){.kind = ACTOR_REGISTRAR,
                                 .id = registrar->id,
                                 .registrar = registrar,
                                 .agent = text_equal(own_id, registrar->id) ? NULL : own_id,
                                 .roles = call->actor.roles};
    return true;
}

static bool may_act_for_others(struct call *call)
{
    return (call->actor.roles & SRS_ROLE_REGISTRY) ||
           call_refuse(call, RESULT_CANNOT_ACT_FOR,
                       "only the role Registry may act for another registrar");
}

bool login_act_for_number(struct call *call, int64_t number)
{
    if (call->actor.registrar && call->actor.registrar->details.number == number)
        return true;
    return may_act_for_others(call) && become_agent(call, registrar_find_by_number(call, number));
}

bool login_act_for(struct call *call, const char *id)
{
    return actor_is_registrar(call, id) ||
           (may_act_for_others(call) && become_agent(call, registrar_find(call, id)));
}

bool login_act_as_operator(struct call *call)
{
    if (!actor_require_roles(call, SRS_ROLE_REGISTRY))
        return false;
    call->actor = (struct actor){
        .kind = ACTOR_OPERATOR, .agent = actor_login_id(call), .roles = call->actor.roles};
    return true;
}
