#include "srrpd/epp/extensions/secdns.h"

#include "common/base/text.h"
#include "common/dns/dnskey.h"
#include "common/dns/ds.h"
#include "common/epp/domain_writer.h"
#include "srrpd/epp/values.h"

/* RFC 4034, section 2.1: a zone's key that is a secure entry point, and the only protocol. */
#define KEY_SIGNING_FLAGS 257
#define DNSSEC_PROTOCOL 3

static const struct xml_rule key_rule = {
    XML_SEQUENCE,
    XML_CHILDREN(EPP_ONE("secDNS:flags", epp_text_rule), EPP_ONE("secDNS:protocol", epp_text_rule),
                 EPP_ONE("secDNS:alg", epp_text_rule), EPP_ONE("secDNS:pubKey", epp_text_rule))};
static const struct xml_rule ds_rule = {XML_SEQUENCE,
                                        XML_CHILDREN(EPP_ONE("secDNS:keyTag", epp_text_rule),
                                                     EPP_ONE("secDNS:alg", epp_text_rule),
                                                     EPP_ONE("secDNS:digestType", epp_text_rule),
                                                     EPP_ONE("secDNS:digest", epp_text_rule),
                                                     EPP_OPTIONAL("secDNS:keyData", key_rule))};
static const struct xml_rule addition_rule = {
    XML_SEQUENCE, XML_CHILDREN(EPP_OPTIONAL("secDNS:maxSigLife", epp_text_rule),
                               EPP_ANY_NUMBER("secDNS:dsData", ds_rule),
                               EPP_ANY_NUMBER("secDNS:keyData", key_rule))};
static const struct xml_rule removal_rule = {
    XML_SEQUENCE, XML_CHILDREN(EPP_OPTIONAL("secDNS:all", epp_text_rule),
                               EPP_ANY_NUMBER("secDNS:dsData", ds_rule),
                               EPP_ANY_NUMBER("secDNS:keyData", key_rule))};
static const struct xml_rule change_rule = {
    XML_SEQUENCE, XML_CHILDREN(EPP_OPTIONAL("secDNS:maxSigLife", epp_text_rule))};
static const struct xml_rule update_rule = {XML_SEQUENCE, XML_ATTRIBUTES({.name = "urgent"}),
                                            XML_CHILDREN(EPP_OPTIONAL("secDNS:rem", removal_rule),
                                                         EPP_OPTIONAL("secDNS:add", addition_rule),
                                                         EPP_OPTIONAL("secDNS:chg", change_rule))};

static bool takes_keys(const struct epp_request *request)
{
    return request->call->config->epp_dnssec_form == CONFIG_DNSSEC_KEYS;
}

/* A field that has only one right value. */
static bool read_constant(struct epp_request *request, const struct xml_element *element,
                          int64_t most, int wanted, const char *meaning)
{
    int64_t number = 0;
    return epp_read_number(request, element, 0, most, &number) &&
           (number == wanted ||
            epp_refuse(request, 2306, element, "it must be %d, %s", wanted, meaning));
}

/* This and read_ds return the stored spelling, or NULL. */
static const char *read_key(struct epp_request *request, const struct xml_element *element)
{
    struct arena *arena = request->call->arena;
    const struct xml_element *public_key = xml_child(element, "secDNS:pubKey");
    int64_t algorithm = 0;
    if (!read_constant(request, xml_child(element, "secDNS:flags"), UINT16_MAX, KEY_SIGNING_FLAGS,
                       "as for a key-signing key") ||
        !read_constant(request, xml_child(element, "secDNS:protocol"), UINT8_MAX, DNSSEC_PROTOCOL,
                       "as for every DNSKEY record") ||
        !epp_read_number(request, xml_child(element, "secDNS:alg"), 1, UINT8_MAX, &algorithm))
        return NULL;
    const char *base64 = dnskey_parse_public_key(arena, public_key->text);
    if (base64)
        return arena_format(arena, "%d %d %d %s", KEY_SIGNING_FLAGS, DNSSEC_PROTOCOL,
                            (int)algorithm, base64);
    epp_refuse(request, 2005, public_key, "it must be 1 to %d bytes in base64", DNSKEY_BYTE_LIMIT);
    return NULL;
}

static bool is_hexadecimal(const char *text)
{
    return text_made_of(text, TEXT_DIGITS "ABCDEFabcdef", SIZE_MAX);
}

static const char *read_ds(struct epp_request *request, const struct xml_element *element)
{
    struct arena *arena = request->call->arena;
    const struct xml_element *digest_type = xml_child(element, "secDNS:digestType");
    const struct xml_element *digest = xml_child(element, "secDNS:digest");
    int64_t tag = 0, algorithm = 0, type = 0;
    if (!epp_read_number(request, xml_child(element, "secDNS:keyTag"), 0, UINT16_MAX, &tag) ||
        !epp_read_number(request, xml_child(element, "secDNS:alg"), 1, UINT8_MAX, &algorithm) ||
        !epp_read_number(request, digest_type, 0, UINT8_MAX, &type))
        return NULL;
    int digits = (int)ds_digest_digits((size_t)type);
    const char *fault, *hex = epp_token(request, digest);
    const char *ds = NULL;
    /* ds_parse alone would take blanks within the digest, as a zone file may have them. */
    if (is_hexadecimal(hex))
        ds = ds_parse(arena,
                      arena_format(arena, "%d %d %d %s", (int)tag, (int)algorithm, (int)type, hex),
                      &fault);
    if (digits == 0)
        epp_refuse(request, 2306, digest_type, "no digest has the type %d", (int)type);
    else if (!ds)
        epp_refuse(request, is_hexadecimal(hex) ? 2306 : 2005, digest,
                   "it must be %d hexadecimal digits, for the type %d", digits, (int)type);
    return ds;
}

/* A key within <dsData> is only there for the server to check the DS record against. */
static void check_key_of_ds(struct epp_request *request, const struct xml_element *element,
                            const char *ds)
{
    const char *key = element ? read_key(request, element) : NULL;
    if (key && !dnskey_matches_ds(request->call->arena, request->name, key, ds))
        epp_refuse(request, 2306, element, "the DS record %s is not that of this key for %s", ds,
                   request->name);
}

/* `group` may be NULL. A record that it has twice counts once. */
static void read_records(struct epp_request *request, const struct xml_element *group,
                         struct list *ds_records, struct list *keys)
{
    const char *wanted = takes_keys(request) ? "secDNS:keyData" : "secDNS:dsData";
    const struct xml_element *unwanted =
        xml_child(group, takes_keys(request) ? "secDNS:dsData" : "secDNS:keyData");
    if (group && !group->first_child)
        epp_refuse(request, 2001, group, "it must not be empty");
    if (unwanted)
        epp_refuse(request, 2306, unwanted, "this registry takes only <%s>", wanted);
    for (const struct xml_element *element = xml_child(group, wanted);
         element && call_ok(request->call); element = xml_next_of_name(element)) {
        const char *record =
            takes_keys(request) ? read_key(request, element) : read_ds(request, element);
        if (!record)
            return;
        check_key_of_ds(request, xml_child(element, "secDNS:keyData"), record);
        list_add_new(request->call->arena, takes_keys(request) ? keys : ds_records, record);
    }
}

static void refuse_signature_life(struct epp_request *request, const struct xml_element *group)
{
    const struct xml_element *life = xml_child(group, "secDNS:maxSigLife");
    if (life)
        epp_refuse(request, 2102, life, "a registrar cannot choose the life of signatures");
}

static void read_addition(struct epp_request *request, const struct xml_element *group, void *data)
{
    (void)data;
    refuse_signature_life(request, group);
    read_records(request, group, &request->dnssec.added_ds, &request->dnssec.added_keys);
}

static void read_update(struct epp_request *request, const struct xml_element *update, void *data)
{
    struct dnssec_change *change = &request->dnssec;
    const struct xml_element *removal = xml_child(update, "secDNS:rem");
    const struct xml_element *all = xml_child(removal, "secDNS:all");
    bool urgent = false;
    if (epp_read_boolean(request, update, "urgent", &urgent) && urgent)
        epp_refuse(request, 2102, update,
                   "no update can be urgent: each is published with the next zone");
    if (!update->first_child)
        epp_refuse(request, 2003, update, "it needs secDNS:rem, secDNS:add or secDNS:chg");
    if (all && all->next)
        epp_refuse(request, 2001, all, "no other element can stand beside it");
    refuse_signature_life(request, xml_child(update, "secDNS:chg"));
    epp_read_boolean(request, all, NULL, &change->remove_all);
    read_records(request, removal, &change->removed_ds, &change->removed_keys);
    read_addition(request, xml_child(update, "secDNS:add"), data);
}

static bool has_all_keys(struct arena *arena, const struct domain_view *domain)
{
    for (size_t i = 0; i < domain->ds.count; i++)
        if (!dnskey_find(arena, domain->name, &domain->keys, domain->ds.items[i]))
            return false;
    return true;
}

/* A reply cannot mix the two forms, and keys alone would hide a DS record that has none. */
void epp_write_dnssec_info(struct epp_request *request, const struct domain_view *domain)
{
    struct arena *arena = request->call->arena;
    if (domain->ds.count == 0)
        return;
    bool as_keys = takes_keys(request) && has_all_keys(arena, domain);
    struct xml_writer *writer = epp_add_part(request, "secDNS:infData");
    for (size_t i = 0; i < domain->ds.count; i++) {
        const char *ds = domain->ds.items[i];
        if (as_keys)
            epp_write_key(writer, dnskey_find(arena, domain->name, &domain->keys, ds));
        else
            epp_write_ds(writer, domain, ds);
    }
}

static void write_info(struct epp_request *request, void *data)
{
    (void)data;
    epp_write_dnssec_info(request, request->domain);
}

const struct epp_extension epp_secdns_extensions[] = {
    {.command = "domain info", .write = write_info},
    {.command = "domain create",
     .element = "secDNS:create",
     .rule = &addition_rule,
     .read = read_addition,
     EPP_REFUSALS({RESULT_DS_ALGORITHM, 0, "secDNS:alg"},
                  {RESULT_DS_CONFLICT, 0, "secDNS:create"})},
    {.command = "domain update",
     .element = "secDNS:update",
     .rule = &update_rule,
     .read = read_update,
     EPP_REFUSALS({RESULT_DS_ALGORITHM, 0, "secDNS:alg"},
                  {RESULT_DS_CONFLICT, 0, "secDNS:update"})},
    {0},
};
