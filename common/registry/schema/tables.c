#include "common/registry/schema/tables.h"

const struct table *const all_tables[] = {
    &registrar_table,
    &account_table,
    &block_table,
    &cluster_table,
    &contact_table,
    &domain_table,
    &host_table,
    &zone_table,
    &imported_deposit_table,
    &guesses_table,
    &parameter_table,
    &price_table,
    &name_price_table,
    &event_table,
    &ledger_table,
    &invoice_mark_table,
    &message_table,
    &poll_queue_table,
    &poll_message_table,
    &receipt_table,
    &action_table,
    &action_reply_table,
    &action_document_table,
    &schedule_table,
    &run_log_table,
    &deposit_table,
    &deposit_page_table,
    NULL,
};

const struct index *const all_indexes[] = {
    &registrars_by_number,  &registrars_by_iana_id, &registrars_by_name,
    &clusters_by_registrar, &clusters_by_host,      &contacts_by_registrar,
    &contacts_by_unused,    &contacts_by_transfer,  &domains_by_registrar,
    &domains_by_cluster,    &domains_by_redemption, &domains_by_contact,
    &domains_by_deadline,   &domains_by_transfer,   &domains_by_operator_lock,
    &hosts_by_address,      &hosts_with_bans,       &zones_by_own_name,
    &events_by_number,      &events_by_original,    &events_by_former_sponsor,
    &ledger_out_of_order,   &receipts_by_time,      NULL,
};

const struct optional_table optional_tables[] = {
    {&parameter_table, STORE_PARAMETERS},
    {&price_table, STORE_PRICES},
    {&name_price_table, STORE_NAME_PRICES},
    {0},
};

const struct table *table_of_type(enum object_type type)
{
    static const struct table *const tables[] = {
        [OBJECT_DOMAIN] = &domain_table,       [OBJECT_CLUSTER] = &cluster_table,
        [OBJECT_HOST] = &host_table,           [OBJECT_CONTACT] = &contact_table,
        [OBJECT_REGISTRAR] = &registrar_table, [OBJECT_BLOCK] = &block_table,
    };
    return tables[type];
}
