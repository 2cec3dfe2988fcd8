#include "srrpd/rdap/json/answer.h"

#include "srrpd/rdap/json/entity.h"
#include "srrpd/rdap/json/members.h"
#include "srrpd/rdap/json/object.h"
#include "srrpd/rdap/notices.h"

static void write_conformance(struct json *json, const struct query *query)
{
    /* The help lists all that the server can use, and any other answer what it does use. */
    bool is_redacted =
        query->kind == QUERY_HELP || (query->domain && query->domain->contact_count > 0);
    json_begin_array_member(json, "rdapConformance");
    json_string(json, "rdap_level_0");
    if (query->config->gtld_profile) {
        json_string(json, "icann_rdap_technical_implementation_guide_1");
        json_string(json, "icann_rdap_response_profile_1");
    }
    if (is_redacted && !query->problem.status)
        json_string(json, "redacted");
    json_end_array(json);
}

static void write_notice(struct json *json, const struct query *query, const struct notice *notice)
{
    json_begin_object(json);
    json_member(json, "title", notice->title);
    if (notice->type)
        json_member(json, "type", notice->type);
    json_name(json, "description");
    json_strings(json, &notice->description);
    if (notice->link) {
        json_begin_array_member(json, "links");
        members_write_link(
            json, (struct link){query->asked_url, notice->relation, notice->link, "text/html"});
        json_end_array(json);
    }
    json_end_object(json);
}

static void write_notices(struct json *json, const struct query *query)
{
    struct notices notices = notices_of(query);
    if (notices.count == 0)
        return;
    json_begin_array_member(json, "notices");
    for (size_t i = 0; i < notices.count; i++)
        write_notice(json, query, &notices.items[i]);
    json_end_array(json);
}

static void write_problem(struct json *json, const struct problem *problem)
{
    json_name(json, "errorCode");
    json_number(json, problem->status);
    json_member(json, "title", problem->title);
    json_begin_array_member(json, "description");
    json_string(json, problem->description);
    json_end_array(json);
}

static void write_found_hosts(struct json *json, const struct query *query)
{
    json_begin_array_member(json, "nameserverSearchResults");
    for (size_t i = 0; i < query->hosts->count; i++) {
        json_begin_object(json);
        object_write_host(json, query, query->hosts->views[i]);
        json_end_object(json);
    }
    json_end_array(json);
}

static void write_found(struct json *json, const struct query *query)
{
    if (query->domain)
        object_write_domain(json, query, query->domain);
    else if (query->host)
        object_write_host(json, query, query->host);
    else if (query->registrar)
        entity_write_found_registrar(json, query, query->registrar);
    else
        write_found_hosts(json, query);
    json_begin_array_member(json, "events");
    if (query->domain)
        object_write_domain_events(json, query->domain);
    /* Every answer is read from the live registry. */
    members_write_event(json, "last update of RDAP database", query->now);
    json_end_array(json);
}

void answer_write(struct buffer *out, const struct query *query)
{
    struct json json = {.out = out};
    json_begin_object(&json);
    write_conformance(&json, query);
    if (query->problem.status)
        write_problem(&json, &query->problem);
    else if (query->kind != QUERY_HELP)
        write_found(&json, query);
    write_notices(&json, query);
    json_end_object(&json);
    buffer_add(out, "\n");
}
