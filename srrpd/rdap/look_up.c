#include "srrpd/rdap/look_up.h"

#include "common/base/text.h"
#include "common/dns/name.h"

/* Where registrars have no host objects, ICANN's profile wants the glue along with the domain. */
static unsigned domain_parts(const struct config *config)
{
    bool needs_glue = config->gtld_profile && config->epp_host_form == CONFIG_HOST_ATTRIBUTES;
    return VIEW_DELEGATION | VIEW_SPONSOR | VIEW_CONTACTS | (needs_glue ? VIEW_GLUE : 0);
}

static void note_unregistered(struct call *call, struct query *query, const char *name)
{
    query->unregistered = name;
    query->availability = availability_for_public(call, name);
    bool reserved = query->availability == AVAILABILITY_RESERVED;
    query->cause = reserved ? availability_explain_to_public(call, name) : NULL;
}

/* Who types www.kiwi.example wants to know of kiwi.example, whether or not that is registered. */
static void find_typed_name(struct call *call, struct query *query)
{
    const char *name = query->subject;
    query->domain = lookup_domain(call, name, domain_parts(call->config));
    if (!query->domain)
        query->host = lookup_host(call, name, VIEW_SPONSOR);
    if (!query->domain && !query->host)
        query->domain = lookup_enclosing_domain(call, name, domain_parts(call->config));
    if (query->domain || query->host)
        return;
    note_unregistered(call, query, name);
    while (query->availability == AVAILABILITY_INVALID && !config_find_zone(call->config, name)) {
        name = name_parent(name);
        note_unregistered(call, query, name);
    }
}

void look_up_run(struct call *call, void *argument)
{
    struct query *query = argument;
    /* The transaction may be run again. */
    query->domain = NULL;
    query->host = NULL;
    query->unregistered = NULL;
    switch (query->kind) {
    case QUERY_DOMAIN:
        query->domain = lookup_domain(call, query->subject, domain_parts(call->config));
        if (!query->domain)
            note_unregistered(call, query, query->subject);
        break;
    case QUERY_HOST:
        query->host = lookup_host(call, query->subject, VIEW_SPONSOR);
        break;
    case QUERY_REGISTRAR:
        query->registrar = lookup_registrar(call, query->subject);
        break;
    case QUERY_ADDRESS:
        query->hosts = lookup_hosts_at_address(call, query->subject);
        break;
    case QUERY_TYPED_NAME:
        find_typed_name(call, query);
        break;
    case QUERY_NONE:
    case QUERY_HELP:
        break;
    }
}

/* Programs tell the four cases apart by the title, so the titles must never change. */
static struct problem problem_of_unregistered(const struct query *query)
{
    const char *title = "Not in this registry", *fact = " is not in a zone of this registry";
    if (query->availability == AVAILABILITY_FREE) {
        title = "Not registered";
        fact = " is not registered, and is free";
    } else if (query->availability == AVAILABILITY_RESERVED) {
        title = "Reserved";
        fact = " is not available for registration";
        if (query->cause)
            fact = text_join(query->arena, fact, ": ", query->cause);
    } else if (query->availability == AVAILABILITY_INVALID) {
        title = "Not a domain";
        fact = " is not at a level at which this registry has domains";
    }
    return (struct problem){HTTP_NOT_FOUND, title,
                            text_join(query->arena, query->unregistered, fact)};
}

void look_up_conclude(struct query *query, const struct call *call)
{
    struct arena *arena = query->arena;
    if (call->result != RESULT_OK) {
        query->unregistered = NULL;
        query_refuse(query,
                     call->result == RESULT_UNREADABLE ? HTTP_INTERNAL_SERVER_ERROR
                                                       : HTTP_SERVICE_UNAVAILABLE,
                     RDAP_FAILURE);
    } else if (query->fault_if_absent && !query->domain && !query->host) {
        query->subject = query->unregistered = NULL;
        query_refuse(query, HTTP_BAD_REQUEST, query->fault_if_absent);
    } else if (query->unregistered) {
        query->problem = problem_of_unregistered(query);
    } else if (query->kind == QUERY_HOST && !query->host) {
        query_refuse(
            query, HTTP_NOT_FOUND,
            text_join(arena, "there is no name server ", query->subject, " in this registry"));
    } else if (query->kind == QUERY_REGISTRAR && !query->registrar) {
        query_refuse(query, HTTP_NOT_FOUND, "no registrar has this id, IANA id or name");
    } else if (query->kind == QUERY_ADDRESS && query->hosts->count == 0) {
        query_refuse(
            query, HTTP_NOT_FOUND,
            text_join(arena, "no name server in this registry has the address ", query->subject));
    }
}
