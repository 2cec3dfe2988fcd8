/* The roles and the fields of contacts, which settings, records and protocols all name alike. */
#ifndef CONFIG_CONTACT_WORDS_H
#define CONFIG_CONTACT_WORDS_H

enum contact_role {
    ROLE_REGISTRANT,
    ROLE_ADMIN,
    ROLE_TECH,
    ROLE_BILLING,
    CONTACT_ROLES,
};

/* The personal data of RFC 5733. The postal fields come first. */
enum contact_field {
    CONTACT_NAME,
    CONTACT_ORGANIZATION,
    CONTACT_STREET,
    CONTACT_CITY,
    CONTACT_PROVINCE,
    CONTACT_POSTAL_CODE,
    CONTACT_COUNTRY,
    CONTACT_PHONE,
    CONTACT_FAX,
    CONTACT_EMAIL,
    CONTACT_FIELDS,
};

#define CONTACT_POSTAL_FIELDS CONTACT_PHONE
#define CONTACT_STREET_LINES 3

/* Both end with NULL. */
extern const char *const contact_role_words[];
extern const char *const contact_field_words[];

#endif
