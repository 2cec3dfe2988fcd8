/* What `check` verifies of the poll queues. */
#ifndef SCHEMA_CHECK_POLL_H
#define SCHEMA_CHECK_POLL_H

#include "common/registry/schema/checker.h"

void check_poll_queue(struct checker *checker, const void *record);
void check_poll_message(struct checker *checker, const void *record);

/* Reports a fault if a message of the list or of a queue points to an event that is not there. */
void check_event_of_message(struct checker *checker, const struct message *message);

#endif
