/* Writes the parts of a domain that EPP's replies and escrow deposits have in the same form. */
#ifndef EPP_DOMAIN_WRITER_H
#define EPP_DOMAIN_WRITER_H

#include "common/registry/objects/view.h"
#include "common/xml/writer.h"

/* These are shown by the extension of RFC 3915, and never as a <domain:status>. */
#define EPP_RGP_STATUSES ((unsigned)(STATUSES_OF_GRACE | STATUS_REDEMPTION_PERIOD))

/* The texts of serverHold, serverUpdateProhibited, pendingDelete and pendingTransfer; or NULL. */
struct epp_status_texts {
    const char *hold, *lock, *deletion, *transfer;
};

/* Each adds an element for each status: the first leaves out EPP_RGP_STATUSES, the second the rest.
 */
void epp_write_statuses_with_texts(struct xml_writer *writer, const char *name, unsigned statuses,
                                   struct epp_status_texts texts);
void epp_write_rgp_statuses(struct xml_writer *writer, const char *name, unsigned statuses);

/* Adds <registrant> and each <contact>. `prefix` is such as "domain:". */
void epp_write_domain_contacts(struct xml_writer *writer, const char *prefix,
                               const struct domain_view *view);

/* Adds <secDNS:keyData>. */
void epp_write_key(struct xml_writer *writer, const char *key);

/* Adds <secDNS:dsData>, with the record's key inside it if the registry has that. */
void epp_write_ds(struct xml_writer *writer, const struct domain_view *domain, const char *ds);

#endif
