/*
 * The values that several commands read and write. Each reader takes an element that may be NULL,
 * refuses the call for a bad value, and blames the element. It notes a good name, id, address,
 * number or status in the request, so that a later refusal can be traced to its element.
 */
#ifndef EPP_VALUES_H
#define EPP_VALUES_H

#include "common/epp/value_writer.h"
#include "common/registry/operations/edit.h"
#include "srrpd/epp/request.h"

/* The rows of XML_CHILDREN. */
#define EPP_ONE(name, rule)                                                                        \
    {                                                                                              \
        name, &(rule), XML_ONE, 0, 0                                                               \
    }
#define EPP_OPTIONAL(name, rule)                                                                   \
    {                                                                                              \
        name, &(rule), XML_OPTIONAL, 0, 0                                                          \
    }
#define EPP_ANY_NUMBER(name, rule)                                                                 \
    {                                                                                              \
        name, &(rule), XML_ANY_NUMBER, 0, 0                                                        \
    }
#define EPP_ONE_OR_MORE(name, rule)                                                                \
    {                                                                                              \
        name, &(rule), XML_ONE_OR_MORE, 0, 0                                                       \
    }

/* Rules that many elements have. */
extern const struct xml_rule epp_text_rule, epp_any_rule, epp_period_rule;
extern const struct xml_rule epp_domain_auth_rule, epp_contact_auth_rule;
extern const struct xml_rule epp_domain_auth_change_rule; /* also takes <domain:null> */

/* An element's collapsed text. NULL if there is no element. */
const char *epp_token(struct epp_request *request, const struct xml_element *element);

/* As value_parse_name and value_parse_host_name, but only for ASCII with no final dot. */
const char *epp_parse_name(struct call *call, const char *what, const char *text);
const char *epp_parse_host_name(struct call *call, const char *what, const char *text);

/* Each returns the stored form; or NULL, for a bad value or for no element. */
const char *epp_read_name(struct epp_request *request, const struct xml_element *element);
const char *epp_read_host_name(struct epp_request *request, const struct xml_element *element);
const char *epp_read_contact_id(struct epp_request *request, const struct xml_element *element);

/* As epp_read_contact_id, for a contact that a domain is to have in the role. */
const char *epp_read_contact_in_role(struct epp_request *request, const struct xml_element *element,
                                     enum contact_role role);

/* An address, which must be of the version that its attribute `ip` names. */
extern const struct xml_rule epp_address_rule;
const char *epp_read_address(struct epp_request *request, const struct xml_element *element);

/* With no element, `number` stays as it is. */
bool epp_read_number(struct epp_request *request, const struct xml_element *element, int64_t least,
                     int64_t most, int64_t *number);

/* Reads 1, 0, true or false: the attribute, or the text if that is NULL. If absent, `value` stays.
 */
bool epp_read_boolean(struct epp_request *request, const struct xml_element *element,
                      const char *attribute, bool *value);

/* The months of a <period>. It is 0 if there is none, and for the period 0 that some clients send.
 */
int64_t epp_read_period(struct epp_request *request, const struct xml_element *element);

struct epp_auth {
    const char *secret; /* NULL if there is no <authInfo>; "" if that is empty, or <null> */
    const char *roid;   /* of the contact whose secret it is; or NULL */
};

struct epp_auth epp_read_auth(struct epp_request *request, const struct xml_element *auth_info);

/* The `secret` of an <authInfo> that sets the object's own, and so can have no roid. */
const char *epp_read_new_secret(struct epp_request *request, const struct xml_element *auth_info);

/* The words of the elements called `name`, such as "host:status", in an update's add and rem. */
struct edits epp_read_status_edits(struct epp_request *request, const struct xml_element *added,
                                   const struct xml_element *removed, const char *name);

/*
 * Adds the elements from <clID> to <trDate> of an info. `prefix` is such as "host:", and `expires`
 * is 0 for all but a domain.
 */
void epp_write_sponsor_and_dates(struct xml_writer *writer, const char *prefix, const char *sponsor,
                                 const struct view_dates *dates, int64_t expires);

/* Only a hash of a secret is stored. An empty <pw> says that there is one (RFC 9154). */
void epp_write_secret_mark(struct xml_writer *writer, const char *prefix);

#endif
