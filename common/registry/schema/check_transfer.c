#include "common/registry/schema/check_transfer.h"

#include "common/base/text.h"

static void check_pending(struct checker *checker, const char *sponsor, const char *gaining,
                          int64_t requested)
{
    checker_need_sponsor(checker, gaining);
    if ((gaining != NULL) != (requested != 0))
        checker_fault(checker, "it has only one of transfer-to and transfer-requested");
    if (text_equal(gaining, sponsor))
        checker_fault(checker, "its pending transfer is to its own sponsor");
}

static void check_last(struct checker *checker, const struct transfer_outcome *last)
{
    bool has_all = last->losing && last->gaining && last->requested && last->settled;
    checker_need_registrar(checker, last->losing);
    checker_need_registrar(checker, last->gaining);
    if (last->status == TRANSFER_PENDING)
        checker_fault(checker, "its last-transfer is pending, which is no outcome");
    if (last->status != TRANSFER_NONE && !has_all)
        checker_fault(checker, "its last-transfer lacks a registrar or a time");
    if (last->expires && !transfer_is_approved((enum transfer_status)last->status))
        checker_fault(checker, "it has last-transfer-expires, but no approved last-transfer");
}

void check_transfers_of_domain(struct checker *checker, const struct domain *domain)
{
    const struct transfer_terms *terms = &domain->transfer_terms;
    check_pending(checker, domain->registrar, domain->transfer_to, domain->transfer_requested);
    if (!domain->transfer_to && (terms->months || terms->has_auth))
        checker_fault(checker, "it has transfer-months or transfer-has-auth, but no transfer-to");
    if (terms->price && !terms->months)
        checker_fault(checker, "it has transfer-price, but no transfer-months");
    check_last(checker, &domain->last_transfer);
}

void check_transfers_of_contact(struct checker *checker, const struct contact *contact)
{
    check_pending(checker, contact->registrar, contact->transfer_to, contact->transfer_requested);
    check_last(checker, &contact->last_transfer);
}
