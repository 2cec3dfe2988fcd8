#include "common/epp/contact_elements.h"

#define BIT(field) (INT64_C(1) << (field))

const char *const epp_contact_elements[] = {
    [CONTACT_NAME] = "contact:name",     [CONTACT_ORGANIZATION] = "contact:org",
    [CONTACT_STREET] = "contact:street", [CONTACT_CITY] = "contact:city",
    [CONTACT_PROVINCE] = "contact:sp",   [CONTACT_POSTAL_CODE] = "contact:pc",
    [CONTACT_COUNTRY] = "contact:cc",    [CONTACT_PHONE] = "contact:voice",
    [CONTACT_FAX] = "contact:fax",       [CONTACT_EMAIL] = "contact:email",
};

const char *const epp_contact_placeholders[CONTACT_FIELDS] = {
    [CONTACT_NAME] = "(not known)",
    [CONTACT_CITY] = "(not known)",
    [CONTACT_COUNTRY] = "XX",
    [CONTACT_EMAIL] = "not-known@invalid",
};

const char *const epp_postal_types[] = {"loc", "int", NULL};

const struct epp_disclosable epp_disclosables[] = {
    {"contact:name", BIT(CONTACT_NAME), true},
    {"contact:org", BIT(CONTACT_ORGANIZATION), true},
    {"contact:addr",
     BIT(CONTACT_STREET) | BIT(CONTACT_CITY) | BIT(CONTACT_PROVINCE) | BIT(CONTACT_POSTAL_CODE) |
         BIT(CONTACT_COUNTRY),
     true},
    {"contact:voice", BIT(CONTACT_PHONE), false},
    {"contact:fax", BIT(CONTACT_FAX), false},
    {"contact:email", BIT(CONTACT_EMAIL), false},
    {0},
};
