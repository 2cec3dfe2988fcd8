/* The Response element, which answers one action. */
#ifndef SRS_RESPONSE_H
#define SRS_RESPONSE_H

#include "srrpd/srs/action.h"

struct response_head {
    const char *action, *transaction_id; /* the second may be NULL */
    int64_t front_end, sequence;         /* FeId and FeSeq */
    int64_t author, recipient;           /* the registrars' numbers */
    int64_t time;
};

/* Writes up to the content. `progress` gives the counts, and is NULL if the content is an Error. */
void response_open(struct xml_writer *xml, const struct response_head *head,
                   const struct action_progress *progress);
void response_close(struct xml_writer *xml);

/* A FeSeq that this machine has not given out before. For the event loop's thread. */
int64_t response_next_sequence(void);

/* A stored Response as a request of this VerMajor may get it: without what only later ones have. */
const char *response_fit_version(struct arena *arena, const char *response, int64_t version);

#endif
