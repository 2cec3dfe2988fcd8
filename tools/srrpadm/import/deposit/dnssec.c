#include "tools/srrpadm/import/deposit/dnssec.h"

#include "common/base/text.h"
#include "common/dns/dnskey.h"
#include "common/dns/ds.h"
#include "tools/srrpadm/import/deposit/values.h"

#define NUMBERS 3 /* with which a DS record starts, and a key too */

static const struct deposit_part key_parts[] = {DEPOSIT_VALUE("secDNS:flags"),
                                                DEPOSIT_VALUE("secDNS:protocol"),
                                                DEPOSIT_VALUE("secDNS:alg"),
                                                DEPOSIT_VALUE("secDNS:pubKey"),
                                                {0}};
static const struct deposit_part ds_parts[] = {
    DEPOSIT_VALUE("secDNS:keyTag"),         DEPOSIT_VALUE("secDNS:alg"),
    DEPOSIT_VALUE("secDNS:digestType"),     DEPOSIT_VALUE("secDNS:digest"),
    {"secDNS:keyData", .parts = key_parts}, {0}};
const struct deposit_part deposit_dnssec_parts[] = {{"secDNS:dsData", ds_parts, .repeats = true},
                                                    {"secDNS:keyData", key_parts, .repeats = true},
                                                    {0}};

/* The record's numbers, each followed by a space; or NULL if one is absent or no number. */
static const char *join_numbers(struct arena *arena, const struct xml_element *record,
                                const struct deposit_part *parts)
{
    const char *joined = "";
    for (size_t i = 0; i < NUMBERS; i++) {
        const char *text = deposit_token(arena, xml_child(record, parts[i].name));
        int64_t number;
        if (!text || !text_parse_number(text + (*text == '+'), 0, INT32_MAX, &number))
            return NULL;
        joined = text_join(arena, joined, text_number(arena, number, 1), " ");
    }
    return joined;
}

/* The stored spelling; or NULL if the key is not valid. */
static const char *parse_key(struct arena *arena, const struct xml_element *record)
{
    const char *numbers = join_numbers(arena, record, key_parts);
    const char *text = deposit_token(arena, xml_child(record, "secDNS:pubKey"));
    const char *base64 = text ? dnskey_parse_public_key(arena, text) : NULL;
    const char *key = numbers && base64 ? text_join(arena, numbers, base64) : NULL;
    return key && dnskey_is_valid(arena, key) ? key : NULL;
}

static void read_key(const struct deposit_object *object, const struct xml_element *record,
                     struct domain *domain)
{
    struct arena *arena = object->arena;
    const char *key = parse_key(arena, record);
    if (!key)
        deposit_fault(object, record,
                      "<%s> needs numbers for its flags, protocol and algorithm, and a key of 1 to "
                      "%d bytes in base64",
                      record->name, DNSKEY_BYTE_LIMIT);
    else if (domain->name && list_add_new(arena, &domain->keys, key))
        list_add_new(arena, &domain->ds, dnskey_make_ds(arena, domain->name, key));
}

/* The registry keeps a key only along with the DS record that it would make from it. */
static void read_key_of_ds(const struct deposit_object *object, const struct xml_element *record,
                           const char *ds, struct domain *domain)
{
    struct arena *arena = object->arena;
    const char *key = parse_key(arena, record);
    if (!key || !dnskey_matches_ds(arena, domain->name, key, ds))
        deposit_warn(object, record,
                     "the key given with the DS record %s is not that record's, "
                     "and is left out",
                     ds);
    else if (text_equal(dnskey_make_ds(arena, domain->name, key), ds))
        list_add_new(arena, &domain->keys, key);
    else
        deposit_leave_out_of(object, "beside a digest other than SHA-256, ", record);
}

static void read_ds(const struct deposit_object *object, const struct xml_element *record,
                    struct domain *domain)
{
    struct arena *arena = object->arena;
    const char *numbers = join_numbers(arena, record, ds_parts);
    const char *digest = deposit_token(arena, xml_child(record, "secDNS:digest"));
    const char *fault = "it needs numbers for its key tag, algorithm and digest type, and a digest";
    const char *ds =
        numbers && digest ? ds_parse(arena, text_join(arena, numbers, digest), &fault) : NULL;
    if (!ds) {
        deposit_fault(object, record, "<%s> is not a valid DS record: %s", record->name, fault);
        return;
    }
    list_add_new(arena, &domain->ds, ds);
    const struct xml_element *key = xml_child(record, "secDNS:keyData");
    if (key && domain->name)
        read_key_of_ds(object, key, ds, domain);
}

void deposit_read_dnssec(const struct deposit_object *object, struct domain *domain)
{
    const struct xml_element *group = xml_child(object->element, "rdeDomain:secDNS");
    for (const struct xml_element *at = group ? group->first_child : NULL; at; at = at->next) {
        if (text_equal(at->name, "secDNS:dsData"))
            read_ds(object, at, domain);
        else if (text_equal(at->name, "secDNS:keyData"))
            read_key(object, at, domain);
    }
}
