#include "common/registry/operations/lookup.h"

#include "common/base/money.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/account.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/host.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/guess.h"
#include "common/registry/operations/host_request.h"
#include "common/registry/schema/page.h"

struct domain_view *lookup_domain(struct call *call, const char *name, unsigned parts)
{
    const struct domain *domain = domain_load(call, name);
    return domain ? view_domain(call, domain, parts) : NULL;
}

struct domain_view *lookup_domain_with_secret(struct call *call, const char *name, unsigned parts,
                                              const char *secret, const char *roid)
{
    const struct domain *domain = domain_find(call, name);
    if (!domain || (secret && !guess_check_domain(call, domain, secret, roid)))
        return NULL;
    return view_domain(call, domain, secret ? parts | VIEW_AUTHORIZED : parts);
}

struct host_view *lookup_host(struct call *call, const char *name, unsigned parts)
{
    const struct host *host = host_load_registered(call, name);
    return host ? view_host(call, host, domain_load_enclosing(call, name), parts) : NULL;
}

struct domain_view *lookup_enclosing_domain(struct call *call, const char *name, unsigned parts)
{
    const struct domain *domain = domain_load_enclosing(call, name);
    return domain ? view_domain(call, domain, parts) : NULL;
}

struct found_hosts *lookup_hosts_at_address(struct call *call, const char *address)
{
    struct found_hosts *found = arena_allocate(call->arena, sizeof *found);
    struct page page =
        page_read(call, hosts_at_address(call->arena, address), NULL, LOOKUP_HOST_LIMIT + 1);
    found->has_more = page.count > LOOKUP_HOST_LIMIT;
    for (size_t i = 0; i < page.count && i < LOOKUP_HOST_LIMIT; i++) {
        struct host_view *view = lookup_host(call, key_last_name(call->arena, page.rows[i].key), 0);
        if (view)
            found->views[found->count++] = view;
    }
    return found;
}

static const char *find_registrar_id(struct call *call, const char *text)
{
    int64_t iana_id;
    const char *by_iana_id = text_parse_number(text, 1, REGISTRAR_NUMBER_LIMIT, &iana_id)
                                 ? registrar_with_iana_id(call, iana_id)
                                 : NULL;
    if (by_iana_id && call->config->gtld_profile)
        return by_iana_id;
    const struct registrar *registrar = registrar_load(call, text);
    if (registrar && !registrar->removed)
        return registrar->id;
    const char *id = by_iana_id ? by_iana_id : registrar_with_name(call, text);
    if (id)
        return id;
    /* Some clients turn every handle into upper case. */
    registrar = registrar_load(call, text_lower(arena_string(call->arena, text)));
    return registrar && !registrar->removed ? registrar->id : NULL;
}

struct public_registrar *lookup_registrar(struct call *call, const char *text)
{
    const char *id = find_registrar_id(call, text);
    if (!id)
        return NULL;
    struct public_registrar *found = arena_allocate(call->arena, sizeof *found);
    *found = (struct public_registrar){id, view_sponsor(call, id)};
    return found;
}

struct domain_view *lookup_own_domain(struct call *call, const char *name, unsigned parts)
{
    const struct domain *domain = domain_find_own(call, name);
    return domain ? view_domain(call, domain, parts) : NULL;
}

struct host_view *lookup_own_host(struct call *call, const char *name, unsigned parts)
{
    struct found_host found;
    if (!host_request_find_own(call, name, &found))
        return NULL;
    return view_host(call, found.host, found.parent, parts);
}

bool lookup_own_contact(struct call *call, const char *id, struct contact_view *view)
{
    const struct contact *contact = contact_find_own(call, id);
    if (!contact)
        return false;
    *view = view_contact(call, contact);
    return true;
}

bool lookup_own_cluster(struct call *call, int64_t id, struct list *entries)
{
    const struct cluster *cluster = cluster_find_own(call, id);
    if (!cluster)
        return false;
    *entries = cluster->entries;
    return true;
}

bool lookup_own_account(struct call *call, struct account_view *view)
{
    struct arena *arena = call->arena;
    const struct account *account =
        actor_require_registrar(call) ? account_find(call, call->actor.id) : NULL;
    if (!account)
        return false;
    *view = (struct account_view){
        call->actor.id, money_format(arena, account->balance),
        account_format_credit(arena, call->actor.registrar, 0),
        account_format_credit(arena, call->actor.registrar, account->balance)};
    return true;
}
