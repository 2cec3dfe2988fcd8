/*
 * Keeps writes from using up PostgreSQL's connections while its synchronous standby is away. A
 * backend that waits for the standby does not notice that its client has given up, and stays.
 */
#ifndef POSTGRESQL_ADMISSION_H
#define POSTGRESQL_ADMISSION_H

#include "common/store/postgresql/link.h"

/*
 * Call this before the transaction of a connection's first write. It fails the store, and returns
 * false, if an earlier commit has waited long for the standby, or if writers already have their
 * whole share of the connections.
 */
bool admission_of_writer(struct link *link);

#endif
