#include "srrpd/rdap/json/entity.h"

#include "common/base/text.h"
#include "common/base/url.h"
#include "srrpd/rdap/json/card.h"
#include "srrpd/rdap/json/members.h"

#include <string.h>

static struct list field_of(struct arena *arena, const char *value)
{
    struct list field = {0};
    if (value)
        list_add(arena, &field, value);
    return field;
}

static void write_iana_id(struct json *json, int64_t iana_id)
{
    json_begin_array_member(json, "publicIds");
    json_begin_object(json);
    json_member(json, "type", "IANA Registrar ID");
    json_member(json, "identifier", text_number(json->out->arena, iana_id, 1));
    json_end_object(json);
    json_end_array(json);
}

static void write_links(struct json *json, const struct query *query, const char *handle,
                        const struct registrar_details *registrar)
{
    const char *site = registrar->url ? url_normalize(query->arena, registrar->url) : NULL;
    json_begin_array_member(json, "links");
    members_write_self_link(json, query, QUERY_REGISTRAR, handle);
    if (site)
        members_write_link(
            json, (struct link){registrar->rdap_url ? registrar->rdap_url : query->asked_url,
                                "about", site, "text/html"});
    json_end_array(json);
}

static void write_inner_entity(struct json *json, const char *role, const struct list *fields)
{
    json_begin_object(json);
    card_write(json, role, fields);
    json_end_object(json);
}

static void write_abuse_contact(struct json *json, const struct registrar_details *registrar)
{
    struct arena *arena = json->out->arena;
    const struct list fields[CONTACT_FIELDS] = {
        [CONTACT_NAME] = field_of(arena, registrar->name),
        [CONTACT_PHONE] = field_of(arena, registrar->abuse_phone),
        [CONTACT_EMAIL] = field_of(arena, registrar->abuse_email)};
    write_inner_entity(json, "abuse", fields);
}

static void write_public_contact(struct json *json, const char *role,
                                 const struct registrar_details *registrar)
{
    const struct list *contact = registrar->contact;
    const struct list fields[CONTACT_FIELDS] = {
        [CONTACT_NAME] = contact[CONTACT_NAME].count > 0
                             ? contact[CONTACT_NAME]
                             : field_of(json->out->arena, registrar->name),
        [CONTACT_PHONE] = contact[CONTACT_PHONE],
        [CONTACT_EMAIL] = contact[CONTACT_EMAIL]};
    write_inner_entity(json, role, fields);
}

static void write_inner_entities(struct json *json, const struct query *query,
                                 const struct registrar_details *registrar)
{
    bool has_abuse_contact = registrar->abuse_email || registrar->abuse_phone;
    /* A registrar has one public contact, which stands for both of the roles that ICANN asks for.
     */
    bool has_technical = query->config->gtld_profile && query->kind == QUERY_REGISTRAR;
    bool has_administrative = has_technical || registrar->contact[CONTACT_NAME].count > 0;
    if (!has_abuse_contact && !has_administrative)
        return;
    json_begin_array_member(json, "entities");
    if (has_abuse_contact)
        write_abuse_contact(json, registrar);
    if (has_administrative)
        write_public_contact(json, "administrative", registrar);
    if (has_technical)
        write_public_contact(json, "technical", registrar);
    json_end_array(json);
}

static void write_registrar(struct json *json, const struct query *query, const char *id,
                            const struct registrar_details *registrar)
{
    struct list fields[CONTACT_FIELDS];
    memcpy(fields, registrar->contact, sizeof fields);
    fields[CONTACT_NAME] = field_of(query->arena, registrar->name);
    const char *handle = query_handle_of(query, id, registrar);
    /* ICANN's Response Profile has these words in section 4.3. */
    bool lacks_handle = query->config->gtld_profile && !registrar->iana_id;
    json_member(json, "handle", lacks_handle ? "not applicable" : handle);
    card_write(json, "registrar", fields);
    if (registrar->iana_id)
        write_iana_id(json, registrar->iana_id);
    write_links(json, query, handle, registrar);
    write_inner_entities(json, query, registrar);
}

void entity_write_sponsor(struct json *json, const struct query *query, const char *id,
                          const struct registrar_details *registrar)
{
    json_begin_object(json);
    write_registrar(json, query, id, registrar);
    json_end_object(json);
}

void entity_write_found_registrar(struct json *json, const struct query *query,
                                  const struct public_registrar *found)
{
    write_registrar(json, query, found->id, &found->details);
}
