#include "srrpd/rdap/json/contacts.h"

#include "common/base/text.h"
#include "srrpd/rdap/json/card.h"

#define FIRST_CONTACT_PLACE 1

/* These tables hold arrays and no pointers, which every one-shot process would have to relocate. */
static const struct {
    char word[16], title[16];
} roles[CONTACT_ROLES] = {
    [ROLE_REGISTRANT] = {"registrant", "Registrant"},
    [ROLE_ADMIN] = {"administrative", "Admin"},
    [ROLE_TECH] = {"technical", "Tech"},
    [ROLE_BILLING] = {"billing", "Billing"},
};

/* ICANN's Response Profile, appendix E, lists the names that IANA has registered. */
#define FOR_REGISTRANT (1U << ROLE_REGISTRANT)
#define FOR_REGISTRANT_AND_TECH (FOR_REGISTRANT | 1U << ROLE_TECH)

#define ADDRESS "[?(@[0]=='adr')]"

static const struct card_part {
    enum contact_field field;
    unsigned registered_for; /* a bit for each role */
    char title[16];          /* after the role's */
    char path[32];           /* within the card's properties */
} card_parts[] = {
    {CONTACT_NAME, FOR_REGISTRANT_AND_TECH, "Name", "[?(@[0]=='fn')][3]"},
    {CONTACT_ORGANIZATION, FOR_REGISTRANT, "Organization", "[?(@[0]=='org')]"},
    {CONTACT_STREET, FOR_REGISTRANT, "Street", ADDRESS "[3][:3]"},
    {CONTACT_CITY, FOR_REGISTRANT, "City", ADDRESS "[3][3]"},
    {CONTACT_PROVINCE, 0, "State/Province", ADDRESS "[3][4]"},
    {CONTACT_POSTAL_CODE, FOR_REGISTRANT, "Postal Code", ADDRESS "[3][5]"},
    {CONTACT_COUNTRY, 0, "Country", ADDRESS "[1].cc"},
    {CONTACT_PHONE, FOR_REGISTRANT_AND_TECH, "Phone", "[?(@[1].type=='voice')]"},
    {CONTACT_PHONE, FOR_REGISTRANT_AND_TECH, "Phone Ext", "[?(@[1].type=='voice')]"},
    {CONTACT_FAX, FOR_REGISTRANT, "Fax", "[?(@[1].type=='fax')]"},
    {CONTACT_FAX, FOR_REGISTRANT, "Fax Ext", "[?(@[1].type=='fax')]"},
    {CONTACT_EMAIL, FOR_REGISTRANT_AND_TECH, "Email", "[?(@[0]=='email')]"},
};

struct redaction {
    const char *name, *path;
    bool is_registered;
    bool is_emptied; /* its place is still there; otherwise it is removed */
};

void contacts_write_entities(struct json *json, const struct domain_view *domain)
{
    for (size_t i = 0; i < domain->contact_count; i++) {
        const struct contact_view *contact = &domain->contacts[i];
        if (!contact->has_public_value)
            continue;
        json_begin_object(json);
        card_write(json, roles[contact->role].word, contact->fields);
        json_end_object(json);
    }
}

static void write_redaction(struct json *json, struct redaction redaction)
{
    json_begin_object(json);
    json_begin_object_member(json, "name");
    json_member(json, redaction.is_registered ? "type" : "description", redaction.name);
    json_end_object(json);
    json_member(json, redaction.is_emptied ? "postPath" : "prePath", redaction.path);
    json_member(json, "method", redaction.is_emptied ? "emptyValue" : "removal");
    json_end_object(json);
}

/*
 * A card's "fn" and the components of its "adr" can only be emptied, never removed by themselves.
 * So where the whole entity or the whole "adr" is absent, that is what the path leads to.
 */
static struct redaction locate_part(struct arena *arena, const struct contact_view *contact,
                                    const char *entity, const struct card_part *part)
{
    if (!contact->has_public_value)
        return (struct redaction){.path = entity};
    bool is_of_address = part->field >= CONTACT_STREET && part->field <= CONTACT_COUNTRY;
    if (is_of_address && !card_has_address(contact->fields))
        return (struct redaction){.path = text_join(arena, entity, ".vcardArray[1]" ADDRESS)};
    return (struct redaction){.path = text_join(arena, entity, ".vcardArray[1]", part->path),
                              .is_emptied = part->field == CONTACT_NAME ||
                                            (is_of_address && part->field != CONTACT_COUNTRY)};
}

/* Of a contact that is withheld whole, only the parts with registered names are listed as well. */
static void declare_contact(struct json *json, const struct contact_view *contact,
                            const char *entity)
{
    struct arena *arena = json->out->arena;
    const char *title = roles[contact->role].title;
    unsigned role_bit = 1U << contact->role;
    bool is_shown = contact->has_public_value,
         has_registered_id = role_bit & FOR_REGISTRANT_AND_TECH;
    if (!is_shown)
        write_redaction(
            json, (struct redaction){.name = text_join(arena, title, " Contact"), .path = entity});
    if (is_shown || has_registered_id)
        write_redaction(json,
                        (struct redaction){.name = text_join(arena, "Registry ", title, " ID"),
                                           .path = text_join(arena, entity, ".handle"),
                                           .is_registered = has_registered_id});
    for (const struct card_part *part = card_parts; part < card_parts + COUNT(card_parts); part++) {
        bool is_registered = part->registered_for & role_bit;
        if (!(contact->redacted & INT64_C(1) << part->field) || !(is_shown || is_registered))
            continue;
        struct redaction redaction = locate_part(arena, contact, entity, part);
        redaction.name = text_join(arena, title, " ", part->title);
        redaction.is_registered = is_registered;
        write_redaction(json, redaction);
    }
}

struct tally {
    size_t shown, all;
};

/*
 * The JSONPath of a contact's entity names its role, if that tells it from the others. Otherwise
 * it is its place, with the withheld contacts counted as if they came after the rest.
 */
static const char *path_of_entity(struct arena *arena, enum contact_role role, struct tally in_role,
                                  size_t place)
{
    if (in_role.all == 1 || in_role.shown == 0)
        return text_join(arena, "$.entities[?(@.roles[0]=='", roles[role].word, "')]");
    return text_join(arena, "$.entities[", text_number(arena, (int64_t)place, 1), "]");
}

void contacts_write_redactions(struct json *json, const struct domain_view *domain)
{
    if (domain->contact_count == 0)
        return;
    struct tally tallies[CONTACT_ROLES] = {0};
    size_t next_shown = FIRST_CONTACT_PLACE, next_withheld = FIRST_CONTACT_PLACE;
    for (size_t i = 0; i < domain->contact_count; i++) {
        bool shown = domain->contacts[i].has_public_value;
        tallies[domain->contacts[i].role].all++;
        tallies[domain->contacts[i].role].shown += shown;
        next_withheld += shown;
    }
    json_begin_array_member(json, "redacted");
    for (size_t i = 0; i < domain->contact_count; i++) {
        const struct contact_view *contact = &domain->contacts[i];
        struct tally in_role = tallies[contact->role];
        size_t place = contact->has_public_value ? next_shown++ : next_withheld++;
        /* One declaration covers a role whose contacts, which are adjacent, are all withheld. */
        bool is_covered =
            in_role.shown == 0 && i > 0 && domain->contacts[i - 1].role == contact->role;
        if (!is_covered)
            declare_contact(json, contact,
                            path_of_entity(json->out->arena, contact->role, in_role, place));
    }
    json_end_array(json);
}
