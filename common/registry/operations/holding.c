#include "common/registry/operations/holding.h"

#include "common/base/text.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/host.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#define BATCH_ROWS 100

static struct range range_of(struct arena *arena, const char *registrar, enum holding_kind kind)
{
    switch (kind) {
    case HOLDING_DOMAINS:
        return domains_of_registrar(arena, registrar);
    case HOLDING_CONTACTS:
        return contacts_of_registrar(arena, registrar);
    case HOLDING_CLUSTERS:
        return clusters_of_registrar(arena, registrar);
    case HOLDING_DOMAIN_REQUESTS:
        return range_whole(&domains_by_transfer.store);
    case HOLDING_CONTACT_REQUESTS:
        return range_whole(&contacts_by_transfer.store);
    default:
        return range_whole(&host_table.store);
    }
}

static const char *own_host(struct call *call, const char *registrar, struct store_row row)
{
    const struct host *host = record_of_row(call, &host_table, row);
    return host && text_equal(host->registrar, registrar) ? host->name : NULL;
}

static const char *wanted_domain(struct call *call, const char *registrar, struct store_row row)
{
    const struct domain *domain = domain_load(call, key_last_name(call->arena, row.key));
    return domain && text_equal(domain->transfer_to, registrar) ? domain->name : NULL;
}

static const char *wanted_contact(struct call *call, const char *registrar, struct store_row row)
{
    const struct contact *contact = contact_load(call, key_last_word(row.key));
    return contact && text_equal(contact->transfer_to, registrar) ? contact->id : NULL;
}

/* NULL if the row is another registrar's. */
static const char *id_of_row(struct call *call, const char *registrar, enum holding_kind kind,
                             struct store_row row)
{
    switch (kind) {
    case HOLDING_DOMAINS:
        return key_last_name(call->arena, row.key);
    case HOLDING_CONTACTS:
        return key_last_word(row.key);
    case HOLDING_CLUSTERS:
        return text_number(call->arena, key_last_number(row.key), 1);
    case HOLDING_DOMAIN_REQUESTS:
        return wanted_domain(call, registrar, row);
    case HOLDING_CONTACT_REQUESTS:
        return wanted_contact(call, registrar, row);
    default:
        return own_host(call, registrar, row);
    }
}

struct holding_batch holding_read(struct call *call, const char *registrar, enum holding_kind kind,
                                  const char *after)
{
    struct page page = page_read(call, range_of(call->arena, registrar, kind), after, BATCH_ROWS);
    struct holding_batch batch = {.next = page.next};
    for (size_t i = 0; i < page.count; i++) {
        const char *id = id_of_row(call, registrar, kind, page.rows[i]);
        if (id)
            list_add(call->arena, &batch.ids, id);
    }
    return batch;
}
