/* Writes the Domain element. */
#ifndef SRS_DOMAIN_XML_H
#define SRS_DOMAIN_XML_H

#include "common/registry/operations/domain_version.h"
#include "srrpd/srs/contact_xml.h"

/* What a Domain element may have besides the name. FieldList has an attribute for all but the last.
 */
enum domain_field {
    DOMAIN_STATUS = 1 << 0,
    DOMAIN_NAME_SERVERS = 1 << 1,
    DOMAIN_DNSSEC = 1 << 2,
    DOMAIN_REGISTRANT = 1 << 3,
    DOMAIN_ADMIN_CONTACT = 1 << 4,
    DOMAIN_TECH_CONTACT = 1 << 5,
    DOMAIN_REGISTERED = 1 << 6,
    DOMAIN_LOCKED = 1 << 7,
    DOMAIN_CANCELLED = 1 << 8,
    DOMAIN_BILLED_UNTIL = 1 << 9,
    DOMAIN_DELEGATE = 1 << 10,
    DOMAIN_REGISTRAR_ID = 1 << 11,
    DOMAIN_REGISTRAR_NAME = 1 << 12,
    DOMAIN_REGISTRANT_REF = 1 << 13,
    DOMAIN_TERM = 1 << 14,
    DOMAIN_ACTION_ID = 1 << 15,
    DOMAIN_AUTHOR = 1 << 16,
    DOMAIN_AUDIT_TEXT = 1 << 17,
    DOMAIN_AUDIT_TIME = 1 << 18,
    DOMAIN_REGISTRAR_CONTACT = 1 << 19,
};

#define DOMAIN_EVERY_FIELD ((1U << 20) - 1)
#define DOMAIN_AUDIT (DOMAIN_ACTION_ID | DOMAIN_AUTHOR | DOMAIN_AUDIT_TEXT | DOMAIN_AUDIT_TIME)

/* What a change to a domain is answered with. */
#define DOMAIN_FULL_RESULT                                                                         \
    (DOMAIN_EVERY_FIELD & ~(unsigned)(DOMAIN_REGISTRAR_CONTACT | DOMAIN_REGISTRAR_NAME))

/* The fields that a FieldList asks for. */
unsigned domain_xml_read_fields(const struct xml_element *list);

/* The parts of a view that the fields need. */
unsigned domain_xml_parts(unsigned fields);

/* "Active", "PendingRelease", or "Available" for a NULL view. */
const char *domain_xml_status(const struct domain_view *view);

/* The domain's first contact in the role. */
struct contact_parts domain_xml_contact(struct arena *arena, const struct domain_view *view,
                                        enum contact_role role);

/* How a Domain element is to be written. */
struct domain_form {
    unsigned fields;
    int64_t version;  /* the request's VerMajor */
    const char *udai; /* may be NULL */
};

/* What the version's view lacks is left out, whatever the form asks for. */
void domain_xml_write(struct arena *arena, struct xml_writer *xml,
                      const struct domain_version *version, struct domain_form form);

/* The fields that would be written differently for the two. */
unsigned domain_xml_differences(struct arena *arena, const struct domain_version *one,
                                const struct domain_version *other);

#endif
