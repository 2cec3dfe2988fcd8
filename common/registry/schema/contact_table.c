#include "common/registry/schema/contact_table.h"

#include "common/registry/schema/fields.h"

#define RECORD contact
#define ONE(member) AT(LIST, person.member), .most = 1
#define STREET(member) AT(LIST, person.member), .most = CONTACT_STREET_LINES
#define CHOSEN(member) AT(SET, person.disclosure.member), .choices = contact_field_words
static const struct field fields[] = {
    {"contact-id", AT(TEXT, id), REQUIRED, .valid = field_is_contact_id},
    {REGISTRAR(registrar)},
    {"name", ONE(fields[CONTACT_NAME])},
    {"organization", ONE(fields[CONTACT_ORGANIZATION])},
    {"street", STREET(fields[CONTACT_STREET])},
    {"city", ONE(fields[CONTACT_CITY])},
    {"province", ONE(fields[CONTACT_PROVINCE])},
    {"postal-code", ONE(fields[CONTACT_POSTAL_CODE])},
    {"country", ONE(fields[CONTACT_COUNTRY])},
    {"phone", ONE(fields[CONTACT_PHONE])},
    {"fax", ONE(fields[CONTACT_FAX])},
    {"email", ONE(fields[CONTACT_EMAIL])},
    {"phone-area-digits", AT(NUMBER, person.area_digits.phone)},
    {"fax-area-digits", AT(NUMBER, person.area_digits.fax)},
    {"int-name", ONE(international[CONTACT_NAME])},
    {"int-organization", ONE(international[CONTACT_ORGANIZATION])},
    {"int-street", STREET(international[CONTACT_STREET])},
    {"int-city", ONE(international[CONTACT_CITY])},
    {"int-province", ONE(international[CONTACT_PROVINCE])},
    {"int-postal-code", ONE(international[CONTACT_POSTAL_CODE])},
    {"int-country", ONE(international[CONTACT_COUNTRY])},
    {"int-only", FLAG(person.international_only)},
    {"disclose", CHOSEN(disclosed)},
    {"withhold", CHOSEN(withheld)},
    {"choice-for-loc", CHOSEN(named_in[POSTAL_LOCAL])},
    {"choice-for-int", CHOSEN(named_in[POSTAL_INTERNATIONAL])},
    {"auth-hash", HASH(auth)},
    {BANS},
    {"created", AT(TIME, created), REQUIRED},
    {"created-by", AT(TEXT, created_by), REQUIRED},
    {"updated", AT(TIME, updated)},
    {"updated-by", AT(TEXT, updated_by)},
    {"transferred", AT(TIME, transferred)},
    {"transfer-to", AT(TEXT, transfer_to), .valid = field_is_registrar_id},
    {"transfer-requested", AT(TIME, transfer_requested)},
    LAST_TRANSFER_FIELDS,
    {"copy-of", AT(TEXT, original), .valid = field_is_contact_id},
    {"copied-to", AT(TEXT, copied_to), .valid = field_is_contact_id},
    {"unused-since", AT(TIME, unused_since)},
    {"erased", AT(TIME, erased)},
    {"automatic", FLAG(automatic)},
    {ROID},
    {LAST_EVENT},
    {0},
};

const struct list *person_form(const struct person *person, enum postal_form form)
{
    enum postal_form first = person->international_only ? POSTAL_INTERNATIONAL : POSTAL_LOCAL;
    if (form != first && form == POSTAL_LOCAL)
        return NULL;
    const struct list *postal = form == first ? person->fields : person->international;
    for (size_t field = 0; field < CONTACT_POSTAL_FIELDS; field++)
        if (postal[field].count > 0)
            return postal;
    return NULL;
}

static const char *key_of_contact(struct arena *arena, const void *record)
{
    (void)arena;
    return ((const struct contact *)record)->id;
}

static void index_contact(const void *record, struct index_entries *entries)
{
    const struct contact *contact = record;
    struct arena *arena = entries->arena;
    table_add_entry(entries, &contacts_by_registrar,
                    key_join(arena, contact->registrar, contact->id));
    if (contact->unused_since)
        table_add_entry(entries, &contacts_by_unused,
                        key_join(arena, key_of_number(arena, contact->unused_since), contact->id));
    if (contact->transfer_to)
        table_add_entry(
            entries, &contacts_by_transfer,
            key_join(arena, key_of_number(arena, contact->transfer_requested), contact->id));
}

const struct table contact_table = {
    {"contact", STORE_STATE}, sizeof(struct contact), fields, key_of_contact, index_contact};
const struct index contacts_by_registrar = {
    {"contact-by-registrar", STORE_STATE}, &contact_table, 0, 1};
const struct index contacts_by_unused = {{"contact-by-unused", STORE_STATE}, &contact_table, 0, 1};
const struct index contacts_by_transfer = {
    {"contact-by-transfer", STORE_STATE}, &contact_table, 0, 1};

struct range contacts_of_registrar(struct arena *arena, const char *registrar)
{
    return range_under(arena, &contacts_by_registrar.store, registrar);
}
