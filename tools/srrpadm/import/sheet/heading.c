#include "tools/srrpadm/import/sheet/heading.h"

#include "common/base/text.h"
#include "tools/srrpadm/table_file/table_file.h"

#include <stdlib.h>
#include <string.h>

#define PERSON(field) (SHEET_PERSON + CONTACT_##field)

/*
 * Each field's name and its headings, the likeliest first. The headings are keys as
 * table_heading_key makes them, without any number, and without a leading "domain" or role.
 */
static const struct {
    const char *name, *headings;
} fields[SHEET_FIELDS] = {
    [SHEET_NAME] = {"name",
                    "domainname domain fqdn domains domainnames ldhname alabel punycode "
                    "namealabel nomdedomaine domaine dominio domeinnaam domäne name sld label "
                    "unicodename ulabel"},
    [SHEET_ZONE] = {"zone", "zone tld extension suffix topleveldomain"},
    [SHEET_ROID] = {"roid", "roid registrydomainid repositoryid repositoryobjectid"},
    [SHEET_REGISTRAR] =
        {"registrar",
         "registrarid clid sponsorid sponsoringregistrarid registrarhandle "
         "registrar sponsor sponsoringregistrar currentregistrar registrarname "
         "sponsoringclient registrartag registrarianaid sponsoringregistrarianaid ianaid gurid"},
    [SHEET_CREATED] =
        {"created", "created createddate creationdate createdate crdate createdon createdat "
                    "datecreated creation creationtime createtime createdtime dateofcreation "
                    "registrationdate registered registeredon registeredat registereddate "
                    "dateregistered dateofregistration registration registrationtime regdate "
                    "firstregistered registeredsince registrierungsdatum erstellt datedecréation"},
    [SHEET_UPDATED] = {"updated", "updated updateddate update updatedon updatedat lastupdated "
                                  "lastupdate lastupdateddate modified lastmodified modifieddate "
                                  "datemodified changed lastchanged"},
    [SHEET_TRANSFERRED] = {"transferred",
                           "transferred transferdate trdate transferreddate "
                           "transferredon transferredat lasttransferred lasttransferdate"},
    [SHEET_EXPIRES] =
        {"expires", "registryexpirydate expires expiredate expirydate expirationdate exdate "
                    "expiry expiration expire expiresdate expireson expiresat expdate exp "
                    "dateexpires dateexpire dateofexpiry expirytime expirationtime expiretime "
                    "registrarregistrationexpirationdate validuntil validto paiduntil paidtill "
                    "billeduntil registereduntil renewaldate renewal renewby renewson nextrenewal "
                    "enddate ablaufdatum datedexpiration"},
    [SHEET_STATUS] = {"status", "status statuses eppstatus eppstatuses statuscode statuscodes "
                                "eppstatuscodes registrystatus statusatnc domainstate"},
    [SHEET_CONDITIONS] = {"conditions", "conditions condition"},
    [SHEET_LOCK] = {"lock", "lock locked registrarlock lockstatus islocked"},
    [SHEET_TRANSFER_LOCK] = {"transfer-lock", "transferlock transferlocked"},
    [SHEET_NAME_SERVERS] = {"name-servers",
                            "nameservers nameserver ns dns dnsservers dnsserver nserver nsrecords "
                            "nsname nshost nshostname nameservername nameserverhostname hostobj"},
    [SHEET_GLUE] = {"glue", "glue gluerecords gluerecord glueip glueips glueaddress glueaddresses "
                            "nsip nsips nsaddress nsaddresses nsipaddress nsglue nameserverip "
                            "nameserverips nameserveraddress nameserveraddresses "
                            "nameserveripaddress nameserverglue dnsip"},
    [SHEET_DS] = {"ds", "ds dsrecord dsrecords dsdata dnssecds dnssecdsdata dnssecdsrecord "
                        "dnssecdsrecords delegationsigner"},
    [SHEET_DS_KEY_TAG] = {"ds-key-tag", "dskeytag keytag dstag dnsseckeytag"},
    [SHEET_DS_ALGORITHM] = {"ds-algorithm",
                            "dsalgorithm dsalg dnssecalgorithm keyalgorithm algorithm alg"},
    [SHEET_DS_DIGEST_TYPE] = {"ds-digest-type",
                              "dsdigesttype digesttype dnssecdigesttype digestalgorithm dstype"},
    [SHEET_DS_DIGEST] = {"ds-digest", "dsdigest digest dnssecdigest"},
    [SHEET_DNSSEC] = {"dnssec", "dnssec"},
    [SHEET_SECRET] =
        {"secret",
         "transfersecret authinfo authcode auth authinfocode authinfopw authorizationcode "
         "authorisationcode eppcode eppkey eppauthcode authkey transfercode transferkey "
         "transferpassword transferauthcode udai secret password pw"},

    [PERSON(NAME)] = {"name", "name fullname person"},
    [PERSON(ORGANIZATION)] = {"organization", "organization organisation org company companyname "
                                              "organizationname organisationname orgname"},
    [PERSON(STREET)] = {"street", "street address streetaddress addressline streetline addr"},
    [PERSON(CITY)] = {"city", "city town"},
    [PERSON(PROVINCE)] = {"province",
                          "province state stateprovince stateorprovince sp region county"},
    [PERSON(POSTAL_CODE)] = {"postal-code", "postalcode postcode zip zipcode zippostalcode pc"},
    [PERSON(COUNTRY)] = {"country", "countrycode cc country"},
    [PERSON(PHONE)] = {"phone", "phone telephone voice phonenumber telephonenumber tel mobile"},
    [PERSON(FAX)] = {"fax", "fax faxnumber facsimile"},
    [PERSON(EMAIL)] = {"email", "email emailaddress mail"},
    [SHEET_FIRST_NAME] = {"first-name", "firstname givenname forename"},
    [SHEET_LAST_NAME] = {"last-name", "lastname surname familyname"},
    [SHEET_PHONE_EXTENSION] = {"phone-extension", "phoneextension phoneext telephoneext voiceext"},
    [SHEET_FAX_EXTENSION] = {"fax-extension", "faxextension faxext"},
    [SHEET_CONTACT_ID] = {"id", "id handle nichandle"},
};

/* A longer word comes before one that starts it. */
static const struct {
    const char *word;
    enum contact_role role;
} role_words[] = {
    {"registrant", ROLE_REGISTRANT},
    {"owner", ROLE_REGISTRANT},
    {"holder", ROLE_REGISTRANT},
    {"administrative", ROLE_ADMIN},
    {"admin", ROLE_ADMIN},
    {"technical", ROLE_TECH},
    {"tech", ROLE_TECH},
    {"billing", ROLE_BILLING},
};

static bool skip(const char **key, const char *start)
{
    if (!text_starts(*key, start))
        return false;
    *key += strlen(start);
    return true;
}

/* Looks among the fields from `first` to just before `end`. */
static bool find_field(const char *key, enum sheet_field first, enum sheet_field end,
                       struct sheet_meaning *meaning)
{
    for (enum sheet_field field = first; field < end; field++) {
        const char *headings = fields[field].headings;
        for (size_t rank = 0; headings && *headings; rank++) {
            size_t length = strcspn(headings, " ");
            if (strlen(key) == length && text_starts(headings, key)) {
                meaning->field = field;
                meaning->rank = rank;
                return true;
            }
            headings += length + strspn(headings + length, " ");
        }
    }
    return false;
}

static bool find_contact_field(const char *key, struct sheet_meaning *meaning)
{
    skip(&key, "registry");
    size_t place = 0;
    while (place < COUNT(role_words) && !skip(&key, role_words[place].word))
        place++;
    if (place == COUNT(role_words))
        return false;
    meaning->role = role_words[place].role;
    skip(&key, "contact");
    /* RIPE's databases write admin-c and tech-c. */
    if (*key && !text_equal(key, "c"))
        return find_field(key, SHEET_PERSON, SHEET_FIELDS, meaning);
    meaning->field = SHEET_CONTACT;
    return true;
}

static bool find_any_field(const char *key, struct sheet_meaning *meaning)
{
    return find_field(key, SHEET_NAME, SHEET_PERSON, meaning) || find_contact_field(key, meaning);
}

/* Takes the number out of a key such as "ns2ipv4" or "secondaryns". */
static const char *without_number(struct arena *arena, const char *key, size_t *number)
{
    static const char *const ordinals[] = {"primary", "secondary", "tertiary"};
    char *copy = arena_string(arena, key), *version = strstr(copy, "ipv");
    if (version && (text_starts(version, "ipv4") || text_starts(version, "ipv6")))
        memmove(version + strlen("ip"), version + strlen("ipv4"), strlen(version + strlen("ipv")));
    char *digits = strpbrk(copy, TEXT_DIGITS), *rest;
    if (digits) {
        *number = strtoul(digits, &rest, 10);
        memmove(digits, rest, strlen(rest) + 1);
    }
    key = copy;
    for (size_t i = 0; i < COUNT(ordinals); i++)
        if (skip(&key, ordinals[i]))
            *number = i + 1;
    return key;
}

/* A remark in brackets, as in "Expires (UTC)", is left out. */
static const char *key_of(struct arena *arena, const char *heading)
{
    return table_heading_key(arena, arena_copy(arena, heading, strcspn(heading, "([")));
}

struct sheet_meaning sheet_heading_meaning(struct arena *arena, const char *heading)
{
    struct sheet_meaning meaning = {0};
    /* A row of a.example and ns1.name is no heading. */
    const char *dot = strchr(heading, '.');
    if (dot && dot < heading + strcspn(heading, " ([") && text_word_length(dot + 1, "") > 0)
        return meaning;
    const char *key = without_number(arena, key_of(arena, heading), &meaning.number);
    /* An "IP" with no number is more often that of a web site than of a name server. */
    if (meaning.number && (text_equal(key, "ip") || text_equal(key, "ipaddress")))
        key = "glue";
    if (!find_any_field(key, &meaning) && !(skip(&key, "domain") && find_any_field(key, &meaning)))
        return (struct sheet_meaning){0};
    if (meaning.number && !sheet_field_repeats(meaning.field) && meaning.field < SHEET_PERSON)
        return (struct sheet_meaning){0};
    return meaning;
}

const char *sheet_field_name(struct arena *arena, struct sheet_meaning meaning)
{
    const char *role = contact_role_words[meaning.role];
    if (meaning.field == SHEET_CONTACT)
        return role;
    if (meaning.field >= SHEET_PERSON)
        return text_join(arena, role, "-", fields[meaning.field].name);
    return fields[meaning.field].name;
}

bool sheet_field_repeats(enum sheet_field field)
{
    return field == SHEET_STATUS || (field >= SHEET_NAME_SERVERS && field <= SHEET_DNSSEC) ||
           field == PERSON(STREET) || field == SHEET_CONTACT_ID || field == SHEET_CONTACT;
}

bool sheet_field_is_date(enum sheet_field field)
{
    return field >= SHEET_CREATED && field <= SHEET_EXPIRES;
}
