/* What each status means, for someone who has never heard of EPP. */
#ifndef RDAP_PAGE_STATUS_MEANING_H
#define RDAP_PAGE_STATUS_MEANING_H

/* A sentence, for one of the words that status_words gives. It fits a domain and a name server. */
const char *status_meaning(const char *word);

#endif
