#include "srrpd/rdap/page/status_meaning.h"

#include "common/base/text.h"

/* Arrays and not pointers, which every one-shot process would have to relocate. */
static const struct {
    char word[28], meaning[100];
} meanings[] = {
    {"ok", "Active, with no restrictions."},
    {"inactive", "It has no name servers, so it does not work on the Internet."},
    {"linked", "At least one domain uses it."},
    {"clientHold", "The registrar has suspended it, so it does not work on the Internet."},
    {"serverHold", "The registry has suspended it, so it does not work on the Internet."},
    {"clientDeleteProhibited", "The registrar has locked it against deletion."},
    {"clientRenewProhibited", "The registrar has blocked its renewal."},
    {"clientTransferProhibited",
     "The registrar has locked it against a move to another registrar."},
    {"clientUpdateProhibited", "The registrar has locked it against changes."},
    {"serverDeleteProhibited", "The registry has locked it against deletion."},
    {"serverRenewProhibited", "The registry has blocked its renewal."},
    {"serverTransferProhibited", "The registry has locked it against a move to another registrar."},
    {"serverUpdateProhibited", "The registry has locked it against changes."},
    {"pendingTransfer", "A move to another registrar has been asked for, and awaits an answer."},
    {"pendingDelete", "It is due to be deleted."},
    {"redemptionPeriod",
     "It has expired or been cancelled, and does not work. Its registrar can still restore it."},
    {"addPeriod", "It was registered in the last few days."},
    {"renewPeriod", "It was renewed in the last few days."},
    {"autoRenewPeriod", "It was renewed automatically when it expired, not long ago."},
    {"transferPeriod", "It moved to this registrar in the last few days."},
};

const char *status_meaning(const char *word)
{
    for (size_t i = 0; i < COUNT(meanings); i++)
        if (text_equal(meanings[i].word, word))
            return meanings[i].meaning;
    return word;
}
