/* Every table and index of the store. docs/storage.md describes them for readers of a dump. */
#ifndef SCHEMA_TABLES_H
#define SCHEMA_TABLES_H

#include "common/registry/schema/action_table.h"
#include "common/registry/schema/cluster_table.h"
#include "common/registry/schema/contact_table.h"
#include "common/registry/schema/deposit_table.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/event_table.h"
#include "common/registry/schema/host_table.h"
#include "common/registry/schema/imported_deposit_table.h"
#include "common/registry/schema/invoice_table.h"
#include "common/registry/schema/ledger_table.h"
#include "common/registry/schema/message_table.h"
#include "common/registry/schema/parameter_table.h"
#include "common/registry/schema/poll_table.h"
#include "common/registry/schema/price_table.h"
#include "common/registry/schema/receipt_table.h"
#include "common/registry/schema/registrar_table.h"
#include "common/registry/schema/schedule_table.h"
#include "common/registry/schema/zone_table.h"

/* Both end with NULL. The tables are in the order of a dump. */
extern const struct table *const all_tables[];
extern const struct index *const all_indexes[];

/* The tables that are read only if the store's header says that they are in use. */
struct optional_table {
    const struct table *table;
    enum store_feature feature;
};

/* Ends with a NULL table. */
extern const struct optional_table optional_tables[];

/* The table that holds the objects of this type. */
const struct table *table_of_type(enum object_type type);

#endif
