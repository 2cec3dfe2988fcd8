#include "srrpd/srs/actions/bill_xml.h"

#include "common/base/money.h"
#include "srrpd/srs/stamp.h"

bool bill_xml_read_time(struct reading reading, const char *name, int64_t *time)
{
    if (!values_time(reading, reading.action->element, name, time))
        return false;
    return *time > 0 || values_refuse(reading, name, date_format_time(reading.call->arena, *time),
                                      "must be after the start of 1970");
}

void bill_xml_add(struct action *action, const struct bill_line *line)
{
    static const char *const types[] = {[BILL_REGISTRATION] = "Create",
                                        [BILL_RENEWAL] = "Renew",
                                        [BILL_RESTORE] = "Uncancel",
                                        [BILL_CREDIT] = "Credit",
                                        [BILL_DEBIT] = "Debit"};
    struct xml_writer *xml = action->xml;
    xml_open(xml, "BillingTrans");
    xml_set_number(xml, "RegistrarId", line->registrar_number);
    xml_set(xml, "Type", types[line->type]);
    xml_set(xml, "TransStatus", line->pending ? "PendingConfirmation" : "Confirmed");
    xml_set(xml, "DomainName", line->domain);
    xml_set(xml, "RegistrantRef", line->registrant_ref);
    xml_set_number(xml, "BillingTerm", line->months);
    xml_set(xml, "InvoiceId", line->invoice_id);
    xml_set(xml, "Amount", money_format(action->arena, line->amount));
    if (line->invoice_date)
        stamp_add(xml, "InvoiceDate", line->invoice_date);
    stamp_add(xml, "TransDate", line->date);
    stamp_add(xml, "BillPeriodStart", line->period_start);
    stamp_add(xml, "BillPeriodEnd", line->period_end);
    xml_close(xml, "BillingTrans");
}

bool bill_xml_add_to_page(struct action *action, const struct bill_line *line)
{
    enum row_fate fate = action_take_row(action);
    if (fate == ROW_WRITE)
        bill_xml_add(action, line);
    return fate != ROW_STOP;
}
