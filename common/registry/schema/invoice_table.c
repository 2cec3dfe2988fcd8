#include "common/registry/schema/invoice_table.h"

#include "common/registry/schema/ledger_table.h"

#define RECORD invoice_mark
static const struct field fields[] = {
    {REGISTRAR(registrar)},
    {"number", AT(NUMBER, number), REQUIRED},
    {"invoice-id", AT(TEXT, invoice_id), REQUIRED},
    {"invoice-date", AT(TIME, invoice_date)},
    {AUTHOR_TIME},
    {AUTHOR_AGENT},
    {AUTHOR_ACTION},
    {0},
};

static const char *key_of_mark(struct arena *arena, const void *record)
{
    const struct invoice_mark *mark = record;
    return ledger_key(arena, mark->registrar, mark->number);
}

const struct table invoice_mark_table = {
    {"invoice-mark", STORE_JOURNAL}, sizeof(struct invoice_mark), fields, key_of_mark, NULL};
