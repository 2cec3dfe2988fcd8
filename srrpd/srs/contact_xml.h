/* The SRS's contact elements, to and from the registry's contacts. */
#ifndef SRS_CONTACT_XML_H
#define SRS_CONTACT_XML_H

#include "common/registry/operations/contact_edit.h"
#include "srrpd/srs/values.h"

/* A contact as the SRS has it: an attribute for each of these. */
enum contact_part {
    PART_NAME,
    PART_EMAIL,
    PART_ADDRESS1,
    PART_ADDRESS2,
    PART_CITY,
    PART_PROVINCE,
    PART_COUNTRY,
    PART_POSTAL_CODE,
    PART_PHONE_COUNTRY,
    PART_PHONE_AREA,
    PART_PHONE_LOCAL,
    PART_FAX_COUNTRY,
    PART_FAX_AREA,
    PART_FAX_LOCAL,
    CONTACT_PARTS,
};

/* NULL for each part that it lacks. */
struct contact_parts {
    const char *values[CONTACT_PARTS];
};

/* `fields` are by enum contact_field. */
struct contact_parts contact_xml_split(struct arena *arena, const struct list *fields,
                                       struct area_codes area_digits);

bool contact_xml_is_empty(const struct contact_parts *parts);

void contact_xml_write(struct xml_writer *xml, const char *name, const struct contact_parts *parts);

/* Reads the action's child of this name, if it has one. */
struct inline_contact contact_xml_read(struct reading reading, const char *name);

/* Reads a filter, whose parts are patterns. `filter` may be NULL. */
struct contact_parts contact_xml_read_filter(struct reading reading,
                                             const struct xml_element *filter);

bool contact_xml_match(const struct contact_parts *patterns, const struct contact_parts *parts);

#endif
