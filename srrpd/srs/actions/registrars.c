/* RegistrarCreate, RegistrarUpdate and RegistrarDetailsQry. */
#include "common/base/text.h"
#include "common/base/wildcard.h"
#include "common/registry/operations/registrar_profile.h"
#include "srrpd/srs/actions/actions.h"
#include "srrpd/srs/contact_xml.h"
#include "srrpd/srs/stamp.h"

#include <string.h>

#define VERSIONS_IN_STEP 20

static const char *const contact_elements[REGISTRAR_CONTACTS] = {
    "RegistrarPublicContact", "RegistrarSRSContact", "DefaultTechnicalContact"};

/* The keys that the action gives, read before its transaction. */
struct given_keys {
    struct list keys;
    const char *fault;
};

static void read_keys(struct action *action, struct openpgp *openpgp)
{
    struct given_keys *given = action->state;
    const struct xml_element *list = xml_child(action->element, "EncryptKeys");
    struct list keys = {0};
    for (const struct xml_element *key = xml_child(list, "EncryptKey");
         key && !given->fault && keys.count <= REGISTRAR_KEY_LIMIT; key = xml_next_of_name(key))
        given->fault =
            openpgp_read_public_keys(openpgp, action->arena, key->text, strlen(key->text), &keys);
    for (size_t i = 0; i < keys.count; i++)
        list_add_new(action->arena, &given->keys, keys.items[i]);
}

static struct list read_zones(struct reading reading, const struct xml_element *list)
{
    struct list zones = {0};
    for (const struct xml_element *zone = xml_child(list, "SecondLD");
         zone && call_ok(reading.call); zone = xml_next_of_name(zone)) {
        bool is_root = text_equal(xml_attribute(zone, "DomainName"), ".");
        const char *name = is_root ? "" : values_name(reading, zone, "DomainName");
        if (name)
            list_add(reading.call->arena, &zones, name);
    }
    return zones;
}

/* The grammar has checked their names. */
static int64_t read_roles(const struct xml_element *list)
{
    int64_t roles = 0;
    for (const struct xml_element *role = xml_child(list, "Role"); role;
         role = xml_next_of_name(role)) {
        int place = text_choice(xml_attribute(role, "RoleName"), srs_role_words);
        if (place >= 0)
            roles |= INT64_C(1) << place;
    }
    return roles;
}

/* People leave the scheme out of a web address. */
static const char *read_url(struct reading reading)
{
    struct call *call = reading.call;
    const char *text = values_text(reading, reading.action->element, "URL", VALUES_ID_LIMIT);
    if (!text || !*text || !call_ok(call))
        return text;
    const char *url = value_parse_url(
        call, "URL", strchr(text, ':') ? text : text_join(call->arena, "https://", text));
    values_blame_if_refused(reading, true, "URL", text);
    return url;
}

static bool read_edit(struct reading reading, struct registrar_edit *edit)
{
    const struct xml_element *element = reading.action->element;
    const struct xml_element *zones = xml_child(element, "Allowed2LDs"),
                             *roles = xml_child(element, "Roles");
    const struct given_keys *given = reading.action->state;
    *edit = (struct registrar_edit){.keys_given = xml_child(element, "EncryptKeys") != NULL,
                                    .openpgp_keys = given->keys,
                                    .zones_given = zones != NULL,
                                    .roles_given = roles != NULL,
                                    .roles = read_roles(roles)};
    edit->name = values_text(reading, element, "Name", VALUES_ID_LIMIT);
    if (edit->name && !*edit->name)
        values_refuse(reading, "Name", "", "is empty");
    edit->account_ref = values_text(reading, element, "AccRef", VALUES_ID_LIMIT);
    edit->url = read_url(reading);
    edit->zones = read_zones(reading, zones);
    for (size_t which = 0; which < REGISTRAR_CONTACTS; which++)
        edit->contacts[which] = contact_xml_read(reading, contact_elements[which]);
    if (given->fault)
        call_refuse(reading.call, RESULT_BAD_KEY, "an EncryptKey cannot be used: %s", given->fault);
    if (!call_ok(reading.call))
        return false;
    /* In case the operation finds a value invalid: only a zone can be. */
    action_blame(reading.action, "SecondLD", NULL);
    return true;
}

static void add_zones_and_roles(struct xml_writer *xml, const struct registrar_view *view)
{
    xml_open(xml, "Allowed2LDs");
    for (size_t i = 0; i < view->zones.count; i++) {
        xml_open(xml, "SecondLD");
        xml_set(xml, "DomainName", view->zones.items[i]);
        xml_close(xml, "SecondLD");
    }
    xml_close(xml, "Allowed2LDs");
    xml_open(xml, "Roles");
    for (size_t place = 0; srs_role_words[place]; place++) {
        if (!(view->roles & INT64_C(1) << place))
            continue;
        xml_open(xml, "Role");
        xml_set(xml, "RoleName", srs_role_words[place]);
        xml_close(xml, "Role");
    }
    xml_close(xml, "Roles");
}

static void write_registrar(struct arena *arena, struct xml_writer *xml,
                            const struct registrar_view *view, bool in_history)
{
    xml_open(xml, "Registrar");
    xml_set_number(xml, "RegistrarId", view->number);
    xml_set(xml, "Name", view->name);
    xml_set(xml, "AccRef", view->account_ref ? view->account_ref : "");
    xml_set(xml, "URL", view->url);
    for (size_t which = 0; which < REGISTRAR_CONTACTS; which++) {
        struct contact_parts parts = contact_xml_split(arena, view->contacts[which].fields,
                                                       view->contacts[which].area_digits);
        contact_xml_write(xml, contact_elements[which], &parts);
    }
    xml_open(xml, "EncryptKeys");
    for (size_t i = 0; i < view->openpgp_keys.count; i++)
        xml_add_element(xml, "EncryptKey", openpgp_armour(arena, view->openpgp_keys.items[i]));
    xml_close(xml, "EncryptKeys");
    if (!in_history)
        add_zones_and_roles(xml, view);
    stamp_add_audit(xml, (struct stamp_audit){view->audit.author, view->audit.action_id,
                                              view->audit.text, view->from, view->until});
    xml_close(xml, "Registrar");
}

static void answer_with(struct call *call, struct action *action, int64_t number)
{
    const struct registrar_view *view =
        registrar_profile_view(call, number, REGISTRAR_PRESENT_VERSION);
    if (!view)
        return;
    action->object = text_number(action->arena, number, 1);
    write_registrar(call->arena, action->xml, view, false);
    action->progress.rows = 1;
}

static void create(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    struct registrar_edit edit;
    int64_t number;
    if (values_number(reading, action->element, "RegistrarId", 1, REGISTRAR_NUMBER_LIMIT,
                      &number) &&
        read_edit(reading, &edit) && registrar_profile_create(call, number, &edit))
        answer_with(call, action, number);
}

static void update(struct call *call, struct action *action)
{
    struct registrar_edit edit;
    if (read_edit((struct reading){call, action}, &edit) && registrar_profile_update(call, &edit))
        answer_with(call, action, call->actor.registrar->details.number);
}

struct query_place {
    int64_t number;  /* of the registrar that is being read */
    int64_t version; /* the one to read next; 0 once that registrar is done */
};

struct query {
    int64_t number; /* 0 for all registrars */
    const char *name;
    struct date_range range;
};

/* Returns whether there is another registrar. */
static bool move_to_next(struct call *call, const struct query *query, struct query_place *place)
{
    if (query->number)
        place->number = place->number ? 0 : query->number;
    else
        place->number = registrar_profile_next_number(call, place->number);
    place->version = query->range.given ? REGISTRAR_FIRST_VERSION : REGISTRAR_PRESENT_VERSION;
    return place->number != 0;
}

/* Returns whether there is more to read. */
static bool read_version(struct call *call, struct action *action, const struct query *query)
{
    struct query_place *place = action->state;
    if (!place->version && !move_to_next(call, query, place))
        return false;
    const struct registrar_view *view = registrar_profile_view(call, place->number, place->version);
    place->version = view && query->range.given ? view->next : 0;
    if (!view || !wildcard_match(query->name, view->name) ||
        !date_range_meets(query->range, view->from, view->until))
        return call_ok(call);
    if (action_take_row(action) == ROW_STOP)
        return false;
    write_registrar(call->arena, action->xml, view, query->range.given);
    return true;
}

static void query_details(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    struct query query = {.name =
                              values_text(reading, action->element, "NameFilter", VALUES_ID_LIMIT)};
    query.range = values_range(reading, action->element, "ResultDateRange");
    bool searches_all = query.name && (call->actor.roles & SRS_ROLE_REGISTRY);
    if (!values_number(reading, action->element, "RegistrarId", 1, INT32_MAX, &query.number) &&
        !searches_all)
        query.number = call->actor.registrar->details.number;
    action_limit_rows(action, INT32_MAX);
    action->progress.again = call_ok(call);
    for (int i = 0; i < VERSIONS_IN_STEP && action->progress.again; i++)
        action->progress.again = read_version(call, action, &query);
}

const struct action_kind registrar_actions[] = {
    {.name = "RegistrarCreate",
     .roles = SRS_ROLE_REGISTRY | SRS_ROLE_SUPERVISOR,
     .effect = ACTION_WRITES,
     .run = create,
     .state_size = sizeof(struct given_keys),
     .prepare = read_keys},
    {.name = "RegistrarUpdate",
     .roles = SRS_ROLE_UPDATE_REGISTRAR,
     .effect = ACTION_WRITES,
     .run = update,
     .state_size = sizeof(struct given_keys),
     .prepare = read_keys},
    {.name = "RegistrarDetailsQry",
     .roles = SRS_ROLE_QUERY,
     .run = query_details,
     .state_size = sizeof(struct query_place)},
    {0},
};
