#include "srrpd/rdap/page/status_meaning.h"

#include "common/base/text.h"

/* Arrays and not pointers, which every one-shot process would have to relocate. */
static const struct {
    char word[28], meaning[112];
} meanings[] = {
    {"ok", "Normal. It has no locks, holds or pending changes."},
    {"inactive", "It has no name servers, so it does not work on the Internet."},
    {"linked", "At least one domain uses it."},
    {"clientHold", "The registrar has suspended it, so it does not work on the Internet."},
    {"serverHold",
     "The registry has suspended it, or it has expired. It does not work on the Internet."},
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
    {"pendingDelete", "It is due to be deleted, unless its registrar renews or restores it."},
    {"redemptionPeriod", "It has expired or been cancelled, so it does not work on the Internet. "
                         "It may yet be restored."},
    {"addPeriod", "It was registered recently."},
    {"renewPeriod", "It was renewed recently."},
    {"autoRenewPeriod", "It reached its expiry date recently, and was renewed automatically."},
    {"transferPeriod", "It moved to this registrar recently."},
};

const char *status_meaning(const char *word)
{
    for (size_t i = 0; i < COUNT(meanings); i++)
        if (text_equal(meanings[i].word, word))
            return meanings[i].meaning;
    return word;
}
